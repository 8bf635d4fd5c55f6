import { describe, expect, it } from 'vitest'
import { about } from './bm25.js'
import { fixture } from './fixture.js'

const { store, ids, scores, failure } = fixture(
  {
    n: { type: 'long' },
    at: { type: 'date' },
    fine: { type: 'date_nanos' },
    spot: { type: 'geo_point' },
    rank: { type: 'rank_feature' },
    price: { type: 'rank_feature', positive_score_impact: false },
    topics: { type: 'rank_features' },
  },
  [
    {
      n: 2,
      at: '2030-01-02',
      fine: '2030-01-01T00:00:00.000000003Z',
      spot: '0,1',
      rank: 2,
      price: 4,
      topics: { tea: 1 },
    },
    { n: 5, at: ['2020-01-01', '2030-01-04'], spot: ['50,50', '0,3'], rank: 8, topics: { tea: 4, jam: 3 } },
    { n: 0 },
  ],
)

describe('a boost around a computed score', () => {
  const byN = (options: object) => ({ function_score: { field_value_factor: { field: 'n' }, ...options } })
  const around = (query: object) => ({ bool: { must: { dis_max: { queries: [query] } }, boost: 3 } })
  const script = (options: object) => ({
    script_score: { query: { match_all: {} }, script: "_score + doc['n'].value", ...options },
  })

  it.each([
    [byN({ boost_mode: 'multiply' }), { a: 6, b: 15, c: 0 }],
    [byN({ boost_mode: 'replace' }), { a: 2, b: 5, c: 0 }],
    [byN({ boost_mode: 'sum' }), { a: 5, b: 8, c: 3 }],
    [byN({ boost_mode: 'sum', min_score: 5 }), { a: 5, b: 8 }],
    [script({}), { a: 9, b: 18, c: 3 }],
    [script({ min_score: 9 }), { a: 9, b: 18 }],
    [{ constant_score: { filter: byN({ boost_mode: 'replace' }) } }, { a: 3, b: 3, c: 3 }],
  ])('%j', (query, expected) => expect(scores(around(query))).toEqual(expected))

  it.each([
    [{ script_score: { script: '0.0 / 0.0' } }, 'NaN'],
    [{ field_value_factor: { field: 'n', factor: -1, modifier: 'sqrt' } }, 'NaN'],
    [{ max_boost: -1, weight: 1 }, '-1.0'],
  ])('a score that is no positive number is a 400: %j', (function_score, score) => {
    expect(failure({ function_score })).toContain(
      `illegal_argument_exception: function score query returned an invalid score: ${score}`,
    )
    expect(() => store.search({ query: { function_score } })).toThrow(
      expect.objectContaining({ status: 400 }),
    )
  })
})

describe('pinned', () => {
  const order = (pinned: object) =>
    store
      .search({ query: { pinned } })
      .hits.hits.map((hit) => hit._id)
      .join('')

  it('puts its documents first, whether or not they match', () => {
    const organic = { range: { n: { gt: 0 } } }
    expect(order({ ids: ['c', 'gone', 'b'], organic })).toBe('cba')
    expect(
      order({
        docs: [
          { _index: 'other', _id: 'c' },
          { _index: 'test', _id: 'b' },
        ],
        organic,
      }),
    ).toBe('ba')
    expect(scores({ pinned: { ids: ['c', 'b'], organic } })).toEqual({
      c: 1.7014124e38,
      b: 1.7014122e38,
      a: 1,
    })
  })

  it('stays first under a boost that makes its score infinite', () => {
    expect(scores({ pinned: { ids: ['c'], organic: { term: { n: 2 } }, boost: 3 } })).toEqual({
      c: Number.POSITIVE_INFINITY,
      a: 3,
    })
  })

  it('stays ahead of any computed score', () => {
    expect(
      order({ ids: ['c'], organic: { function_score: { query: { term: { n: 2 } }, weight: 3e38 } } }),
    ).toBe('ca')
  })
})

it('distance_feature halves the score at the pivot, by the nearest value', () => {
  const near = (field: string, origin: unknown, pivot: string) =>
    scores({ distance_feature: { field, origin, pivot, boost: 2 } })
  expect(near('at', '2030-01-01', '1d')).toEqual({ a: 1, b: 0.5 })
  expect(near('fine', '2030-01-01', '1nanos')).toEqual({ a: 0.5 })
  expect(near('spot', [0, 0], '111.19508km')).toEqual(about({ a: 1, b: 0.5 }))
  expect(near('unmapped', 'now', '1d')).toEqual({})
})

it.each([
  [{ field: 'rank' }, { a: 2 / 6, b: 8 / 12 }],
  [
    { field: 'rank', saturation: { pivot: 8 }, boost: 2 },
    { a: 0.4, b: 1 },
  ],
  [
    { field: 'rank', log: { scaling_factor: 2 } },
    { a: Math.log(4), b: Math.log(10) },
  ],
  [
    { field: 'rank', sigmoid: { pivot: 2, exponent: 2 } },
    { a: 0.5, b: 64 / 68 },
  ],
  [{ field: 'price', linear: {} }, { a: 0.25 }],
  [{ field: 'topics.tea' }, { a: 1 / 3, b: 4 / 6 }],
  [{ field: 'topics.jam', linear: {} }, { b: 3 }],
  [{ field: 'topics.none' }, {}],
])('rank_feature %j', (rank_feature, expected) => expect(scores({ rank_feature })).toEqual(about(expected)))

it('geo_polygon finds the points inside, also in a hollow shape', () => {
  const within = (...points: string[]) => ids({ geo_polygon: { spot: { points } } })
  expect(within('-1,0', '-1,4', '1,4', '1,0', '-1,0')).toBe('ab')
  expect(within('-1,0', '-1,4', '1,4', '1,2', '-0.5,1', '1,0')).toBe('b')
})

it.each([
  [{ pinned: { ids: ['a'] } }, 'Required [organic]'],
  [{ pinned: { organic: { match_all: {} } } }, 'ids and docs cannot both be null'],
  [
    { pinned: { organic: { match_all: {} }, ids: Array.from({ length: 101 }, String) } },
    'Max of 100 ids exceeded',
  ],
  [{ distance_feature: { field: 'n', origin: 1, pivot: '1d' } }, 'Illegal data type of [long]'],
  [{ distance_feature: { field: 'at', origin: 'now' } }, 'Required [pivot]'],
  [{ rank_feature: { field: 'n' } }, 'only works on [rank_feature] fields'],
  [{ rank_feature: { field: 'rank', linear: {}, saturation: {} } }, 'Can only specify one of'],
  [{ rank_feature: { field: 'price', log: { scaling_factor: 1 } } }, 'negative score impact'],
  [{ geo_polygon: { spot: { points: ['0,0', '1,1', '0,0'] } } }, 'too few points'],
  [{ geo_polygon: { spot: { points: ['0,0', '1,1', '91,0'] } } }, 'illegal latitude value [91.0]'],
])('refusal %#', (query, expected) => expect(failure(query)).toContain(expected))
