// Columns of numbers and dates with other things in them, and codes that only look like numbers.
import { expect, test } from 'vitest'
import { column, imported, inOrder, lines, sortValues } from './importing.js'

const many = (count: number, cell: (n: number) => string) => Array.from({ length: count }, (_, n) => cell(n))

test.each([
  ['marks, however many', ['9', '10', '..', '..', '**', ':']],
  ['a few words', ['9', '10', '100', 'Not rated', 'tbd']],
  ['one word for most', ['8', '9', '10', ...many(6, () => 'Unknown')]],
  ['a rare remark with a figure in it', [...many(30, String), 'about 40']],
  ['infinities', ['-inf', '-5', '9', '10', 'Infinity', 'n/a']],
  ['scales', ['12', '950K', '1.2M', '3B']],
  ['spaced scales', ['950 K', '1.2 M', '3 B']],
  ['small scales', ['950k', '1.2m', '3b']],
  ['bytes', ['9 B', '10 B']],
  ['flags', ['<0.1', '9.5 p', '10.1*', '100 e']],
  ['dates and words', ['Dec 2023', '2024', '31 Jan 2024', 'Feb 2024', 'pending', '0000-00-00']],
  ['zones', ['4 Mar 2024 10:00 CET', '4 Mar 2024 09:30 GMT', '4 Mar 2024 05:00 EST']],
  ['times of day', ['12:10 AM', '9:30 AM', '13:02', '9 PM', 'closed']],
  ['durations', ['9:05', '45:10', '1:02:03', 'DNF']],
  ['days without a year', ['Feb 29 10:00:00', 'Mar  4 09:00:00', 'Apr  1 09:00:00']],
])('a column with %s sorts by value', async (_, cells) => {
  // What counts as missing stays in the order of the file.
  const gaps = cells.filter((cell) => /^(\W+|[a-z /]+|about 40|0000.*)$/i.test(cell) && !/inf/i.test(cell))
  expect(await inOrder([...gaps, ...cells.filter((cell) => !gaps.includes(cell)).reverse()])).toEqual(cells)
})

test.each([
  ['flat numbers', [...many(60, String), '12a']],
  ['flats that end in B', ['1', '2B', '14B', '3']],
  ['house numbers', ['1', '12 b', '14']],
  ['heights', ['1.8m', '2m']],
  ['postcodes', [...many(60, (n) => String(10_000 + n)), 'SW1A 1AA']],
  ['seasons', many(40, (n) => `${1973 + n}-${String(74 + n).slice(-2)}`)],
  ['words with a few numbers', ['Heat', 'Alien', 'Up', '1917', '300']],
  ['two words with a stray number', [...many(10, (n) => (n % 2 ? 'yes' : 'no')), '0']],
])('%s stay text', async (_, cells) => {
  expect((await imported(column(cells))).types.v).toBe('keyword')
})

test("a column's name can make codes of what could be thousands", async () => {
  expect((await imported('flat,views\n3K,3K\n12M,12M\n', { header: 1 })).types).toEqual({
    flat: 'keyword',
    views: 'long',
  })
})

test('the text of a gap is stored, and a note names the first', async () => {
  const { sources, notes } = await imported(column(['1', '2', 'Not rated', 'n/a']))
  expect(sources.slice(2)).toEqual(['{"k":"x","v":"Not rated"}', '{"k":"x","v":"n/a"}'])
  expect(notes).toBe('[v] has "Not rated" (data, line 4); such values keep their text and count as missing')
})

test('--null makes any value missing', async () => {
  expect(await inOrder(['-999', '10', 'see 12a', '9'], { nulls: ['-999', 'see 12a'] })).toEqual([
    '9',
    '10',
    '-999',
    'see 12a',
  ])
  expect(await inOrder(['blank', 'z', 'a'], { nulls: ['blank'] })).toEqual(['a', 'z', 'blank'])
  const json = await imported(lines({ v: -999 }, { v: 'none given' }, { v: 1 }), {
    nulls: ['-999', 'none given'],
  })
  expect(json.sources).toEqual(['{"v":null}', '{"v":"none given"}', '{"v":1}'])
})

test('a row without coordinates gets no point', async () => {
  const { stored } = await imported('k,y,x\na,1.5,2\nb,NA,NA\n', {
    points: [{ field: 'at', lat: 'y', lon: 'x' }],
  })
  expect(stored).toBe(2)
})

test('JSON strings are read as cells are, also in a later import', async () => {
  const first = await imported(lines({ v: '$1,200.50', t: '9:30 PM', d: '4 Mar 24', ok: 'TRUE' }, { v: 9 }))
  expect(first.sources).toEqual(['{"v":1200.50,"t":"21:30","d":"2024-03-04","ok":true}', '{"v":9}'])
  expect(sortValues(await imported(lines({ v: '$10' }), {}, first.store), 'v')).toEqual([9, 10, 1200.5])
})

test('a JSON string in doubt is settled by the other strings, and a JSON number never is in doubt', async () => {
  expect((await imported(lines({ a: '2,5', b: '12.000', c: 1.234 }))).sources).toEqual([
    '{"a":2.5,"b":12000,"c":1.234}',
  ])
})

test('notes of one kind on a wide file are one', async () => {
  const row = (cell: (n: number) => string) => many(50, cell).join(',')
  const { notes } = await imported([row((n) => `c${n}`), row(() => '1'), row(() => '..')].join('\n'))
  expect(notes).toMatch(/^\[c0\] has "\.\." .*\. Likewise \[c1\], .*\[c8\] and 41 more$/)
})
