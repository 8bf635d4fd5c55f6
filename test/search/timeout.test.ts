import { describe, expect, test } from 'vitest'
import { withDeadline } from '../../src/common/deadline.js'
import type { SearchRequest, Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'
import { ids, load, numbered } from './support.js'

// These would run for minutes over the documents below, so no test depends on the machine's speed.
const LOOP = "long sum = doc['n'].value; for (int i = 0; i < 900000; i++) { sum += i % 7 } return sum"
const REGEX = "(doc['tag'].value ==~ /(a+)+b/) ? 1 : doc['n'].value"
const SLOW_SORT = { _script: { type: 'number', script: LOOP } } as const
const SLOW_QUERY = { script: { script: `${LOOP} > 0` } }
const TIMEOUT = { status: 504, error: { root_cause: [{ type: 'search_timeout_exception' }] } }

function slowStore(): Store {
  const store = testStore()
  const fields = { n: { type: 'long' }, tag: { type: 'keyword' } } as const
  load(
    store,
    'slow',
    fields,
    numbered(3000, (n) => ({ n, tag: 'a'.repeat(16) })),
  )
  return store
}

describe('timeout', () => {
  test.each<[string, SearchRequest]>([
    ['a script sort', { sort: SLOW_SORT }],
    ['a regular expression', { sort: { _script: { type: 'number', script: REGEX } } }],
    ['a script query', { query: SLOW_QUERY, sort: 'n', size: 3000 }],
    ['a score script', { query: { script_score: { query: { match_all: {} }, script: LOOP } } }],
    ['a total', { query: SLOW_QUERY, size: 0 }],
    ['a script field', { size: 3000, script_fields: { slow: { script: LOOP, ignore_failure: true } } }],
    [
      'a script that catches',
      { sort: { _script: { type: 'number', script: `try { ${LOOP} } catch (Exception e) { return 0 }` } } },
    ],
    ['a rescorer', { rescore: { window_size: 3000, query: { rescore_query: SLOW_QUERY } } }],
    [
      'the groups of a collapse',
      { collapse: { field: 'tag', inner_hits: { name: 'all', sort: SLOW_SORT } } },
    ],
  ])('stops %s', (_, request) => {
    const store = slowStore()
    const timed = { ...request, timeout: '20ms' }
    expect(store.search(timed)).toMatchObject({
      timed_out: true,
      _shards: { total: 1, successful: 1, failed: 0 },
      hits: { hits: [] },
    })
    expect(failure(() => store.search({ ...timed, allow_partial_search_results: false })).body).toMatchObject(
      TIMEOUT,
    )
    expect(ids(store.search({ sort: 'n', size: 1 }))).toEqual(['d0'])
  })

  test('keeps the hits of the indices that finished', () => {
    const store = slowStore()
    load(store, 'quick', { n: { type: 'long' } }, { q: { n: -1 } })
    const script = `if (doc['n'].value < 0) { return 0 } ${LOOP}`
    const response = store.search({ sort: { _script: { type: 'number', script } }, timeout: '1s' })
    expect(response).toMatchObject({ timed_out: true, _shards: { total: 2 }, hits: { hits: [{ _id: 'q' }] } })
  })

  test('stops the making of buckets', () => {
    const store = testStore()
    load(store, 'days', { day: { type: 'date' } }, { a: { day: 0 } })
    store.cluster.putSettings({ transient: { 'search.max_buckets': 100_000_000 } })
    const extended_bounds = { min: 0, max: 3_000_000_000 }
    const aggs = { seconds: { date_histogram: { field: 'day', fixed_interval: '1s', extended_bounds } } }
    const response = store.search({ size: 0, aggs, timeout: '100ms' })
    expect([response.timed_out, response.aggregations]).toEqual([true, undefined])
  })

  test('stops a sloppy phrase within one document', () => {
    const store = testStore()
    load(store, 'long', { text: { type: 'text' } }, { a: { text: 'a b '.repeat(50_000) } })
    const query = { match_phrase: { text: { query: 'a b '.repeat(200), slop: 1000 } } }
    expect(store.search({ query, timeout: '100ms' }).timed_out).toBe(true)
  })

  test('a call that cannot mark its answer as partial fails', () => {
    const store = slowStore()
    const timeout = '20ms'
    for (const call of [
      () => store.count({ query: SLOW_QUERY, timeout }),
      () => store.search({ sort: SLOW_SORT, scroll: '1m', timeout }),
      () => store.search({ size: 3000, script_fields: { slow: { script: LOOP } }, scroll: '1m', timeout }),
      () => [...store.scan({ sort: SLOW_SORT, timeout })],
      () => store.explainSort({ sort: SLOW_SORT, timeout }),
    ]) {
      expect(failure(call).body).toMatchObject(TIMEOUT)
    }
  })

  test('each search of an msearch has its own', () => {
    const searches = [{}, { sort: SLOW_SORT, timeout: '20ms' }, {}, { size: 1, timeout: '1m' }]
    expect(slowStore().msearch({ searches }).responses).toMatchObject([
      { timed_out: true },
      { timed_out: false },
    ])
  })

  test('search.default_search_timeout holds unless the request has its own', () => {
    const store = slowStore()
    store.cluster.putSettings({ persistent: { 'search.default_search_timeout': '1ms' } })
    expect(store.search({ sort: SLOW_SORT }).timed_out).toBe(true)
    const query = { ids: { values: ['d1', 'd2'] } }
    for (const timeout of ['-1', '1m'])
      expect(ids(store.search({ query, sort: SLOW_SORT, timeout }))).toEqual(['d1', 'd2'])
    const soon = { persistent: { 'search.default_search_timeout': 'soon' } }
    expect(failure(() => store.cluster.putSettings(soon)).reason).toContain('as a time value')
  })
})

test.each<[string, SearchRequest]>([
  ['an unindexed order', { sort: { n: { mode: 'avg' } }, query: { wildcard: { tag: '*a' } } }],
  ['a count', { size: 0, query: { bool: { must_not: { term: { n: 7 } } } } }],
  ['a collation', { sort: { tag: { collation: {} } } }],
])('a check from outside stops %s, which runs no script', (_, request) => {
  const store = slowStore()
  const aborted = new Error('aborted')
  const abort = (): never => {
    throw aborted
  }
  expect(() => withDeadline(abort, () => store.search(request))).toThrow(aborted)
  expect(store.search(request).timed_out).toBe(false)
})
