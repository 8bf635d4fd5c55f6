import { describe, expect, it } from 'vitest'
import { about, bm25 } from './bm25.js'
import { fixture } from './fixture.js'

const { ids, scores, failure } = fixture(
  {
    title: { type: 'text' },
    body: { type: 'text' },
    tag: { type: 'keyword', normalizer: 'lowercase' },
    code: { type: 'keyword', index: false },
    plain: { type: 'text', analyzer: 'whitespace' },
    need: { type: 'long' },
  },
  [
    { title: 'quick fox', body: 'brown dog', tag: ['Red', 'blue'], code: 'AB-12', need: 2 },
    { title: 'quack box', body: 'quick quick brown', tag: 'red', code: 'ab-7', need: 1 },
    { title: 'quick foxes', body: 'fox', tag: ['green', 'blue'], code: 'cd-012', need: 2 },
    { title: 'qiuck brown', tag: 'blue' },
  ],
)

const inTitle = (docFreq: number): number =>
  bm25({ docs: 4, docFreqs: [docFreq], averageLength: 2, length: 2 })

describe('fuzzy words', () => {
  it.each([
    [{ fuzzy: { title: 'quick' } }, 'abcd'],
    [{ fuzzy: { title: { value: 'quick', transpositions: false } } }, 'abc'],
    [{ fuzzy: { title: { value: 'quick', prefix_length: 2 } } }, 'abc'],
    [{ fuzzy: { title: { value: 'quick', max_expansions: 2 } } }, 'acd'],
    [{ fuzzy: { title: { value: 'fox', prefix_length: 9, fuzziness: 2 } } }, 'ac'],
    [{ fuzzy: { title: 'fx' } }, ''],
    [{ fuzzy: { title: { value: 'fx', fuzziness: 'auto:2,9' } } }, 'a'],
    [{ fuzzy: { tag: 'RAD' } }, 'ab'],
    [{ fuzzy: { code: 'ab-8' } }, 'b'],
    [{ match: { title: { query: 'Quik fax', fuzziness: 'AUTO', operator: 'and' } } }, 'a'],
    [{ match: { title: { query: 'fox', fuzziness: 1, minimum_should_match: 2 } } }, 'ab'],
    [{ multi_match: { query: 'fax', fuzziness: '1' } }, 'ac'],
    [{ match_bool_prefix: { title: { query: 'quick bo', fuzziness: 1, operator: 'and' } } }, 'b'],
    [{ query_string: { query: 'FAX~ AND title:quik~1' } }, 'ac'],
    [{ query_string: { query: 'title:fax', fuzziness: 2 } }, ''],
    [{ query_string: { query: 'title:fax~', fuzziness: 2 } }, 'ab'],
    [{ simple_query_string: { query: 'fax~1 +brwn~9', fields: ['title', 'body'] } }, 'a'],
  ])('%j', (query, expected) => expect(ids(query)).toBe(expected))

  it('share the highest document frequency, and lose a share of the score for each edit', () => {
    const whole = inTitle(2)
    expect(scores({ fuzzy: { title: 'quick' } })).toEqual(
      about({ a: whole, b: 0.8 * whole, c: whole, d: 0.8 * whole }),
    )
  })

  it.each([
    ['constant_score', { a: 1, b: 1, c: 1, d: 1 }],
    ['top_terms_boost_3', { a: 1, b: 0.8, c: 1, d: 0.8 }],
    ['top_terms_2', { a: inTitle(2), c: inTitle(2), d: 0.8 * inTitle(1) }],
    ['scoring_boolean', { a: inTitle(2), b: 0.8 * inTitle(1), c: inTitle(2), d: 0.8 * inTitle(1) }],
  ])('under rewrite: %s', (rewrite, expected) => {
    expect(scores({ fuzzy: { title: { value: 'quick', rewrite } } })).toEqual(about(expected))
  })

  it('rewrite chooses and scores the terms of a prefix too', () => {
    expect(scores({ prefix: { title: { value: 'qu', rewrite: 'top_terms_1' } } })).toEqual(
      about({ b: inTitle(1) }),
    )
  })
})

