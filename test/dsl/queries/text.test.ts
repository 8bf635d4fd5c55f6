import { describe, expect, it } from 'vitest'
import { fixture } from './fixture.js'

const { ids, scores, failure } = fixture(
  {
    title: { type: 'text', fields: { exact: { type: 'text', analyzer: 'whitespace' } } },
    body: { type: 'text', analyzer: 'stop' },
    city: { type: 'keyword' },
    year: { type: 'integer' },
    day: { type: 'date' },
    at: { type: 'geo_point' },
  },
  [
    {
      title: 'Quick brown fox',
      body: 'the fox of the north',
      city: 'New York',
      year: 1999,
      day: '2024-01-01T23:30:00Z',
    },
    { title: 'brown quick dog and quick fox', body: 'lazy dog', city: 'York', year: 2005, at: '1,1' },
    { title: ['lazy quick', 'brown dog'], body: 'fox north', year: 2020 },
    { title: 'a+b (sum)' },
  ],
)

describe('match', () => {
  it.each([
    [{ match: { title: 'FOX lazy' } }, 'abc'],
    [{ match: { title: { query: 'fox dog', operator: 'AND' } } }, 'b'],
    [{ match: { title: { query: 'fox dog lazy', minimum_should_match: '67%' } } }, 'bc'],
    [{ match: { title: { query: 'fox', minimum_should_match: 2 } } }, 'ab'],
    [{ match: { title: { query: 'Quick', analyzer: 'keyword' } } }, ''],
    [{ match: { body: 'the' } }, ''],
    [{ match: { body: { query: 'the', zero_terms_query: 'all' } } }, 'abcd'],
    [{ match: { city: 'New York' } }, 'a'],
    [{ match: { year: 2005 } }, 'b'],
    [{ match: { year: { query: 'soon', lenient: true } } }, ''],
    [{ match_phrase: { title: 'quick brown' } }, 'a'],
    [{ match_phrase: { title: { query: 'quick brown', slop: 2 } } }, 'ab'],
    [{ match_phrase: { title: { query: 'quick brown', slop: 100 } } }, 'abc'],
    [{ match_phrase: { body: 'a fox in the north' } }, 'a'],
    [{ multi_match: { query: 'lazy', fields: ['title', 'bo*'] } }, 'bc'],
    [{ multi_match: { query: 'fox north', fields: ['title', 'body'], type: 'phrase' } }, 'c'],
    [{ multi_match: { query: 'lazy fox', fields: ['title', 'body'], operator: 'and' } }, ''],
    [{ multi_match: { query: '1999' } }, 'a'],
    [{ multi_match: { query: 'lazy', fields: ['title', 'body'], type: 'best_fields' } }, 'bc'],
    [
      {
        match: {
          title: { query: 'fox dug', prefix_length: 1, max_expansions: 1, fuzzy_transpositions: false },
        },
      },
      'ab',
    ],
    [{ query_string: { query: 'title:"quick brown"', phrase_slop: 2 } }, 'ab'],
    [{ query_string: { query: 'title:"Quick brown"', quote_analyzer: 'whitespace' } }, ''],
    [{ multi_match: { query: 'York' } }, 'b'],
  ])('%j', (query, expected) => {
    expect(ids(query)).toBe(expected)
  })

  // The expected scores are Lucene's for the same documents, times Elasticsearch's factor of 2.2.
  it.each([
    [{ match: { title: 'quick fox' } }, { a: 1.1694221, b: 1.0054072, c: 0.35667494 }],
    [{ match: { title: 'fox fox' } }, { a: 1.5442266, b: 1.1508858 }],
    [{ match_phrase: { title: 'quick fox' } }, { b: 0.8715503 }],
    [{ match_phrase: { title: { query: 'quick fox', slop: 3 } } }, { a: 0.7829182, b: 0.8715503 }],
    [{ match_phrase: { title: { query: 'quick quick', slop: 2 } } }, { b: 0.2637596 }],
    [{ match: { city: 'York' } }, { b: Math.LN2 }],
    [
      { multi_match: { query: 'fox', fields: ['title^2', 'body'] } },
      { a: 1.5442266, b: 1.1508858, c: 0.4700036 },
    ],
    [
      { multi_match: { query: 'fox', fields: ['title^2', 'body'], type: 'most_fields' } },
      { a: 2.0142303, b: 1.1508858, c: 0.4700036 },
    ],
  ])('scores %j', (query, expected) => {
    const close = Object.entries(expected).map(([id, score]) => [id, expect.closeTo(score, 5)])
    expect(scores(query)).toEqual(Object.fromEntries(close))
  })

  it.each([
    [{ match: { title: {} } }, 'No text specified for text query'],
    [{ match: { title: { query: 'x', fuzziness: 3 } } }, 'Valid edit distances are [0, 1, 2] but was [3]'],
    [{ match: { title: { query: 'x', analyzer: 'nope' } } }, '[match] analyzer [nope] not found'],
    [{ match: { title: 'x '.repeat(5000) } }, 'maxClauseCount'],
    [{ match: { year: 'soon' } }, 'For input string: "soon"'],
    [{ match: { at: '1,1' } }, 'Field [at] of type [geo_point] does not support match queries'],
    [{ multi_match: { query: 'x', type: 'cross' } }, 'query type [cross]. unknown type'],
  ])('refusal %#', (query, expected) => {
    expect(failure(query)).toContain(expected)
  })
})

