import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { csvLine } from '../../src/common/csv.js'
import { RowSplitter } from '../../src/files/formats/table/table-rows.js'
import { imported } from './importing.js'

const values = async (text: string, options = {}) => {
  const { sources, failure } = await imported(text, options)
  return failure ?? sources.map((source) => Object.values(JSON.parse(source)).join('|'))
}

describe('quotes in TSV', () => {
  test.each([
    [
      'that would swallow rows are text',
      'a\t"Open\nb\tplain\nc\t5"\nd\t"Heat"',
      ['a|"Open', 'b|plain', 'c|5"', 'd|"Heat"'],
    ],
    ['that never close are text', 'a\t"Open\nb\tplain', ['a|"Open', 'b|plain']],
    ['that close within a cell are text', 'a\t"Weird Al" Y\nb\t"Heat"', ['a|"Weird Al" Y', 'b|"Heat"']],
    ['around a tab are no text', '"a\tb"\tx\nc\t"Heat"', ['a\tb|x', 'c|Heat']],
    ['around a line end are no text', 'a\t"one\ntwo"\nc\t"5"" pipe"', ['a|one\ntwo', 'c|5" pipe']],
  ])('%s', async (_, rows, expected) => {
    expect(await values(`k\tv\n${rows}\n`)).toEqual(expected)
  })

  test('are told apart by the whole file, and not by its start', async () => {
    const text = `k\tv\n${`x\t${'y'.repeat(2000)}\n`.repeat(70)}a\t"Open\nb\tplain\nc\t5"\n`
    expect(await imported(text)).toMatchObject({ stored: 73, notes: expect.stringContaining('line 72') })
  })

  test('in doubt need the flag', async () => {
    const text = 'k\tv\tw\na\t1\t"Open\nb\t2\nc\t3\t5"\n'
    expect(await values(text)).toMatch(/line 2: .*--no-quotes .* --quotes/)
    expect(await values(text, { quotes: false })).toHaveLength(3)
    expect(await values(text, { quotes: true })).toHaveLength(1)
  })
})

test('lines that a quote joins get a note, in CSV too', async () => {
  const text = 'k,v\na,"Open\nb,plain\nc,5"\n'
  expect((await imported(text)).notes).toMatch(/lines 2 to 4 are one row.*--no-quotes/)
  expect(await values(text, { quotes: false })).toEqual(['a|"Open', 'b|plain', 'c|5"'])
})

test.each([
  ['after a blank line', '\nCounted by hand\nin March, twice'],
  ['with a label', 'Source: a survey, 2024\n* estimated'],
  ['padded', ',,\n"Notes: none, really",,'],
  ['from a database', '(2 rows)'],
])('footnotes %s are not data', async (_, footnotes) => {
  const text = `k,v,w\na,1,x\nb,2,y\n${footnotes}\n`
  expect(await values(text)).toEqual(['a|1|x', 'b|2|y'])
  expect((await imported(text, { footer: 0 })).stored).toBeGreaterThan(2)
})

test.each([
  ['short rows', 'k,v,w\na,1,x\nb,2\nc\n', ['a|1|x', 'b|2', 'c']],
  ['a last row of gaps', 'k,v,w\na,1,x\n#1 fan,,\n', ['a|1|x', '#1 fan']],
  ['blank lines between all rows', 'k,v\n\na,1\n\nb,2\n\nc,\n', ['a|1', 'b|2', 'c']],
  [
    "R's row names",
    '"mpg" "cyl"\n"Mazda RX4" 21 6\n"Valiant" 18.1 6\n',
    ['Mazda RX4|21|6', 'Valiant|18.1|6'],
  ],
  [
    "R's row names and no quotes",
    'mpg\tcyl\nMazda\t21\t6\nValiant\t18.1\t6\n',
    ['Mazda|21|6', 'Valiant|18.1|6'],
  ],
  ['columns lined up with spaces', 'run  speed\n1      850\n10    1070\n', ['1|850', '10|1070']],
  ['months as names', 'k,Jan 2024,Feb 2024\na,1,2\n', ['a|1|2']],
  [
    'one word over several columns of numbers',
    'k,v,w\na,tbd,tbd\nb,1,2\nc,3,4\n',
    ['a|tbd|tbd', 'b|1|2', 'c|3|4'],
  ],
])('a table with %s', async (_, text, expected) => {
  expect(await values(text)).toEqual(expected)
})

test('a comma too many in every row is not taken for row names', async () => {
  expect(await values('k,price\na,1,5\nb,2,5\n')).toContain('expected 2 cells, but found 3')
})

test('options may name a column by its heading', async () => {
  const { types, ids } = await imported('No.,k\n7,a\n', { types: new Map([['No.', 'keyword']]), id: 'No.' })
  expect([types.No, ids]).toEqual(['keyword', ['7']])
})

describe('the row splitter', () => {
  const split = (text: string, cut: number) => {
    const splitter = new RowSplitter({ delimiter: ',', quotes: true })
    const at = text[cut - 1] === '\r' ? cut - 1 : cut
    splitter.add(text.slice(0, at))
    const first = [...splitter.batches(false)]
    splitter.add(text.slice(at))
    return [...first, ...splitter.batches(true)].flat()
  }
  const pieces = fc
    .array(fc.constantFrom('a', 'é', ' ', ',', '"', '\n', '\r\n', '\r'), { maxLength: 14 })
    .map((some) => some.join(''))

  test('agrees with csv-parse on valid CSV, wherever a read ends', () => {
    const table = fc.array(fc.array(pieces, { minLength: 1, maxLength: 3 }), { maxLength: 4 })
    const property = fc.property(
      table,
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.nat(60),
      (rows, lineEnd, cut) => {
        const text = rows.map((cells) => csvLine(['x', ...cells], ',')).join(lineEnd)
        const expected = parse(text, { relax_column_count: true, record_delimiter: lineEnd })
        expect(split(text, cut).map((row) => row.spelledCells())).toEqual(expected)
      },
    )
    fc.assert(property, { seed: 1, numRuns: 500 })
  })

  test('keeps every character of any text, and counts its lines', () => {
    const property = fc.property(pieces, fc.nat(20), (text, cut) => {
      let before = ''
      for (const { gap, text: written, lineEnd, line } of split(text, cut)) {
        expect(line).toBe((before + gap).split(/\r\n?|\n/).length)
        before += gap + written + lineEnd
      }
      expect(text.startsWith(before)).toBe(true)
      // What is left is blank, or has a quote that never closes.
      expect(text.slice(before.length)).toMatch(/^[\s,]*$|"/)
    })
    fc.assert(property, { seed: 1, numRuns: 2000 })
  })
})
