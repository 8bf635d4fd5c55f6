import { describe, expect, test } from 'vitest'
import { perform } from '../../src/api/perform.js'
import type { JsonObject } from '../../src/common/json.js'
import type { SearchRequest, Store } from '../../src/index.js'
import { failure, testStore } from '../support/store.js'
import { ids, load } from './support.js'

const FIELDS = { kind: { type: 'keyword' }, stars: { type: 'long' } } as const

function films(): Store {
  const store = testStore()
  load(store, 'films', FIELDS, {
    a: { kind: 'comedy', stars: 2 },
    b: { kind: 'drama', stars: 6 },
    c: { kind: 'comedy', stars: 8 },
    d: { kind: 'drama', stars: 4 },
    e: { kind: 'horror', stars: 1 },
  })
  return store
}

describe('rescore', () => {
  const query = { function_score: { field_value_factor: { field: 'stars' } } }
  const dramas = { constant_score: { filter: { term: { kind: 'drama' } }, boost: 5 } }
  const rescore = { window_size: 2, query: { rescore_query: dramas } }
  const scores = (store: Store, request: SearchRequest): string =>
    store
      .search({ query, ...request })
      .hits.hits.map((hit) => `${hit._id}${hit._score}`)
      .join(' ')

  test('scores only the window again, also when it is larger than the page', () => {
    const store = films()
    expect(scores(store, { rescore })).toBe('b11 c8 d4 a2 e1')
    expect(scores(store, { rescore: { query: rescore.query }, from: 1, size: 1 })).toBe('d9')
    expect(store.search({ query, rescore, size: 1 }).hits).toMatchObject({
      max_score: 11,
      total: { value: 5 },
    })
  })

  test.each([
    ['total', 'b13 c4 d2 a1 e0.5'],
    ['multiply', 'b30 c4 d2 a1 e0.5'],
    ['avg', 'b6.5 c4 d2 a1 e0.5'],
    ['max', 'b10 c4 d2 a1 e0.5'],
    ['min', 'c4 b3 d2 a1 e0.5'],
  ] as const)('score_mode %s combines the weighted scores', (score_mode, expected) => {
    const weighted = { rescore_query: dramas, query_weight: 0.5, rescore_query_weight: 2, score_mode }
    expect(scores(films(), { rescore: { window_size: 2, query: weighted } })).toBe(expected)
  })

  test('a lowered hit falls behind those beyond the window, and a tie goes by document', () => {
    const lowering = { rescore_query: { match_all: {} }, rescore_query_weight: -4 }
    expect(scores(films(), { rescore: { window_size: 2, query: lowering } })).toBe('c4 d4 a2 b2 e1')
  })

  test('each rescorer sees the order that the one before left', () => {
    expect(scores(films(), { rescore: [rescore, { ...rescore, window_size: 1 }], size: 2 })).toBe('b16 c8')
  })

  test('each index has its own window', () => {
    const store = films()
    load(store, 'shorts', FIELDS, { s: { kind: 'drama', stars: 2 } })
    expect(scores(store, { rescore, size: 3 })).toBe('b11 c8 s7')
  })

  test('scores the best hit of each group under collapse, and shows named queries', () => {
    const rescore_query = { constant_score: { ...dramas.constant_score, _name: 'drama' } }
    const { hits } = films().search({
      query,
      collapse: { field: 'kind' },
      rescore: { query: { rescore_query } },
    })
    expect(hits.hits).toMatchObject([
      { _id: 'b', _score: 11, matched_queries: ['drama'] },
      { _id: 'c' },
      { _id: 'e' },
    ])
  })

  test('allows a sort by score alone, in a point in time too', () => {
    const store = films()
    const pit = { id: store.openPointInTime({ index: 'films', keep_alive: '1m' }).id }
    expect(scores(store, { rescore, sort: '_score', size: 1 })).toBe('b11')
    expect(store.search({ query, rescore, sort: '_score', pit }).hits.hits[0]?.sort).toEqual([11, 1])
  })

  test.each<[JsonObject, string]>([
    [{ rescore, sort: 'stars' }, 'Cannot use [sort] option in conjunction with [rescore].'],
    [{ rescore, scroll: '1m' }, 'using [rescore] is not allowed in a scroll context'],
    [{ rescore, cursor: true }, '[cursor] cannot be used with [rescore]'],
    [{ rescore: { ...rescore, window_size: 10_001 } }, 'Rescore window [10001] is too large'],
    [{ rescore: { ...rescore, window_size: -1 } }, '[window_size] cannot be negative'],
    [{ rescore: { ...rescore, size: 1 } }, "rescore doesn't support [size]"],
    [{ rescore: { window_size: 1 } }, 'missing rescore type'],
    [{ rescore: { query: {} } }, 'rescore_query cannot be null'],
    [{ rescore: { query: { rescore_query: dramas, score_mode: 'sum' } } }, 'illegal score_mode [sum]'],
    [{ rescore: { learning_to_rank: {} } }, 'does not support the [learning_to_rank] rescorer'],
  ])('refuses %j', (params, reason) => {
    expect(failure(() => perform(films(), 'search', params)).message).toContain(reason)
  })
})

describe('terminate_after', () => {
  const query = { range: { stars: { gt: 1 } } }
  const sort = { stars: 'desc' } as const

  test('sorts and counts only the first matches', () => {
    const response = films().search({ query, sort, terminate_after: 2 })
    expect(ids(response)).toEqual(['b', 'a'])
    expect(response).toMatchObject({ terminated_early: true, hits: { total: { value: 2, relation: 'eq' } } })
  })

  test('terminated_early says whether a match was left out', () => {
    const store = films()
    expect(store.search({ query, terminate_after: 4 }).terminated_early).toBe(false)
    expect(store.search({ query, terminate_after: 0 })).not.toHaveProperty('terminated_early')
    expect(store.count({ query })).not.toHaveProperty('terminated_early')
    expect(store.count({ query, terminate_after: 3 })).toMatchObject({ count: 3, terminated_early: true })
  })

  test('counts after post_filter, and in each index', () => {
    const store = films()
    load(store, 'shorts', FIELDS, { s: { kind: 'drama', stars: 3 }, t: { kind: 'drama', stars: 9 } })
    expect(ids(store.search({ post_filter: { term: { kind: 'drama' } }, sort, terminate_after: 1 }))).toEqual(
      ['b', 's'],
    )
  })

  test('a total that the statistics give stays whole', () => {
    const store = films()
    expect(store.search({ terminate_after: 2 })).toMatchObject({
      terminated_early: true,
      hits: { total: { value: 5 }, hits: [{ _id: 'a' }, { _id: 'b' }] },
    })
    expect(store.search({ query: { term: { kind: 'drama' } }, terminate_after: 1, size: 0 })).toMatchObject({
      terminated_early: false,
      hits: { total: { value: 2 } },
    })
  })

  test('holds through all pages of a scan', () => {
    expect(Array.from(films().scan({ sort, size: 1, terminate_after: 3 }), (hit) => hit._id)).toEqual([
      'c',
      'b',
      'a',
    ])
  })
})
