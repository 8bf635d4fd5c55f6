import { describe, expect, it } from 'vitest'
import { fixture } from './fixture.js'

const { ids, scores, failure } = fixture(
  { n: { type: 'long' }, big: { type: 'unsigned_long' }, day: { type: 'date' }, at: { type: 'geo_point' } },
  [{ n: 9, big: 7, day: '2024-01-11', at: '1,0' }, { n: [4, 100], day: '2024-01-01', at: '0,0' }, {}],
)

const A = { ids: { values: ['a'], boost: 2 } }
const scoreOfA = (options: object): number | undefined =>
  scores({ function_score: { query: A, ...options } }).a

describe('function_score', () => {
  const functions = [
    { filter: { match_none: {} }, weight: 50 },
    { filter: { exists: { field: 'n' } }, weight: 3 },
    { field_value_factor: { field: 'n' }, weight: 2 },
  ]

  it.each(Object.entries({ multiply: 54, sum: 21, avg: 4.2, first: 3, max: 18, min: 3 }))(
    'score_mode %s',
    (score_mode, score) => {
      expect(scoreOfA({ functions, score_mode, boost_mode: 'replace' })).toBe(score)
    },
  )

  it.each(Object.entries({ multiply: 10, replace: 5, sum: 7, avg: 3.5, max: 5, min: 2 }))(
    'boost_mode %s',
    (boost_mode, score) => {
      expect(scoreOfA({ weight: 5, boost_mode })).toBe(score)
    },
  )

  it('has the oddities of Elasticsearch', () => {
    expect(scoreOfA({ functions: functions.slice(0, 1), boost_mode: 'sum' })).toBe(3)
    expect(scoreOfA({ functions: [{ weight: 5 }], score_mode: 'avg' })).toBe(10)
    expect(scoreOfA({ weight: 5, boost: 10, boost_mode: 'sum' })).toBe(25)
  })

  it('caps the functions, and drops low scores even in a filter', () => {
    expect(scoreOfA({ weight: 5, max_boost: 3 })).toBe(6)
    const query = { function_score: { field_value_factor: { field: 'n', missing: 0 }, min_score: 4 } }
    expect(ids(query)).toBe('ab')
    expect(ids({ bool: { must_not: query } })).toBe('c')
  })

  it('field_value_factor', () => {
    const factor = (options: object): object => ({
      function_score: { field_value_factor: { field: 'n', ...options } },
    })
    expect(scores(factor({ modifier: 'sqrt', factor: 4, missing: 1 }))).toEqual({ a: 6, b: 4, c: 2 })
    expect(scores(factor({ modifier: 'log1p', missing: 0 })).a).toBe(1)
    expect(scores(factor({ field: 'big', missing: 0 })).a).toBe(7)
    expect(failure(factor({}))).toContain('Missing value for field [n]')
    expect(failure(factor({ missing: -1 }))).toContain('must not produce negative scores')
  })

  it.each(Object.entries({ gauss: 0.0625, exp: 0.25, linear: 0 }))('%s decay', (curve, atTwiceTheScale) => {
    const decay = (options: object): Record<string, number> =>
      scores({ function_score: { [curve]: options } })
    expect(decay({ n: { origin: 0, scale: 4, offset: 1 } })).toMatchObject({ a: atTwiceTheScale, c: 1 })
    expect(decay({ n: { origin: 0, scale: 100, decay: 0.25 }, multi_value_mode: 'max' }).b).toBe(0.25)
    expect(decay({ day: { origin: '2024-01-01', scale: '10d' } })).toEqual({ a: 0.5, b: 1, c: 1 })
    expect(decay({ at: { origin: '0,0', scale: '111.195km' } }).a).toBeCloseTo(0.5, 5)
  })

  it('random_score repeats for a seed', () => {
    const draw = (random_score: object): Record<string, number> =>
      scores({ function_score: { random_score } })
    expect(draw({ seed: 1, field: '_seq_no' })).toEqual(draw({ seed: 1, field: '_seq_no' }))
    expect(draw({ seed: 1, field: '_seq_no' })).not.toEqual(draw({ seed: 2, field: '_seq_no' }))
    for (const options of [{}, { seed: 'x' }, { seed: 1, field: 'n' }]) {
      const drawn = new Set(Object.values(draw(options)).filter((score) => score >= 0 && score < 1))
      expect(drawn.size).toBe(3)
    }
  })

  it.each([
    [{ weight: 1, functions: [] }, 'you can either define [functions] array or a single function'],
    [{ functions: [{}] }, 'an entry in functions list is missing a function'],
    [{ score_mode: 'most' }, 'No enum constant'],
    [{ gauss: { nowhere: { origin: 0, scale: 1 } } }, 'unknown field [nowhere]'],
    [{ gauss: { n: { scale: 1 } } }, 'both [scale] and [origin] must be set'],
    [{ exp: { n: { origin: 0, scale: 1, decay: 1 } } }, 'decay must be in the range'],
    [{ script_score: { script: '-1' } }, 'must not produce negative scores, but got: [-1.0]'],
  ])('refuses %j', (function_score, expected) => {
    expect(failure({ function_score })).toContain(expected)
  })
})

describe('scripts', () => {
  it('filter', () => {
    expect(ids({ script: { script: { source: "doc['n'].size() > params.k", params: { k: 1 } } } })).toBe('b')
  })

  it('score', () => {
    const script = "_score + doc['n'].value"
    expect(scoreOfA({ script_score: { script } })).toBe(22)
    expect(scores({ script_score: { query: A, script, boost: 2 } })).toEqual({ a: 22 })
    expect(ids({ script_score: { query: { exists: { field: 'n' } }, script, min_score: 6 } })).toBe('a')
    expect(failure({ script_score: { query: A, script: '-2' } })).toContain(
      'returned an invalid score [-2.0]',
    )
  })
})
