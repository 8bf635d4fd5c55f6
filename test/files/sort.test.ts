import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { DOC_KEY } from '../../src/dsl/resolved/sort-key.js'
import { forEachInOrder } from '../../src/engine/plan/full-order.js'
import { RowStore } from '../../src/files/sort/row-store.js'
import { parseSearch } from '../../src/search/pipeline/parse-search.js'
import { resolveSearch } from '../../src/search/resolve/index-search.js'
import { liveShards } from '../../src/search/resolve/shard.js'
import { startTask } from '../../src/search/resolve/task.js'
import { pageRequest } from '../../src/search/run/find.js'
import { imported, lines } from './importing.js'
import { sorted } from './sorting.js'

const SHOPS = lines(
  {
    n: 0,
    name: 'New York',
    price: 10,
    order: 3,
    at: { lat: 40, lon: -74 },
    offers: [
      { c: 'red', p: 5 },
      { c: 'blue', p: 1 },
    ],
  },
  {
    n: 1,
    name: 'york',
    price: 9,
    order: 1,
    at: { lat: 53, lon: -1 },
    offers: [{ c: 'red', p: 2 }],
    tag: { kind: 'old' },
  },
  { n: 2, name: 'Oslo', price: 9.5, order: 2, at: { lat: 60, lon: 10 }, tag: { kind: 'york' } },
  { n: 3, name: 'Åre', price: 10, order: 0 },
)

const script = (source: string, params = {}) => ({
  sort: [{ _script: { type: 'number', script: { source, params } } }],
})
const matching = (query: string) => ({ query: { query_string: { query } }, sort: ['_doc'] })
const ALL = 'all'

describe('a sort gives what a search of the whole file does, from only the fields that it needs', () => {
  test.each([
    [{ sort: [{ price: { order: 'desc' } }] }, ['price']],
    [{ sort: [{ name: { collation: {} } }, 'order'] }, ['name', 'order']],
    [{ sort: [{ _geo_distance: { at: '59,18', unit: 'km' } }] }, ['at']],
    [
      { sort: [{ 'offers.p': { nested: { path: 'offers', filter: { term: { 'offers.c': 'red' } } } } }] },
      ['offers.c', 'offers.p'],
    ],
    [{ query: { range: { price: { lt: 10 } } }, sort: ['tag.kind'] }, ['price', 'tag.kind']],
    [{ query: { match: { 'name.text': 'york' } }, sort: ['_score'] }, ['name', 'name.text']],
    [{ query: { multi_match: { query: 'york' } }, sort: ['_doc'] }, ALL],
    [
      { query: { multi_match: { query: 'york', fields: ['ta*'] } }, sort: ['_doc'] },
      ['tag.kind', 'tag.kind.text'],
    ],
    [matching('price:(9 OR 10) AND name:O* OR _exists_:tag'), ['name', 'price', 'tag.kind']],
    [matching('price:[9 TO 9.9] york'), ALL],
    [script("doc['price'].value * -doc.order.value"), ['order', 'price']],
    [script('doc[params.f].value', { f: 'order' }), ['order']],
    [script("doc['pr' + 'ice'].value"), ALL],
    [script('-params._source.order'), ['order']],
    [script('params._source.size()'), ALL],
  ])('%j', async (search, needed) => {
    const types = new Map(JSON.stringify(search).includes('nested') ? [['offers', 'nested']] : [])
    const { store } = await imported(SHOPS, { types })
    const { rows, fields } = await sorted({ data: SHOPS }, search)
    expect(rows).toEqual(store.search({ index: 'i', ...search }).hits.hits.map((hit) => hit._source))
    if (needed === ALL) expect(fields).toEqual(expect.arrayContaining(['at', 'n', 'name', 'order', 'price']))
    else expect(fields).toEqual(needed)
  })
})

