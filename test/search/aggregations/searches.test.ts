import { describe, expect, test } from 'vitest'
import { Budget } from '../../../src/dsl/aggregations/budget.js'
import { counts, shop } from '../../dsl/aggregations/support.js'
import { failure } from '../../support/store.js'
import { ids, load, numbered } from '../support.js'

const makers = { terms: { field: 'maker' } }
const aggs = { makers }

describe('in a search', () => {
  test('aggregations see the query and min_score, but not post_filter, paging or collapse', () => {
    const { store, ask } = shop()
    const collapse = { field: 'maker', inner_hits: { name: 'all' } }
    const response = store.search({
      index: 'shop',
      aggs,
      post_filter: { term: { maker: 'elm' } },
      collapse,
      sort: 'maker',
      search_after: ['a'],
    })
    expect([ids(response), counts(response.aggregations?.makers)]).toEqual([['2'], 'elm:2 oak:2 yew:1'])
    const query = { bool: { should: [{ match_all: {} }, { exists: { field: 'fresh' } }] } }
    expect(counts(ask(makers, { query, min_score: 2 }))).toBe('oak:2 elm:1')
  })

  test('typed_keys names the types at every level, also in msearch', () => {
    const { store } = shop()
    const body = {
      aggregations: {
        n: {
          terms: { field: 'stock', size: 1 },
          meta: { note: 1 },
          aggs: { p: { percentiles: { field: 'price', percents: [0] } } },
        },
      },
    }
    const [response] = store.msearch({ typed_keys: true, searches: [{ index: 'shop' }, body] }).responses
    expect(response.aggregations).toMatchObject({
      'lterms#n': { meta: { note: 1 }, buckets: [{ 'tdigest_percentiles#p': { values: { '0.0': 9 } } }] },
    })
  })

  test('a scroll has them on its first page, and a point in time sees no later write', () => {
    const { store } = shop()
    const first = store.search({ index: 'shop', scroll: '1m', size: 2, aggs })
    const { id } = store.openPointInTime({ index: 'shop', keep_alive: '1m' })
    store.delete({ index: 'shop', id: '4' })
    expect(counts(first.aggregations?.makers)).toBe('elm:2 oak:2 yew:1')
    expect(store.scroll({ scroll_id: first._scroll_id, scroll: '1m' })).not.toHaveProperty('aggregations')
    expect(store.search({ pit: { id }, aggs }).aggregations).toEqual(first.aggregations)
    expect(counts(store.search({ index: 'shop', aggs }).aggregations?.makers)).toBe('elm:2 oak:2')
  })

  test('a call that cannot show them refuses them', () => {
    const { store } = shop()
    expect(failure(() => [...store.scan({ index: 'shop', aggs })]).message).toContain(
      '[aggs] cannot be used in a scan',
    )
    expect(failure(() => store.count({ index: 'shop', aggs })).message).toContain('[aggs]')
  })

  test.each([
    ['its mapping', makers],
    [
      'a script on its documents',
      { terms: { script: "doc['stock'].size() > 2 ? doc['none'] : doc['kinds'].size()" } },
    ],
  ])('an index that fails by %s gives neither counts nor hits', (_, a) => {
    const { store } = shop()
    load(
      store,
      'other',
      { maker: { type: 'text' }, stock: { type: 'long' }, kinds: { type: 'keyword' } },
      { a: { stock: [1, 2, 3] } },
    )
    const { _shards, hits, aggregations } = store.search({
      index: '*',
      aggs: { a, all: { value_count: { field: '_index' } } },
    })
    expect([_shards.failures?.[0].index, hits.total?.value, aggregations?.all]).toEqual([
      'other',
      5,
      { value: 5 },
    ])
  })

  test.each([
    [
      { significant_terms: { field: 'maker' } },
      'sortlite does not support the [significant_terms] aggregation',
    ],
    [{ term: {} }, 'Unknown aggregation type [term] did you mean [terms]?'],
    [{}, 'Missing definition for aggregation [a]'],
    [
      { min: { field: 'price' }, max: { field: 'price' } },
      'Found two aggregation type definitions in [a]: [min] and [max]',
    ],
    [{ global: {}, aggs: { 'a>b': makers } }, 'Invalid aggregation name [a>b]'],
  ])('%j is refused', (aggregation, reason) => {
    expect(shop().refusal(aggregation).reason).toContain(reason)
  })
})