describe('the last word as a prefix', () => {
  it.each([
    [{ match_phrase_prefix: { title: 'Quick f' } }, 'ac'],
    [{ match_phrase_prefix: { title: { query: 'quick f', max_expansions: 1 } } }, 'a'],
    [{ match_phrase_prefix: { title: { query: 'fox qu', slop: 2 } } }, 'a'],
    [{ match_phrase_prefix: { title: 'quick z' } }, ''],
    [{ match_phrase_prefix: { title: 'b' } }, 'bd'],
    [{ match_bool_prefix: { title: { query: 'fox qu', operator: 'and' } } }, 'a'],
    [{ match_bool_prefix: { title: 'qu ' } }, ''],
    [{ match_bool_prefix: { tag: 'GR' } }, 'c'],
    [{ match_bool_prefix: { need: '1' } }, 'b'],
    [{ multi_match: { query: 'quick br', type: 'phrase_prefix', fields: ['title', 'body'] } }, 'b'],
    [{ multi_match: { query: 'brown d', type: 'bool_prefix', operator: 'and' } }, 'a'],
    [{ query_string: { query: 'quick fo', type: 'phrase_prefix', default_field: 'title' } }, 'ac'],
  ])('%j', (query, expected) => expect(ids(query)).toBe(expected))

  it('adds up the rarity of all completions in a phrase, and scores 1 among words', () => {
    const phrase = bm25({ docs: 4, docFreqs: [2, 1, 1], averageLength: 2, length: 2 })
    expect(scores({ match_phrase_prefix: { title: 'quick f' } })).toEqual(about({ a: phrase, c: phrase }))
    expect(scores({ match_bool_prefix: { title: 'quack f' } })).toEqual(about({ a: 1, b: inTitle(1), c: 1 }))
  })
})

describe('a prefix with many completions', () => {
  const many = fixture(
    { text: { type: 'text' } },
    Array.from({ length: 20 }, (_, at) => ({ text: at === 3 ? 'w3 go' : `go w${at} go` })),
  )

  it('is found in a phrase', () => {
    expect(many.ids({ match_phrase_prefix: { text: 'go w' } })).toBe('abcefghijklmnopqrst')
  })
})

describe('words across fields', () => {
  const fields = ['title', 'body']

  it('cross_fields and combined_fields find each word in any field', () => {
    const query = { query: 'fox dog', fields, operator: 'and' }
    expect(ids({ multi_match: query })).toBe('')
    expect(ids({ multi_match: { ...query, type: 'cross_fields' } })).toBe('a')
    expect(ids({ combined_fields: query })).toBe('a')
  })

  it('cross_fields keeps apart the fields whose analyzers differ', () => {
    const query = { type: 'cross_fields', query: 'fox red', fields: ['title', 'tag'] }
    expect(ids({ multi_match: { ...query, operator: 'and' } })).toBe('')
    expect(ids({ multi_match: { ...query, operator: 'and', analyzer: 'standard' } })).toBe('a')
  })

  it('cross_fields counts a word as just more common where it is rarer', () => {
    const inBody = bm25({ docs: 3, docFreqs: [3], averageLength: 2, length: 3, freq: 2 })
    expect(scores({ multi_match: { query: 'quick', fields, type: 'cross_fields' } })).toEqual(
      about({ a: inTitle(2), b: inBody, c: inTitle(2) }),
    )
  })

  it('combined_fields weighs frequencies and lengths', () => {
    const pooled = (freq: number, length: number) =>
      bm25({ docs: 4, docFreqs: [2], averageLength: 7.5, length, freq })
    expect(scores({ combined_fields: { query: 'quick', fields: ['title^3', 'body'] } })).toEqual(
      about({ a: pooled(3, 8), b: pooled(2, 9), c: pooled(3, 7) }),
    )
  })
})

describe('regexp', () => {
  it.each([
    ['[a-z]{2}-\\d+', {}, 'bc'],
    ['ab-.*', { case_insensitive: true }, 'ab'],
    ['[a-b]+-.*', { case_insensitive: true }, 'b'],
    ['ab', {}, ''],
    ['..-<7-12>', {}, 'abc'],
    ['..-<07-12>', {}, 'a'],
    ['~(ab@)&.{5}', {}, 'a'],
    ['#|"cd-012"', {}, 'c'],
    ['ab@', { flags: 'INTERVAL|COMPLEMENT' }, ''],
    ['ab@', { flags: 'anystring' }, 'b'],
  ])('%s %j', (value, options, expected) => {
    expect(ids({ regexp: { code: { value, ...options } } })).toBe(expected)
  })

  it('matches tokens, and stands between slashes in a query string', () => {
    expect(scores({ regexp: { title: '.ox' } })).toEqual({ a: 1, b: 1 })
    expect(ids({ query_string: { query: 'title:/fox(es)?/ -tag:/GR.*/' } })).toBe('a')
  })

  it('never backtracks', () => {
    expect(ids({ regexp: { code: `${'(.*)*'.repeat(40)}x` } })).toBe('')
  })
})

