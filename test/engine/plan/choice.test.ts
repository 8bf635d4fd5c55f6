import { afterAll, beforeAll, expect, test } from 'vitest'
import { open } from '../../../src/index.js'
import { testStore } from '../../support/store.js'

const store = open()
afterAll(() => store.close())

beforeAll(() => {
  const keyword = { type: 'keyword' }
  const properties = {
    n: { type: 'long' },
    tier: { type: 'long' },
    prices: { type: 'long' },
    town: keyword,
    words: { type: 'text' },
    spot: { type: 'geo_point' },
    offers: { type: 'nested', properties: { color: keyword, price: { type: 'long' } } },
  }
  const operations = Array.from({ length: 5000 }, (_, n) => [
    { index: { _id: String(n) } },
    {
      n: (n * 7919) % 5000,
      tier: n % 4,
      prices: n % 2 ? [n % 97, n % 89] : n % 83,
      town: n % 1000 === 0 ? 'rare' : `town ${n % 5}`,
      words: n % 3 ? 'old mill' : 'old stone mill lane',
      spot: { lat: (n % 160) - 80, lon: (n % 353) - 176 },
      offers: [{ color: n % 2 ? 'red' : 'blue', price: n % 1009 }],
    },
  ]).flat()
  store.indices.create({ index: 'plain', mappings: { properties } })
  store.indices.create({
    index: 'sorted',
    mappings: { properties },
    settings: { index: { sort: { field: ['tier', 'n'] } } },
  })
  for (const index of ['plain', 'sorted']) store.bulk({ index, operations })
})

/** What a store does that has not searched before. */
function explain(request, searcher = testStore({}, store.dir)) {
  const [{ plan, steps }] = searcher.explainSort({ index: 'plain', ...request }).indices
  return { plan, steps, lines: steps.flatMap((step) => step.query_plan.map((line) => line.trim())) }
}

test('a top 10 on one field is one walk of its index, with no sorting', () => {
  const { plan, steps } = explain({ sort: { n: 'desc' } })
  expect(plan).toBe('walk')
  expect(steps.map(({ sql, query_plan }) => [sql, ...query_plan])).toEqual([
    [
      'select doc, c3 as value from roots where c3 > ? order by value desc, doc desc limit ? + 0',
      'SEARCH roots USING COVERING INDEX roots_by_c3 (c3>?)',
    ],
  ])
})

const blue = { path: 'offers', filter: { term: { 'offers.color': 'blue' } } }

test.each([
  ['after a cursor', 'walk', { sort: 'n', search_after: [4000] }],
  ['four values, descending', 'walk', { sort: { tier: 'desc' } }],
  ['a huge tie on the first key', 'walk', { sort: ['tier', { n: 'desc' }] }],
  ['ascending by the highest value', 'walk', { sort: { prices: { mode: 'max' } } }],
  ['the average of a single value', 'walk', { sort: { n: { mode: 'avg' } } }],
  ['nested with a filter', 'walk', { sort: { 'offers.price': { nested: blue } } }],
  ['a common filter', 'walk', { query: { term: { town: 'town 1' } }, sort: 'n' }],
  ['a filter on the far end of the key', 'walk', { query: { range: { n: { gte: 4000 } } }, sort: 'n' }],
  ['a ranking', 'walk', { sort: { town: { ranking: ['town 3', 'town 1'] } } }],
  ['a collation', 'walk', { sort: { town: { collation: { numeric: true }, order: 'desc' } } }],
  ['a rare filter', 'general', { query: { term: { town: 'rare' } }, sort: 'n' }],
  ['nearest first', 'nearest', { sort: { _geo_distance: { spot: [180, 0] } } }],
  ['words by score', 'best-terms', { query: { match: { words: 'stone mill' } } }],
  ['an average', 'scan', { sort: { prices: { mode: 'avg' } } }],
  ['a script on numbers', 'scan', { sort: { _script: { type: 'number', script: "doc['n'].value % 100" } } }],
])('%s: %s, and no table is read whole', (_, expected, request) => {
  const { plan, lines } = explain(request)
  expect(plan).toBe(expected)
  // `e` and `r` may name a bounded listing, and `json_each` is a bound list.
  const listings = lines
    .filter((line) => line.startsWith('CO-ROUTINE'))
    .map((line) => `SCAN ${line.slice(11)}`)
  expect(
    lines.filter(
      (line) => line.startsWith('SCAN') && !listings.includes(line) && !/json_each|CONSTANT ROW/.test(line),
    ),
  ).toEqual([])
})

test("a document's own values are found by its number, never through the index of all values", () => {
  const { lines } = explain({ query: { range: { prices: { gte: 3 } } }, sort: { prices: { mode: 'max' } } })
  const own = lines.filter((line) => line.startsWith('SEARCH x'))
  expect(own.length).toBeGreaterThan(1)
  for (const line of own) expect(line).toContain('USING PRIMARY KEY (doc=? AND col=?')
})

test('a common filter is probed at first, and scanned once it comes back', () => {
  const searcher = testStore({}, store.dir)
  const planOf = (town: string) => explain({ query: { term: { town } }, sort: 'n' }, searcher).plan
  expect(['rare', 'rare', 'town 1', 'town 2'].map(planOf)).toEqual(['general', 'general', 'walk', 'scan'])
})

test('a scan passes over the blocks whose best key comes too late', () => {
  const many = { bool: { should: Array.from({ length: 70 }, (_, n) => ({ range: { n: { gte: n } } })) } }
  const { plan, lines } = explain({ query: many, sort: '_doc' })
  expect([plan, lines[0]]).toEqual(['scan', 'SKIP 3 of 4 blocks, whose best keys cannot enter the page'])
})

test('index.sort serves its sort from the composite index', () => {
  const request = { sort: ['tier', 'n'] }
  expect(explain({ ...request, index: 'sorted' }).lines.join()).toContain(
    'roots_by_index_sort (c1=? AND c2<?)',
  )
  const ids = (index) => store.search({ ...request, index }).hits.hits.map((hit) => hit._id)
  expect(ids('sorted')).toEqual(ids('plain'))
})