describe('limits', () => {
  test.each([
    [{ histogram: { field: 'price', interval: 1e-9 } }],
    [{ histogram: { field: 'nowhere', interval: 1, extended_bounds: { min: 0, max: 1e300 } } }],
    [{ date_histogram: { field: 'sold', fixed_interval: '1ms' } }],
    [{ composite: { sources: [{ makers }], size: 2 ** 31 - 1 } }],
  ])('%j has too many buckets', (aggregation) => {
    const { status, body } = shop().refusal(aggregation)
    expect([status, body.error.caused_by]).toMatchObject([
      400,
      { type: 'too_many_buckets_exception', max_buckets: 65_536 },
    ])
  })

  test('search.max_buckets counts the buckets of all levels that the response has, and no others', () => {
    const { store, ask, refusal } = shop()
    store.cluster.putSettings({ persistent: { 'search.max_buckets': 4 } })
    const withKinds = (size) => ({
      terms: { field: 'maker', size },
      aggs: { kinds: { terms: { field: 'kinds' } } },
    })
    expect(counts(ask(withKinds(1)).buckets[0].kinds)).toBe('black:1 green:1')
    expect(refusal(withKinds(2)).message).toContain('Must be less than or equal to: [4]')
    expect(
      failure(() => store.cluster.putSettings({ persistent: { 'search.max_buckets': -1 } })).reason,
    ).toContain('must be >= 0')
  })

  test('memory is refused before it is taken', () => {
    const many = Object.fromEntries(
      Array.from({ length: 900 }, (_, at) => [`m${at}`, { max: { field: 'price' } }]),
    )
    const error = shop().refusal({ histogram: { field: 'price', interval: 0.0002 }, aggs: many })
    expect([error.status, error.type]).toEqual([429, 'circuit_breaking_exception'])
    expect(failure(() => new Budget(1).numbers(2 ** 40)).type).toBe('circuit_breaking_exception')
  })

  test('the number and the depth of aggregations are limited', () => {
    const { refusal } = shop()
    const wide = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`m${at}`, makers]))
    const deep = Array.from({ length: 100 }).reduce(
      (inner) => ({ filter: { match_all: {} }, aggs: { inner } }),
      makers,
    )
    expect(refusal({ global: {}, aggs: wide }).reason).toContain('at most [1000] aggregations')
    expect(refusal(deep).reason).toContain('maximum nested depth for aggregations of [100]')
  })

  test('the combinations of one document are limited', () => {
    const { ask, refusal } = shop()
    const sources = Array.from({ length: 60 }, (_, at) => ({ [`s${at}`]: { terms: { field: 'kinds' } } }))
    expect(
      ask({ composite: { sources: [...sources, { last: { terms: { field: 'nowhere' } } }] } }).buckets,
    ).toEqual([])
    expect(refusal({ composite: { sources, size: 1 } }).message).toContain('combinations of values')
  })

  test('a timeout stops a slow script, and says so', () => {
    const { store, refusal } = shop(
      { n: 'long' },
      numbered(2000, (n) => ({ n })),
    )
    const slow = {
      sum: { script: 'double x = 0; for (int i = 0; i < 900000; i++) x += Math.sqrt(i); return x' },
    }
    expect(store.search({ index: 'shop', size: 0, timeout: '200ms', aggs: { slow } }).timed_out).toBe(true)
    expect(
      refusal(slow, { timeout: '200ms', allow_partial_search_results: false }).status,
    ).toBeGreaterThanOrEqual(429)
  })
})
