import { gzipSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { CHUNK_BYTES } from '../../src/files/bytes/input-file.js'
import { type Content, imported, lines } from './importing.js'

const CSV = 'name,price,day\nZoë’s,9,2024-01-31\nÅre,1234.5,2023-02-03\n'
const SOURCES = [
  '{"name":"Zoë’s","price":9,"day":"2024-01-31"}',
  '{"name":"Åre","price":1234.5,"day":"2023-02-03"}',
]

const SAVINGS: Record<string, (text: string) => Content> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => iconv.encode(`\ufeff${text}`, 'utf-16le'),
  'UTF-16, big-endian': (text) => iconv.encode(`\ufeff${text}`, 'utf-16be'),
  'UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16le'),
  'Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) => text.replace('\n', '\r\n'),
  'no final line end': (text) => text.trimEnd(),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n  \n')}`,
  gzip: (text) => gzipSync(text),
}

describe.each([
  ['CSV', CSV],
  ['NDJSON', lines(...SOURCES)],
  ['a JSON array', `[\n${SOURCES.join(',\n')}\n]\n`],
])('%s', (_, text) => {
  test.each(Object.entries(SAVINGS))('with %s', async (_, save) => {
    const { sources, types } = await imported(save(text))
    expect(sources).toEqual(SOURCES)
    expect(types).toEqual({ name: 'keyword', price: 'double', day: 'date' })
  })
})

test.each(
  Object.entries({
    semicolons: CSV.replaceAll(',', ';'),
    tabs: CSV.replaceAll(',', '\t'),
    bars: CSV.replaceAll(',', '|'),
    "Excel's sep= line": `sep=;\n${CSV.replaceAll(',', ';')}`,
    'a decimal comma': CSV.replaceAll(',', ';').replace('1234.5', '1.234,5'),
    'quotes everywhere': CSV.replace(/[^,\n]+/g, '"$&"'),
    'spaces around names and values': CSV.replace(/[^,\n]+/g, ' $& '),
    'spaces around quotes': CSV.replace(/[^,\n]+/g, ' "$&" '),
    'a title': `Price list\n${CSV}`,
    'a title with a comma': `Prices, March\n\n${CSV}`,
    'a padded title': `Price list,,\n,,\n${CSV}`,
    comments: `# Exported: 2024-01-01\n# Source: shop\n${CSV}`,
    'a trailing delimiter': CSV.replaceAll('\n', ',\n'),
    'rows of bare delimiters': `${CSV},,\n,,\n`,
    'decomposed accents': CSV.normalize('NFD'),
  }),
)('a table with %s', async (_, text) => {
  expect((await imported(text)).sources).toEqual(SOURCES)
})

test('says what it left out above the header, and which code page it took', async () => {
  const { notes } = await imported(iconv.encode(`Price list\n${CSV}`, 'windows-1252'))
  expect(notes).toContain('the column names are on line 2')
  expect(notes).toContain('was read as Windows-1252')
})

test.each([
  ['windows-1251', 'Москва'],
  ['gbk', '北京'],
  ['shift_jis', '東京タワー'],
  ['windows-1250', 'Wrocław'],
])('%s is not taken for Windows-1252', async (encoding, name) => {
  const file = iconv.encode(`name,n\nRome,1\n${name},2\n`, encoding)
  expect((await imported(file)).failure).toMatch(/^data, line 3: .*--encoding/)
  expect((await imported(file, { encoding })).sources[1]).toBe(`{"name":"${name}","n":2}`)
})

test('a stray byte far into UTF-8 is found with its line', async () => {
  const good = `a,b\n${`é,${'x'.repeat(1020)}\n`.repeat(2000)}`
  const { failure } = await imported(Buffer.concat([Buffer.from(good), Buffer.from('Zo\xeb,y\n', 'latin1')]))
  expect(failure).toMatch(/^data, line 2002: .*is not UTF-8/)
})

