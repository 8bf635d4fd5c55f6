import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { imported, lines } from './importing.js'

const HITS = [
  { _index: 'old', _id: 'a', _source: { n: 1 } },
  { _index: 'old', _id: 'b', _source: { n: 2 } },
]
const SOURCES = ['{"n":1}', '{"n":2}']

test.each([
  ['an array on one line', '[{"n":1},{"n":2}]'],
  ['an array with a comment and a trailing comma', '// mine\n[{"n":1},\n{"n":2},\n]'],
  ['values run together', '{"n":1}{"n":2}'],
  ['lines that end in commas', '{"n":1},\n{"n":2}\n'],
  ['several arrays', '[{"n":1}]\n[{"n":2}]\n'],
])('%s', async (_, text) => {
  expect((await imported(text)).sources).toEqual(SOURCES)
})

test('indented documents keep their layout, and brackets in strings are text', async () => {
  const documents = ['{\n  "s": "}\\"]"\n}', '{\n  "s": "\\\\"\n}']
  expect((await imported(documents.join('\n'))).sources).toEqual(documents)
})

test.each([
  ['an elasticdump file', lines(...HITS)],
  ['an array of hits', JSON.stringify(HITS)],
  ['a search response', JSON.stringify({ took: 1, hits: { total: { value: 2 }, hits: HITS } }, null, 2)],
  ['a response a line', lines(...HITS.map((hit) => ({ hits: { hits: [hit] } })))],
  [
    'a bulk file',
    lines({ index: { _index: 'old', _id: 'a' } }, { n: 1 }, { create: { _id: 'b' } }, { n: 2 }),
  ],
  ['documents with _id', lines({ _id: 'a', n: 1 }, { _id: { $oid: 'b' }, n: 2 })],
  ['a table with _id', '_id,n\na,1\nb,2\n'],
])('%s keeps its ids', async (_, text) => {
  expect(await imported(text)).toMatchObject({ ids: ['a', 'b'], sources: SOURCES })
})

test('a bulk file may update and delete', async () => {
  const text = lines(
    ...[{ index: { _id: 'a' } }, { n: 1 }, { index: { _id: 'b' } }, { n: 2 }],
    ...[{ delete: { _id: 'a' } }, { update: { _id: 'b' } }, { doc: { n: 2.5 } }],
  )
  expect(await imported(text)).toMatchObject({
    sources: ['{"n":2.5}'],
    types: { n: 'double' },
    deleted: 1,
    replaced: 1,
  })
})

test('a format that is named is not guessed', async () => {
  expect((await imported(lines({ index: {} }, { n: 1 }), { format: 'ndjson' })).stored).toBe(2)
})

test('GeoJSON points', async () => {
  const feature = (id: number, geometry: unknown): unknown => ({
    type: 'Feature',
    id,
    properties: { n: id },
    geometry,
  })
  const features = [
    feature(1, { type: 'Point', coordinates: [18, 59] }),
    feature(2, { type: 'MultiPoint', coordinates: [[2, 48, 35]] }),
    feature(3, null),
  ]
  const { store } = await imported(lines(...features))
  const { hits } = store.search({ index: 'i', sort: { _geo_distance: { geometry: '48,2' } } }).hits
  expect(hits.map((hit) => hit._id)).toEqual(['2', '1', '3'])
})

test('--records names an array within an object', async () => {
  const text = '{"page": 1, "data": {"items": [{"n":1}, {"n":2}]}, "more": [{"x": 1}]}'
  expect((await imported(text, { records: 'more' })).sources).toEqual(['{"x": 1}'])
  expect((await imported(text, { records: 'data.items' })).sources).toEqual(SOURCES)
  expect((await imported(text, { records: 'data.item' })).failure).toContain(
    'there is no array at [data.item]',
  )
})

test('standard input, in gzip', async () => {
  const stdin = Readable.from([gzipSync('n\n1\n'), gzipSync('2\n')])
  expect((await imported({}, { files: ['-'], stdin })).sources).toEqual(SOURCES)
})

test('--id takes a field, and a repeated id replaces', async () => {
  const result = await imported(lines({ k: { id: 7 }, n: 1 }, { k: { id: '7' }, n: 2 }), { id: 'k.id' })
  expect(result).toMatchObject({ ids: ['7'], stored: 2, replaced: 1 })
})

test('an option for tables is refused for JSON', async () => {
  expect((await imported('{"n":1}', { skip: 1 })).failure).toContain('--skip is for CSV')
})
