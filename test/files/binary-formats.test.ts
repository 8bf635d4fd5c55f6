import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { fixture, imported, sortValues } from './importing.js'
import { zip } from './zip.js'

describe('a workbook', () => {
  const book = fixture('binary-files/sheets.xlsx')

  test('gives its first table, with real dates, times and the results of formulas', async () => {
    const { sources, types, notes } = await imported(book)
    expect(sources.slice(0, 2)).toEqual([
      '{"name":"a","sold":"2024-03-04T09:30:15","opens":"10:05:00","price":1.234,"zip":"01067","open":true}',
      '{"name":"b","sold":"2023-12-31","opens":"09:30:00","price":9.3,"zip":"10115","open":false}',
    ])
    expect(types).toMatchObject({ sold: 'date', opens: 'date', price: 'double', zip: 'keyword' })
    expect(notes).toContain('the sheet [Sales] was read; --sheet names another: [About], [Stock]')
  })

  test('has sheets by name and by number', async () => {
    for (const sheet of ['stock', '3'])
      expect(sortValues(await imported(book, { sheet }), 'left')).toEqual([9, 10])
    expect((await imported(book, { sheet: 'Sale' })).failure).toContain(
      'the sheets are [About], [Sales], [Stock]',
    )
    expect((await imported('k\nx\n', { sheet: '1' })).failure).toContain('--sheet is for xlsx')
  })

  test('with decimal commas in its text has thousands there too, but not in its numbers', async () => {
    expect((await imported(fixture('binary-files/text-numbers.xlsx'))).sources).toEqual([
      '{"price":2.5,"count":12000,"ratio":1.234}',
    ])
  })

  test('with a cell in a far corner is refused before it fills the memory', async () => {
    expect((await imported(fixture('binary-files/far-corner.xlsx'))).failure).toContain('span more than')
  })
})

test.each(['snappy', 'zstd'])('Parquet in %s keeps every digit', async (codec) => {
  const { sources, types } = await imported(fixture(`binary-files/types-${codec}.parquet`))
  expect(sources[0]).toBe(
    '{"name":"a","id":9007199254740993,"ratio":0.1,"price":12.34,"day":"2024-03-04",' +
      '"seen":"2024-03-04T09:00:00.123456Z","opens":"10:05:00","sizes":[1,2],"inner_":{"x":1},"level":null}',
  )
  expect(types).toMatchObject({ id: 'long', day: 'date', seen: 'date_nanos', opens: 'date', level: 'double' })
})

describe('a zip archive', () => {
  const CSV = 'k,v\na,1\n'

  test.each([
    { 'd/': '', 'd/t.csv': CSV, '__MACOSX/d/._t.csv': 'x', 'README.txt': 'x', 'Metadata_t.csv': 'x' },
    { 't.txt': CSV, LICENSE: 'x' },
    { 't.csv.gz': gzipSync(CSV) },
  ])('gives its one data file (%#)', async (entries) => {
    expect((await imported(zip(entries))).sources).toEqual(['{"k":"a","v":1}'])
  })

  test('may hold a workbook', async () => {
    expect((await imported(zip({ 'b.xlsx': fixture('files/book.xlsx') }))).stored).toBe(2)
  })

  test.each([
    [{ 'a.csv': CSV, 'b.csv': CSV }, 'has 2 data files (a.csv, b.csv)'],
    [{}, 'no file in it'],
    [{ 'content.xml': '' }, 'OpenDocument'],
    [{ 'in.zip': zip({ 'a.csv': CSV }) }, 'an archive within an archive'],
  ])('of anything else says what it is (%#)', async (entries, reason) => {
    expect((await imported(zip(entries))).failure).toContain(reason)
  })

  test('that understates its size is refused', async () => {
    expect((await imported(zip({ 'a.csv': CSV.repeat(1000) }, 10))).failure).toContain('too many bytes')
  })
})

describe.each(['files/one-csv.zip', 'binary-files/sheets.xlsx', 'binary-files/types-snappy.parquet'])(
  '%s',
  (path) => {
    test('has a limit on its unpacked size', async () => {
      expect((await imported(fixture(path), { maxUnpackedBytes: 10 })).failure).toMatch(
        /unpacks to more than .*--max-unpacked/,
      )
    })

    test('cut short is refused', async () => {
      expect((await imported(fixture(path).subarray(0, -30))).failure).toMatch(/^data: cannot be read: /)
    })
  },
)
