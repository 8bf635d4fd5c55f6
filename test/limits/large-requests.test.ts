// Up to sortlite's limits, SQLite's own (variables, depth of an expression, arguments, columns) never show.
import { afterAll, describe, expect, test } from 'vitest'
import { LIMITS } from '../../src/common/limits.js'
import { open, type Query, type SearchRequest, type Sort } from '../../src/index.js'
import { times } from '../support/lists.js'

const store = open()
afterAll(() => store.close())

const words = (count: number): string => times(count, (n) => `w${n}`).join(' ')

store.indices.create({
  index: 'mixed',
  mappings: {
    properties: {
      tag: { type: 'keyword' },
      n: { type: 'long' },
      at: { type: 'geo_point' },
      text: { type: 'text' },
      offers: { type: 'nested', properties: { price: { type: 'double' } } },
    },
  },
})
for (const [id, document] of Object.entries({
  a: { tag: ['t0', 'x'], n: [1, 9], at: ['1,1', '2,2'], text: words(4096), offers: [{ price: [5, 6] }] },
  b: { tag: 't0', n: -5, at: '-50,-50', text: 'other' },
  c: {},
}))
  store.index({ index: 'mixed', id, document })

function ids(request: SearchRequest): string {
  const { hits } = store.search({ index: 'mixed', allow_partial_search_results: false, ...request })
  return hits.hits.map((hit) => hit._id).join('')
}

/** Each matches `a` for a small `n`, and none but the first ever matches `b`. */
const KINDS: ((n: number) => Query)[] = [
  (n) => ({ term: { tag: `t${n}` } }),
  (n) => ({ range: { n: { gte: n, lt: n + 5 } } }),
  (n) => ({ match: { text: `w${n}` } }),
  (n) => ({ terms: { n: [n, n + 6] } }),
  (n) => ({ prefix: { text: `w${n}` } }),
  (n) => ({ nested: { path: 'offers', query: { range: { 'offers.price': { gte: n } } } } }),
  (n) => ({ wildcard: { text: `w*${n}` } }),
  (n) => ({ geo_distance: { at: '1,1', distance: n } }),
]
const mixed = (count: number): Query[] => times(count, (n) => KINDS[n % KINDS.length]?.(n) ?? {})

test.each([
  ['tag', (n: number) => `t${n}`, 'ab'],
  ['n', (n: number) => n, 'a'],
  ['text', (n: number) => `w${n}`, 'a'],
  ['_id', (n: number) => (n + 11).toString(36), 'bc'],
])('terms of 65,536 values on %s', (field, value, found) => {
  expect(ids({ query: { terms: { [field]: times(65_536, value) } }, sort: 'n:desc' })).toBe(found)
})

describe.each([1024, LIMITS.queryClauses])('%i clauses of mixed kinds', (count) => {
  test('as should, by score', () => {
    expect(ids({ query: { bool: { should: mixed(count) } } })).toBe('ab')
  })

  test('as must_not, by a field', () => {
    expect(ids({ query: { bool: { must_not: mixed(count) } }, sort: 'n' })).toBe('c')
  })
})

test('as many clauses as may be, all required', () => {
  const filter = times(LIMITS.queryClauses, (n) => ({ range: { n: { gt: 0, lt: 2 + n } } }))
  expect(ids({ query: { bool: { filter } }, sort: 'tag' })).toBe('a')
  expect(ids({ query: { match: { text: { query: words(LIMITS.queryClauses), operator: 'and' } } } })).toBe(
    'a',
  )
})

test('a large query scores as its parts do', () => {
  const parts = mixed(100)
  const scoreOf = (query: Query): number =>
    store.search({ index: 'mixed', query, post_filter: { ids: { values: ['a'] } } }).hits.hits[0]?._score ?? 0
  const scores = (boost: number): number[] =>
    parts.map((must) => scoreOf({ bool: { must, boost } })).filter((score) => score > 0)
  const total = (all: number[]): number => all.reduce((sum, score) => sum + score)
  const plain = scores(1)
  const best = Math.max(...plain)

  expect(scoreOf({ bool: { should: parts, boost: 1.7 } })).toBeCloseTo(total(scores(1.7)), 4)
  expect(scoreOf({ dis_max: { queries: parts, tie_breaker: 0.5 } })).toBeCloseTo((best + total(plain)) / 2, 4)
  expect(scoreOf({ bool: { should: parts, minimum_should_match: plain.length } })).toBeCloseTo(
    total(plain),
    4,
  )
  expect(ids({ query: { bool: { should: parts, minimum_should_match: plain.length + 1 } } })).toBe('')
  expect(ids({ query: { bool: { must: parts } } })).toBe('')
})

test('a large query finds nested objects, and still guards its scripts', () => {
  const should = times(100, (n) => ({ term: { 'offers.price': n } }))
  const { hits } = store.search({
    index: 'mixed',
    query: { nested: { path: 'offers', query: { bool: { should } }, inner_hits: {} } },
  })
  expect(hits.hits).toMatchObject([
    { _score: 2, inner_hits: { offers: { hits: { hits: [{ _score: 2 }] } } } },
  ])
  const guards = times(100, (n) => ({ range: { n: { lt: 100 + n } } }))
  expect(ids({ query: { bool: { filter: [{ script: { script: 'doc.n.value < 0' } }, ...guards] } } })).toBe(
    'b',
  )
})

