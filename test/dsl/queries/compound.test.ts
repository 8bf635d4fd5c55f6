import { describe, expect, it } from 'vitest'
import { fixture } from './fixture.js'

const { ids, scores, failure } = fixture(
  {
    n: { type: 'integer' },
    parts: { type: 'nested', properties: { size: { type: 'integer' }, color: { type: 'keyword' } } },
  },
  [
    {
      n: [1],
      parts: [
        { size: 1, color: 'red' },
        { size: 5, color: 'blue' },
      ],
    },
    { n: [1, 2], parts: [{ size: 5, color: 'red' }] },
    { n: [1, 2, 3] },
    { n: [1, 2, 3, 4] },
    {},
  ],
)

const has = (value: number, boost = 1): object => ({ term: { n: { value, boost } } })
const FOUR = [has(1), has(2), has(3), has(4)]

describe('bool', () => {
  it.each([
    [{}, { a: 1, b: 1, c: 1, d: 1, e: 1 }],
    [{ must_not: has(2) }, { a: 0, e: 0 }],
    [{ must_not: has(2), adjust_pure_negative: false }, {}],
    [{ filter: has(4) }, { d: 0 }],
    [{ filter: has(2), must_not: has(2) }, {}],
    [{ filter: has(2), must_not: has(3) }, { b: 0 }],
    [{ filter: { match_all: {} }, must_not: has(1) }, { e: 0 }],
    [
      { must: [has(3), has(2, 2)], boost: 2 },
      { c: 6, d: 6 },
    ],
    [{ should: [has(3), has(4)] }, { c: 1, d: 2 }],
    [
      { filter: has(3), should: has(4) },
      { c: 0, d: 1 },
    ],
    [{ filter: has(3), should: has(4), minimum_should_match: 1 }, { d: 1 }],
    [{ should: { match_none: {} }, must_not: has(1) }, {}],
    [{ must: has(1), minimum_should_match: 1 }, {}],
  ])('%j', (bool, expected) => {
    expect(scores({ bool })).toEqual(expected)
    expect(ids({ bool })).toBe(Object.keys(expected).join(''))
  })

  it.each([
    [0, 'abcd'],
    [2, 'bcd'],
    ['-1', 'cd'],
    ['74%', 'bcd'],
    ['-49%', 'cd'],
    ['4<50%', 'd'],
    ['3 < 50%', 'bcd'],
    ['1<-3 3<-1', 'cd'],
    [5, ''],
  ])('minimum_should_match %j', (minimum_should_match, expected) => {
    const query = { bool: { should: FOUR, minimum_should_match } }
    expect(ids(query)).toBe(expected)
    expect(ids({ bool: { filter: query } })).toBe(expected)
  })

  it('takes 1,024 clauses of any kind', () => {
    const many = Array.from({ length: 1024 }, (_, at) => ({ range: { n: { gte: 4 - at } } }))
    expect(scores({ bool: { must: many } })).toEqual({ d: 1024 })
    expect(scores({ bool: { should: many, minimum_should_match: -1 } })).toEqual({ c: 1023, d: 1024 })
    expect(ids({ bool: { must_not: many } })).toBe('e')
  })

  it('refuses too many clauses and too many levels', () => {
    expect(failure({ bool: { should: Array(4097).fill(has(1)) } })).toContain('maxClauseCount is set to 4096')
    const nest = (levels: number): object =>
      levels === 1 ? has(4) : { bool: { must: [has(1), nest(levels - 1)] } }
    expect(scores(nest(30))).toEqual({ d: 30 })
    expect(failure(nest(31))).toContain('max_nested_depth')
  })

  it('names the member with the mistake, but lets a refusal through', () => {
    expect(failure({ bool: { must: { x: {} } } })).toMatch(
      /^parsing_exception: unknown query.*failed to parse field \[must\]/,
    )
    expect(failure({ bool: { musts: [] } })).toContain('[bool] unknown field [musts]')
    expect(failure({ bool: { must: { span_term: {} } } })).toMatch(
      /^illegal_argument_exception: sortlite does not/,
    )
  })
})

it('constant_score, dis_max and boosting', () => {
  expect(scores({ constant_score: { filter: has(4, 9), boost: 1.5 } })).toEqual({ d: 1.5 })
  expect(scores({ dis_max: { queries: [has(3, 2), has(4, 4)], tie_breaker: 0.5 } })).toEqual({ c: 2, d: 5 })
  expect(scores({ boosting: { positive: has(3, 2), negative: has(4), negative_boost: 0.25 } })).toEqual({
    c: 2,
    d: 0.5,
  })
})

describe('nested', () => {
  const red = { term: { 'parts.color': 'red' } }

  it('matches one object at a time, and only inside a nested query', () => {
    const query = { bool: { must: [red, { term: { 'parts.size': 5 } }] } }
    expect(ids({ nested: { path: 'parts', query } })).toBe('b')
    expect(ids({ nested: { path: 'parts', query: { bool: { must_not: red } } } })).toBe('a')
    expect(ids({ nested: { path: 'parts', query: has(1) } })).toBe('')
    expect(ids(red)).toBe('')
  })

  it.each([
    ['avg', 3],
    ['max', 5],
    ['min', 1],
    ['sum', 6],
    ['none', 0],
  ])('score_mode %s', (score_mode, expected) => {
    const query = { function_score: { field_value_factor: { field: 'parts.size' } } }
    expect(scores({ nested: { path: 'parts', query, score_mode } }).a).toBe(expected)
  })

  it('needs a nested path unless told to ignore it', () => {
    expect(failure({ nested: { path: 'n', query: red } })).toContain(
      'failed to find nested object under path [n]',
    )
    expect(ids({ nested: { path: 'n', query: red, ignore_unmapped: true } })).toBe('')
  })
})