test.each([1, 2, 3, 4, 5, 6, 7, 8])('a character or a line end may span two reads (%i)', async (back) => {
  const first = `{"a":"${'x'.repeat(CHUNK_BYTES - 6 - back)}😀"}`
  const { sources, last } = await imported(`${first}\r\n{"a":"b"}`, {
    mapping: { mappings: { dynamic: false } },
  })
  expect(sources[0]?.slice(-6)).toBe('xx😀"}')
  expect(last?.line).toBe(2)
})

describe('a table in doubt', () => {
  test('without a header', async () => {
    expect((await imported('Ann,34\nBob,9\n')).failure).toMatch(/line 1: .*"34" looks like data.*--columns/)
    expect((await imported('Ann,1990\nBob,1985\n')).failure).toContain('looks like data')
    expect((await imported('Ann,34\n', { columns: ['name', 'age'] })).sources).toEqual([
      '{"name":"Ann","age":34}',
    ])
    expect((await imported('name,34\nAnn,1\n', { header: 1 })).sources).toEqual(['{"name":"Ann","34":1}'])
  })

  test('with a row of totals', async () => {
    const text = 'name,n\na,1\nb,2\nTotal,3\n'
    expect((await imported(text)).failure).toMatch(/line 4: .*--footer 1/)
    expect((await imported(text, { footer: 1 })).stored).toBe(2)
    expect((await imported(text, { footer: 0 })).stored).toBe(3)
  })

  test('with a row of units', async () => {
    const text = 'name,weight\n,kg\na,1\nb,2\n'
    expect((await imported(text)).failure).toMatch(/line 2: .*"kg".*--skip 1/)
    expect((await imported(text, { skip: 1 })).types.weight).toBe('long')
  })
})

test.each([
  ['one column', 'name\nAnn\nSmith, Bob\nCy\n', ['{"name":"Ann"}', '{"name":"Smith, Bob"}', '{"name":"Cy"}']],
  ['one column of decimal commas', 'price\n12,5\n3,25\n', ['{"price":12.5}', '{"price":3.25}']],
  ['an unnamed index column', ',a\n0,x\n1,y\n', ['{"column_1":0,"a":"x"}', '{"column_1":1,"a":"y"}']],
  ['years as names', 'land,2023,2024\nSE,5,6\n', ['{"land":"SE","2023":5,"2024":6}']],
  ['group names', 'Who,,What,\na,b,c,d\nx,y,1,2\n', ['{"a":"x","b":"y","c":1,"d":2}']],
  ['repeated and dotted names', 'a,a,No.,a.b\nw,x,y,z\n', ['{"a":"w","a_2":"x","No":"y","a_b":"z"}']],
  ['names that objects inherit', '__proto__,constructor\nx,y\n', ['{"__proto__":"x","constructor":"y"}']],
  ['quotes and line breaks', 'a,b\n"x ""y""\r\nz",5" pipe\n', ['{"a":"x \\"y\\"\\nz","b":"5\\" pipe"}']],
  ['a quotation over two lines', 'a,b\n"""x,""\ny",1\n', ['{"a":"\\"x,\\"\\ny","b":1}']],
  ['its header twice', 'a,b\nx,1\na,b\ny,2\n', ['{"a":"x","b":1}', '{"a":"y","b":2}']],
  ['lists in a column', 'a,tags\nx,p|q\ny,r|s\n', ['{"a":"x","tags":"p|q"}', '{"a":"y","tags":"r|s"}']],
])('a table with %s', async (_, text, sources) => {
  expect((await imported(text)).sources).toEqual(sources)
})

test.each([
  ['', 'there is nothing in it'],
  ['```csv\na,b\n```\n', 'Markdown code fence'],
  ['PK\x03\x04abc', 'not a zip file, or file is truncated'],
  ['<!DOCTYPE html>', 'XML or HTML'],
  ['\x01\x02\x03', 'not text'],
  [gzipSync(CSV).subarray(0, 30), 'unexpected end of file'],
])('what is no data is named (%#)', async (content, reason) => {
  const { failure, store } = await imported(content)
  expect(failure).toContain(reason)
  expect(store.indices.exists({ index: 'i' })).toBe(false)
})