test('a dis_max and a function_score of 1,024 parts', () => {
  expect(ids({ query: { dis_max: { queries: mixed(1024), tie_breaker: 0.5 } } })).toBe('ab')
  const functions = mixed(1024).map((filter) => ({ filter, weight: 2 }))
  expect(ids({ query: { function_score: { functions, score_mode: 'sum' } } })).toBe('abc')
})

test.each([0, 2])('a phrase of 1,024 words with slop %i', (slop) => {
  expect(ids({ query: { match_phrase: { text: { query: words(1024), slop } } } })).toBe('a')
})

test('as many geo origins as may be', () => {
  const at = times(LIMITS.geoOrigins, (n) => ({ lat: -50, lon: n / 10 - 50 }))
  expect(ids({ sort: { _geo_distance: { at } } })).toBe('bac')
  expect(ids({ sort: { _geo_distance: { at, mode: 'median', order: 'desc' } } })).toBe('cab')
})

describe('the deepest query', () => {
  const other: Query = { term: { tag: 'none' } }
  const should = (query: Query): Query => ({ bool: { should: [query, other] } })
  const atLeast = (query: Query): Query => ({ script_score: { query, script: '_score + 1', min_score: 0.1 } })

  test.each<[string, ((query: Query) => Query)[]]>([
    ['should', [should]],
    ['must and must_not', [(query) => ({ bool: { must: query, must_not: other } })]],
    ['dis_max', [(query) => ({ dis_max: { queries: [query, other] } })]],
    ['boosting', [(positive) => ({ boosting: { positive, negative: other, negative_boost: 0.5 } })]],
    [
      'function_score',
      [(query) => ({ function_score: { query, functions: [{ filter: other, weight: 2 }] } })],
    ],
    ['min_score', [atLeast]],
    ['min_score and should by turns', [atLeast, should]],
  ])('of %s', (_, wrappers) => {
    let query: Query = { match: { text: 'w1 w2' } }
    for (let depth = 1; depth < LIMITS.queryDepth; depth++)
      query = wrappers[depth % wrappers.length]?.(query) ?? query
    expect(ids({ query })).toBe('a')
  })

  test('of should, around 1,024 clauses', () => {
    let query: Query = { bool: { should: mixed(1024) } }
    for (let depth = 3; depth < LIMITS.queryDepth; depth++) query = should(query)
    expect(ids({ query })).toBe('ab')
  })

  test('of nested objects, and the deepest nested sort', () => {
    const paths = times(LIMITS.queryDepth - 1, (n) => `o${'.o'.repeat(n)}`)
    const field = `${paths.at(-1)}.n`
    store.indices.create({
      index: 'deep',
      settings: { 'index.mapping.depth.limit': 50 },
      mappings: paths.reduce((inner) => ({ properties: { o: { type: 'nested', ...inner } } }), {}),
    })
    for (const [id, n] of Object.entries({ a: [1, 9], b: [2, 3] }))
      store.index({ index: 'deep', id, document: paths.reduce((o: object) => ({ o }), { n }) })

    const query = paths.reduceRight((query: Query, path) => ({ nested: { path, query } }), {
      range: { [field]: { gt: 5 } },
    })
    expect(ids({ index: 'deep', query })).toBe('a')
    const nested = paths.reduceRight((nested: object | undefined, path) => ({ path, nested }), undefined)
    expect(ids({ index: 'deep', sort: { [field]: { mode: 'avg', nested } } as Sort })).toBe('ba')
  })
})

describe('an index of 1,000 fields', () => {
  const fields = times(1000, (n) => `f${n}`)
  // The documents tie on every field but the last, and every third field has two values.
  for (const [id, last] of Object.entries({ a: 3, b: 1, c: 2 })) {
    const document = Object.fromEntries(fields.map((field, n) => [field, n % 3 === 1 ? [n, n + 1] : n]))
    store.index({ index: 'wide', id, document: { ...document, f999: last } })
  }

  test('is searched on all of them, and is sound', () => {
    expect(ids({ index: 'wide', query: { multi_match: { query: '998' } }, sort: 'f999' })).toBe('bca')
    expect(store.check({ index: 'wide' }).ok).toBe(true)
  })

  test.each([0, 900])('pages by as many sort keys as may be, from field %i', (first) => {
    const sort = [...fields.slice(first, first + LIMITS.sortKeys - 1), 'f999'].map((field, n) => ({
      [field]: n % 2 === 0 ? ('asc' as const) : ('desc' as const),
    }))
    const [top] = store.search({ index: 'wide', sort, size: 1 }).hits.hits
    expect(top?._id).toBe('a')
    expect(ids({ index: 'wide', sort, search_after: top?.sort })).toBe('cb')
  })

  test.each([
    ['by name', `long sum = 0; ${fields.map((field) => `sum += doc.${field}.value;`).join('')} sum`],
    ['in a loop', 'long sum = 0; for (field in params.fields) { sum += doc[field].value } sum'],
  ])('sorts by a script that reads them all %s', (_, source) => {
    const sort: Sort = { _script: { type: 'number', script: { source, params: { fields } } } }
    expect(ids({ index: 'wide', sort })).toBe('bca')
  })
})