describe('query_string', () => {
  it.each<[string, string, object?]>([
    ['lazy', 'bc'],
    ['title:lazy', 'c'],
    ['bo\\*:lazy', 'b'],
    ['title:(fox dog)', 'abc'],
    ['title:(fox dog)', 'b', { default_operator: 'and' }],
    ['fox dog lazy', 'bc', { default_field: 'title', minimum_should_match: 2 }],
    ['fox AND dog OR lazy', 'b', { fields: ['title'] }],
    ['(fox && dog) || lazy', 'bc', { fields: ['title'] }],
    ['+brown -title:dog', 'a'],
    ['NOT brown', 'd'],
    ['the AND north', 'ac', { default_field: 'body' }],
    ['New York', 'a', { default_field: 'city' }],
    ['city:New York', 'b'],
    ['city:New\\ York', 'a'],
    ['"quick brown"', 'a'],
    ['"quick brown"~2', 'ab'],
    ['"Quick"', 'a', { fields: ['title'], quote_field_suffix: '.exact' }],
    ['title:LA*', 'c'],
    ['title:?OX', 'ab'],
    ['lazy-qu*', '', { default_field: 'title' }],
    ['lazy-qu*', 'c', { default_field: 'title', analyze_wildcard: true, default_operator: 'and' }],
    ['year:[1999 TO 2020}', 'ab'],
    ['year:{1999 TO *]', 'bc'],
    ['year:(>=2000 AND <2020)', 'b'],
    ['day:"2024-01-01"', 'a'],
    ['day:2024-01-02', 'a', { time_zone: '+01:00' }],
    ['_exists_:city AND NOT at:*', 'a'],
    ['_id:(a OR d)', 'ad'],
    ['year:soon', ''],
    ['a+b (sum', 'd', { escape: true }],
    ['*', 'abcd'],
    ['*:*', 'abcd'],
    ['*', 'ab', { fields: ['city'] }],
    [' ', ''],
  ])('%s finds %j', (query, expected, options) => {
    expect(ids({ query_string: { query, ...options } })).toBe(expected)
  })

  it('boosts terms, groups and fields', () => {
    expect(scores({ query_string: { query: 'year:1999^3 (year:2005 year:1999)^2' } })).toEqual({ a: 5, b: 2 })
    expect(scores({ query_string: { query: '2020', fields: ['year^4'] } })).toEqual({ c: 4 })
  })

  it.each<[string, string, object?]>([
    ['title:(fox', 'query_shard_exception: Failed to parse query [title:(fox]'],
    ['fox AND', 'Failed to parse query'],
    ['"fox', 'Failed to parse query'],
    ['*ox', 'Failed to parse query', { allow_leading_wildcard: false }],
    ['year:soon', 'For input string: "soon"', { default_field: 'title' }],
    ['fox~1.5', 'fuzziness needs to be one of 0.0, 1.0 or 2.0 but was 1.5'],
    ['/fo(/', 'unexpected end-of-string', { default_field: 'title' }],
    ['('.repeat(50_000), 'more than [30] levels'],
    ['+a '.repeat(5000), 'maxClauseCount'],
    [
      'a',
      'cannot use [fields] parameter in conjunction with [default_field]',
      { fields: ['a'], default_field: 'b' },
    ],
  ])('refusal %#', (query, expected, options) => {
    expect(failure({ query_string: { query, ...options } })).toContain(expected)
  })
})

describe('simple_query_string', () => {
  it.each<[string, string, object?]>([
    ['fox dog', 'abc'],
    ['fox + dog', 'b'],
    ['lazy | fox + dog', 'bc'],
    ['sum | (fox + dog)', 'bd'],
    ['fox -dog', 'abd'],
    ['fox -dog', 'a', { default_operator: 'and' }],
    ['"quick brown"', 'a'],
    ['"quick brown"~2', 'ab'],
    ['LA*', 'c'],
    ['LA*', '', { flags: 'OR|AND' }],
    [') "lazy ((', 'c'],
    ['*', 'abcd'],
    ['', ''],
  ])('%s finds %j', (query, expected, options) => {
    expect(ids({ simple_query_string: { query, fields: ['title'], ...options } })).toBe(expected)
  })

  it('refuses endless nesting', () => {
    expect(failure({ simple_query_string: { query: 'a + b | '.repeat(40) } })).toContain(
      'more than [30] levels',
    )
  })
})
