import { describe, expect, test } from 'vitest'
import { perform } from '../../src/api/perform.js'
import type { JsonObject } from '../../src/common/json.js'
import type { Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'
import { ids, load, numbered } from './support.js'

function menu(): Store {
  const store = testStore()
  load(
    store,
    'menu',
    { dish: { type: 'text' }, cost: { type: 'long' } },
    {
      a: { dish: 'pea soup', cost: 4 },
      b: { dish: 'soup', cost: 9 },
      c: { dish: 'pie', cost: 6 },
      d: { dish: 'cold tomato soup with bread', cost: 5 },
    },
  )
  return store
}

describe('totals', () => {
  test.each([
    [undefined, { value: 4, relation: 'eq' }],
    [true, { value: 4, relation: 'eq' }],
    [4, { value: 4, relation: 'eq' }],
    [3, { value: 3, relation: 'gte' }],
    [0, { value: 0, relation: 'gte' }],
    [false, undefined],
  ])('track_total_hits: %s', (track_total_hits, total) => {
    expect(menu().search({ size: 1, track_total_hits }).hits.total).toEqual(total)
  })

  test('the bound holds for all indices together', () => {
    const store = testStore()
    for (const index of ['a', 'b', 'c'])
      load(
        store,
        index,
        {},
        numbered(4, (n) => ({ n })),
      )
    expect(store.search({ size: 2, track_total_hits: 12 }).hits.total).toEqual({ value: 12, relation: 'eq' })
    expect(store.search({ size: 2, track_total_hits: 8 }).hits.total).toEqual({ value: 8, relation: 'gte' })
    expect(store.count().count).toBe(12)
  })

  test('rest_total_hits_as_int needs an exact total or none', () => {
    const store = menu()
    const asInt = { rest_total_hits_as_int: true }
    expect(store.search(asInt).hits.total).toBe(4)
    expect(store.search({ ...asInt, track_total_hits: false }).hits.total).toBe(-1)
    expect(failure(() => store.search({ ...asInt, track_total_hits: 2 })).reason).toContain(
      'is not accurate, got 2',
    )
  })

  test('a search of no index is empty', () => {
    expect(testStore().search({ index: 'none-*' })).toMatchObject({
      _shards: { total: 0, successful: 0 },
      hits: { total: { value: 0 }, max_score: 0, hits: [] },
    })
  })
})

describe('narrowing and boosting', () => {
  const soup = { match: { dish: 'soup' } }

  test('post_filter narrows the hits and leaves the scores', () => {
    const store = menu()
    const all = store.search({ query: soup }).hits.hits
    const cheap = store.search({ query: soup, post_filter: { range: { cost: { lt: 6 } } } })
    expect(cheap.hits.hits).toEqual(all.filter((hit) => hit._id !== 'b'))
    expect(cheap.hits.total?.value).toBe(2)
  })

  test('min_score keeps an equal score, under any sort and in a count', () => {
    const store = menu()
    const min_score = store.search({ query: soup }).hits.hits[1]?._score ?? 0
    expect(ids(store.search({ query: soup, min_score, sort: 'cost' }))).toEqual(['a', 'b'])
    expect(store.count({ query: soup, min_score }).count).toBe(2)
  })

  test('q replaces the query', () => {
    const store = menu()
    expect(ids(store.search({ q: 'pea soup', df: 'dish', default_operator: 'AND', query: soup }))).toEqual([
      'a',
    ])
    expect(store.count({ q: 'cost:>5' }).count).toBe(2)
  })

  test('the first entry of indices_boost that names an index counts', () => {
    const store = testStore()
    for (const index of ['east', 'west']) load(store, index, {}, { [index]: {} })
    const { hits } = store.search({ indices_boost: [{ west: 3 }, { '*': 2 }] }).hits
    expect(hits.map((hit) => [hit._id, hit._score])).toEqual([
      ['west', 3],
      ['east', 2],
    ])
  })

  test('the filters of several aliases add up', () => {
    const store = menu()
    store.indices.putAlias({ index: 'menu', name: 'cheap', filter: { range: { cost: { lt: 5 } } } })
    store.indices.putAlias({ index: 'menu', name: 'dear', filter: { range: { cost: { gt: 8 } } } })
    expect(ids(store.search({ index: 'cheap' }))).toEqual(['a'])
    expect(ids(store.search({ index: 'cheap,dear' }))).toEqual(['a', 'b'])
    expect(store.count({ index: 'cheap,menu' }).count).toBe(4)
  })
})

describe('failures', () => {
  test('allow_partial_search_results: false turns one failed index into an error', () => {
    const store = menu()
    load(store, 'bare', {}, { x: {} })
    expect(store.search({ sort: 'cost' })._shards).toMatchObject({ total: 2, successful: 1, failed: 1 })
    expect(
      failure(() => store.search({ sort: 'cost', allow_partial_search_results: false })).body,
    ).toMatchObject({
      status: 400,
      error: { reason: 'Partial shards failure', failed_shards: [{ index: 'bare' }] },
    })
  })

  test('an index that fails while its hits are read is left out of the page', () => {
    const store = menu()
    load(store, 'plain', { dish: { type: 'keyword' } }, { x: { dish: 'stew' } })
    const response = store.search({ docvalue_fields: ['dish'] })
    expect(ids(response)).toEqual(['x'])
    expect(response._shards.failures).toMatchObject([{ index: 'menu' }])
  })

  test("Java's own exceptions are shown once more as the cause", () => {
    const { error } = failure(() => menu().search({ sort: 'dish' })).body
    const cause = { type: 'illegal_argument_exception' }
    expect(error).toMatchObject({ root_cause: [cause], caused_by: { ...cause, caused_by: cause } })
  })

  test.each<[JsonObject, string]>([
    [{ suggest: { a: {} } }, 'sortlite does not support [suggest]'],
    [{ explain: true }, 'sortlite does not support [explain]'],
    [{ terminate_after: -5 }, 'terminateAfter must be > 0'],
    [{ preference: '_shards:1' }, 'sortlite does not support the preference [_shards]'],
    [{ colour: 'red' }, 'Unknown key for a VALUE_STRING in [colour].'],
    [{ timeout: 'soon' }, 'as a time value'],
    [{ search_type: 'scan' }, 'No search type for [scan]'],
    [{ track_total_hits: -2 }, 'must be positive or equals to -1, got -2'],
    [{ df: 'dish' }, "missing 'q' parameter"],
    [{ search_after: [[1]], sort: 'cost' }, 'but found [START_ARRAY] inside search_after.'],
    [{ slice: { id: 0, max: 2 } }, '[slice] can only be used with [scroll] or [point-in-time] requests'],
    [
      { stored_fields: '_none_', _source: true },
      '[stored_fields] cannot be disabled if [_source] is requested',
    ],
  ])('%j is refused', (params, reason) => {
    expect(failure(() => perform(menu(), 'search', params)).reason).toContain(reason)
  })

  test('features that are switched off, and parameters for a cluster, change nothing', () => {
    const params = {
      explain: false,
      aggs: {},
      preference: 'me',
      routing: 'x',
      timeout: '1s',
      typed_keys: 'true',
    }
    expect(perform(menu(), 'search', params)).toMatchObject({ hits: { total: { value: 4 } } })
  })
})

describe('msearch', () => {
  test('answers each search by itself', () => {
    const { responses } = menu().msearch({
      index: 'menu',
      searches: [{}, { sort: 'cost', size: 1 }, { index: 'nowhere' }, {}],
    })
    expect(responses).toMatchObject([
      { status: 200, hits: { hits: [{ _id: 'a' }] } },
      { status: 404, error: { type: 'index_not_found_exception' } },
    ])
  })

  test.each<[JsonObject[], string]>([
    [[], 'no requests added'],
    [[{}], 'a header and a body'],
    [[{ size: 1 }, {}], 'key [size] is not supported in the metadata section'],
    [[{}, { scroll: '1m' }], 'Unknown key for a VALUE_STRING in [scroll].'],
  ])('%j fails as a whole', (searches, reason) => {
    expect(failure(() => perform(menu(), 'msearch', { searches })).reason).toContain(reason)
  })
})