test('random tables come out as a stable sort in memory gives them', async () => {
  const row = fc.record({
    a: fc.option(fc.integer({ min: -3, max: 12 })),
    b: fc.constantFrom('x', 'y, z', 'Z'),
  })
  for (const [rows, isDescending] of fc.sample(
    fc.tuple(fc.array(row, { minLength: 20, maxLength: 60 }), fc.boolean()),
    { seed: 1, numRuns: 8 },
  )) {
    const text = ['n,a,b', ...rows.map(({ a, b }, n) => `${n},${a ?? '..'},"${b}"`)].join('\n')
    const key = ({ a }) => (a === null ? 99 : isDescending ? -a : a)
    const model = rows
      .map((each, n) => ({ ...each, n }))
      .sort((x, y) => (x.b === y.b ? key(x) - key(y) : x.b < y.b ? -1 : 1))
    const result = await sorted({ data: text }, { sort: ['b', { a: isDescending ? 'desc' : 'asc' }] })
    expect(result.rows.map(({ n }) => Number(n))).toEqual(model.map(({ n }) => n))
  }
})

test('a collation, which SQLite cannot sort by, gives the same order in pages of any size', async () => {
  const search = {
    sort: [{ 'offers.c': { nested: { path: 'offers' } } }, { name: { collation: { locale: 'sv' } } }],
  }
  const { session, rows } = await sorted({ data: SHOPS }, search)
  expect(rows.map(({ n }) => n)).toEqual([0, 1, 2, 3])
  const request = parseSearch({ index: 'rows', sort: search.sort.toReversed() }, session)
  const [shard] = liveShards(session.folder, request)
  for (const [size, pageDocs] of [
    [4, 1],
    [3, 2],
    [Number.POSITIVE_INFINITY, 2],
  ]) {
    const order = []
    shard.read((reader) => {
      const page = pageRequest(
        resolveSearch(startTask(session, request, [shard]), request, shard, reader),
        undefined,
        size,
      )
      forEachInOrder(reader, { ...page, keys: [...page.keys, DOC_KEY] }, (row) => order.push(row), pageDocs)
    })
    expect(order).toEqual([0, 2, 1, 3].slice(0, size))
  }
})

test('a doubt stops a sort only in a column that it names, and other columns settle it', async () => {
  const text = 'name;day;n\nb;03/04/2024;1\na;04/03/2024;2\n'
  expect((await sorted({ data: text }, { sort: ['name'] })).notes).toBe('')
  expect((await sorted({ data: text }, matching('a'))).rows).toHaveLength(1)
  await expect(sorted({ data: text }, { sort: ['day'] })).rejects.toThrow('--date-order')
  const settled = await sorted(
    { data: 'day;other\n03/04/2024;13/01/2024\n04/03/2024;14/01/2024\n' },
    { sort: ['day'] },
  )
  expect(settled.rows.map(({ day }) => day)).toEqual(['04/03/2024', '03/04/2024'])
})

test('--type makes missing values of what does not fit', async () => {
  const { rows } = await sorted(
    { data: 'v\n12a\n10\n9\n' },
    { sort: ['v'] },
    { types: new Map([['v', 'long']]) },
  )
  expect(rows.map(({ v }) => v)).toEqual(['9', '10', '12a'])
})

test('rows with the same _id are all kept', async () => {
  const { rows } = await sorted(
    { data: lines({ _id: 'a', v: 2, _type: 'x' }, { _id: 'a', v: 1 }) },
    { sort: ['v'] },
  )
  expect(rows.map(({ v }) => v)).toEqual([1, 2])
})

test('rows that do not fit in memory come back from a temporary file', () => {
  const rows = new RowStore(1000, 100_000)
  const texts = Array.from({ length: 30_000 }, (_, n) => `é${n}`.repeat(n === 7 ? 500 : n % 3))
  const order = texts.map((_, n) => (n * 7919) % texts.length)
  for (const text of texts) rows.add(text)
  for (const row of order) rows.choose(row)
  const expected = order.map((row) => texts[row]).join('\r\n')
  expect([...rows.chosen().texts()].flat().join('\r\n')).toBe(expected)
  expect([...rows.chosen().joined('\r\n')].join('\r\n')).toBe(expected)
  rows.close()
})