describe('terms_set', () => {
  const set = (options: object) => ({ terms_set: { tag: { terms: ['red', 'blue'], ...options } } })

  it.each([
    [{ minimum_should_match_field: 'need' }, 'ab'],
    [{ minimum_should_match_script: { source: 'params.num_terms' } }, 'a'],
    [{ minimum_should_match_script: { source: '0' } }, 'abcd'],
    [{ minimum_should_match: '100%' }, 'a'],
  ])('%j', (options, expected) => expect(ids(set(options))).toBe(expected))

  it('scores as its terms do', () => {
    const { a, b } = scores({ bool: { should: [{ term: { tag: 'red' } }, { term: { tag: 'blue' } }] } })
    expect(scores(set({ minimum_should_match_field: 'need' }))).toEqual({ a, b })
  })
})

it('bool takes mustNot for must_not', () => {
  expect(ids({ bool: { mustNot: { term: { tag: 'red' } }, must_not: { term: { tag: 'green' } } } })).toBe('d')
})

it.each([
  [{ fuzzy: { need: '1' } }, 'Can only use fuzzy queries on keyword and text fields - not on [need]'],
  [{ fuzzy: { title: { value: 'a', fuzziness: 'some' } } }, 'fuzziness cannot be [some].'],
  [{ fuzzy: { title: { value: 'a', fuzziness: 'AUTO:5,2' } } }, 'fuzziness wrongly configured'],
  [{ fuzzy: { title: { value: 'a', max_expansions: 0 } } }, 'maxExpansions must be positive'],
  [{ match: { title: { query: 'a', prefix_length: -1 } } }, 'requires prefix length to be non-negative'],
  [{ match: { title: { query: 'fox '.repeat(3000), fuzziness: 1 } } }, 'maxClauseCount is set to 4096'],
  [
    { multi_match: { query: 'a', type: 'cross_fields', fuzziness: 1 } },
    'Fuzziness not allowed for type [cross_fields]',
  ],
  [
    { multi_match: { query: 'a', type: 'bool_prefix', slop: 1 } },
    '[slop] not allowed for type [bool_prefix]',
  ],
  [{ match_phrase_prefix: { tag: 'r' } }, 'Can only use phrase prefix queries on text fields - not on [tag]'],
  [
    { combined_fields: { query: 'a', fields: ['title', 'tag'] } },
    'Field [tag] of type [keyword] does not support',
  ],
  [{ combined_fields: { query: 'a', fields: ['title', 'plain'] } }, 'must have the same search analyzer'],
  [{ combined_fields: { query: 'a', fields: ['title^0.5'] } }, 'requires field boosts to be >= 1.0'],
  [{ regexp: { need: '1' } }, 'Can only use regexp queries on keyword and text fields - not on [need]'],
  [{ regexp: { tag: '[a' } }, "expected ']' at position 2"],
  [{ regexp: { tag: { value: 'a', flags: 'LAZY' } } }, 'Unknown regexp flag [LAZY]'],
  [{ regexp: { tag: 'a'.repeat(1001) } }, 'The length of regex [1001] used in the Regexp Query request'],
  [{ regexp: { tag: '[ab]*a[ab]{30}' } }, 'would require more than 10000 effort'],
  [{ regexp: { tag: { value: '[ab]*a[ab]{30}', max_determinized_states: 1e9 } } }, 'more than 2000000 steps'],
  [{ regexp: { tag: '('.repeat(900) } }, 'more than [200] levels'],
  [{ terms_set: { tag: { terms: ['a'] } } }, 'No minimum should match has been specified'],
  [
    { terms_set: { tag: { terms: ['a'], minimum_should_match_field: 'x' } } },
    'failed to find minimum_should_match field',
  ],
])('refusal %#', (query, expected) => expect(failure(query)).toContain(expected))
