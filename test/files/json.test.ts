import { describe, expect, test } from 'vitest'
import { imported, lines, sortValues } from './importing.js'

const ITEMS = [{ n: 1 }, { n: 2 }]
const SOURCES = ['{"n":1}', '{"n":2}']

describe('an envelope', () => {
  test.each([
    { status: 'ok', tags: ['a'], response: { stations: ITEMS } },
    { links: [{ rel: 'self' }, { rel: 'next' }], data: ITEMS },
    { note: 'x'.repeat(200_000), people: ITEMS },
    { columns: [{ name: 'n' }], rows: [[1], [2]] },
    { data: [[1], [2]], columns: ['n'] },
    { values: [['n'], [1], [2]] },
    [{ page: 1, pages: 1 }, ITEMS],
  ])('gives its records (%#)', async (envelope) => {
    for (const indent of [0, 2]) {
      const { sources } = await imported(JSON.stringify(envelope, null, indent))
      expect(sources.map((source) => source.replace(/\s/g, ''))).toEqual(SOURCES)
    }
  })

  test('is one document where the options, the name of the file or a second one say so', async () => {
    const text = lines({ id: 7, items: ITEMS })
    expect((await imported(text, { records: '.' })).stored).toBe(1)
    expect((await imported(text, { types: new Map([['items', 'nested']]) })).stored).toBe(1)
    expect((await imported({ 'a.ndjson': text })).stored).toBe(1)
    expect((await imported(text + text)).sources).toEqual([text.trim(), text.trim()])
  })

  test('with two arrays of records names the flag', async () => {
    const graph = (items: unknown[]) => JSON.stringify({ nodes: items, edges: items })
    expect((await imported(graph(ITEMS))).notes).toContain('--records nodes or --records edges')
    const { failure } = await imported(graph(Array(100).fill({ pad: 'x'.repeat(1000) })))
    expect(failure).toContain('--records nodes or --records edges')
  })
})

test('arrays of arrays without names get numbered ones, or those of --columns', async () => {
  expect((await imported('[["a",1],["b"]]')).sources).toEqual([
    '{"column_1":"a","column_2":1}',
    '{"column_1":"b"}',
  ])
  expect((await imported('[["a","b"]]', { columns: ['k', 'v'] })).sources).toEqual(['{"k":"a","v":"b"}'])
  expect((await imported('[["k"],["a",1]]')).failure).toContain('item 2: expected 1 values, but found 2')
})

test('arrays on lines of their own are rows too', async () => {
  expect((await imported(lines(['n'], [1], [2]))).sources).toEqual(SOURCES)
})

test('NaN is null and Infinity the largest number, outside strings', async () => {
  const { sources } = await imported('{"s":"NaN \\" NaN","a":NaN,"b":[-Infinity]}\n')
  expect(sources).toEqual(['{"s":"NaN \\" NaN","a":null,"b":[-1.7976931348623157e+308]}'])
})

test("MongoDB's wrappers give their values", async () => {
  const document = {
    at: { $date: { $numberLong: '-1000' } },
    list: [{ $numberLong: '9007199254740993' }],
    inner: { price: { $numberDecimal: '1.10' }, ref: { $oid: 'ab' }, other: { $ref: 'x' } },
  }
  expect((await imported(lines(document))).sources).toEqual([
    '{"at":"1969-12-31T23:59:59.000Z","list":[9007199254740993],"inner":{"price":1.10,"ref":"ab","other":{"$ref":"x"}}}',
  ])
})

describe('a field that is sometimes an object', () => {
  test('sorts by its plain values if they are the most', async () => {
    const result = await imported(lines({ v: 10 }, { v: { code: 1 } }, { v: 9 }))
    expect(sortValues(result, 'v').slice(0, 2)).toEqual([9, 10])
    expect(result.sources[1]).toBe('{"v":"{\\"code\\":1}"}')
  })

  test('sorts by its members if objects are the most', async () => {
    const result = await imported(lines({ v: { n: 10 } }, { v: 'none yet' }, { v: { n: 9 } }))
    expect(sortValues(result, 'v.n').slice(0, 2)).toEqual([9, 10])
    expect(result.sources[1]).toBe('{"v":{"_value":"none yet"}}')
  })

  test('is stored as written if neither is', async () => {
    expect((await imported(lines({ v: 'x' }, { v: { n: 9 } }))).sources).toEqual([
      '{"v":"x"}',
      '{"v":{"n":9}}',
    ])
  })
})

describe('many keys', () => {
  const keys = (prefix: string, count: number) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [prefix + n, 'x']))

  test('that are data get no fields, while those that most documents have do', async () => {
    const text = lines(...['a', 'b', 'c'].map((prefix, n) => ({ t: { all: -n, ...keys(prefix, 1000) }, n })))
    const result = await imported(text)
    expect(result.mapping?.properties.t).toEqual({ dynamic: 'false', properties: { all: { type: 'long' } } })
    expect(result.sources).toEqual(text.trim().split('\n'))
    expect(sortValues(result, 'n')).toEqual([0, 1, 2])
  })

  test('at the top of the documents too', async () => {
    const result = await imported(lines(...['a', 'b', 'c'].map((prefix, n) => ({ ...keys(prefix, 300), n }))))
    expect(result).toMatchObject({
      stored: 3,
      types: { n: 'long' },
      notes: expect.stringContaining('different keys'),
    })
  })

  test('that are the columns of a table raise the limit of fields', async () => {
    const row = keys('c', 520)
    const result = await imported(`${Object.keys(row)}\n${Object.values(row)}\n`)
    expect(result).toMatchObject({ stored: 1, notes: expect.stringContaining('total_fields.limit') })
  })
})

test('GeoJSON of any geometry is stored as written, and sorts by the middle of each', async () => {
  const geometries = [
    {
      type: 'Polygon',
      coordinates: [
        [
          [179, -17],
          [-177, -17],
          [-177, -19],
          [179, -17],
        ],
      ],
    },
    { type: 'Point', coordinates: [18, 59] },
    {
      type: 'GeometryCollection',
      geometries: [
        {
          type: 'LineString',
          coordinates: [
            [0, 0],
            [2, 4],
          ],
        },
      ],
    },
  ]
  const features = geometries.map((geometry) => ({ type: 'Feature', properties: {}, geometry }))
  const { store } = await imported(JSON.stringify({ features, type: 'FeatureCollection' }))
  const { hits } = store.search({ index: 'i', sort: { _geo_distance: { geometry_center: '0,0' } } }).hits
  expect(hits.map((hit) => hit._source)).toEqual([
    { geometry: geometries[2], geometry_center: { lat: 2, lon: 1 } },
    { geometry: geometries[1], geometry_center: { lat: 59, lon: 18 } },
    { geometry: geometries[0], geometry_center: { lat: -18, lon: -179 } },
  ])
})
