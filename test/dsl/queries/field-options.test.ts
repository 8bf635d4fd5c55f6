// How a field's analysis and its scoring parameters shape the text queries.
import { describe, expect, it } from 'vitest'
import { about, bm25 } from './bm25.js'
import { fixture } from './fixture.js'

describe('synonyms', () => {
  const { ids, scores, failure } = fixture(
    {
      text: { type: 'text', analyzer: 'standard', search_analyzer: 'graph' },
      other: { type: 'text', analyzer: 'standard', search_analyzer: 'graph' },
    },
    ['ny pizza', 'new york pizza', 'york is new pizza', 'tv telly', 'big tv', 'new york big pizza'].map(
      (text) => ({ text }),
    ),
    {
      analysis: {
        filter: { same: { type: 'synonym_graph', synonyms: ['ny, new york', 'tv, telly'] } },
        analyzer: {
          graph: { tokenizer: 'standard', filter: ['same'] },
          pairs: { tokenizer: 'standard', filter: ['shingle'] },
        },
      },
    },
  )

  it.each([
    [{ match: { text: 'ny' } }, 'abf'],
    [{ match: { text: { query: 'ny', auto_generate_synonyms_phrase_query: false } } }, 'abcf'],
    [{ match: { text: { query: 'new york big', operator: 'and' } } }, 'f'],
    [{ match: { text: { query: 'new york pizza', minimum_should_match: 2 } } }, 'abf'],
    [{ match_phrase: { text: 'ny pizza' } }, 'ab'],
    [{ match_phrase: { text: 'new york pizza' } }, 'ab'],
    [{ match_phrase: { text: { query: 'ny pizza', slop: 1 } } }, 'abf'],
    [{ match_phrase: { text: 'big telly' } }, 'e'],
    [{ match_phrase_prefix: { text: 'ny pi' } }, 'ab'],
    [{ match_bool_prefix: { text: { query: 'ny b', operator: 'and' } } }, 'f'],
    [{ query_string: { query: '"ny pizza" OR telly' } }, 'abde'],
    [{ multi_match: { query: 'ny big', type: 'cross_fields', operator: 'and' } }, 'f'],
    [{ combined_fields: { query: 'ny big', fields: ['text', 'other'], operator: 'and' } }, 'f'],
    [{ match: { text: { query: 'pizza york', analyzer: 'pairs', operator: 'and' } } }, 'bcf'],
  ])('%j', (query, expected) => expect(ids(query)).toBe(expected))

  it('score as one term, as common as the commonest of them', () => {
    const one = (freq: number) => bm25({ docs: 6, docFreqs: [2], averageLength: 17 / 6, length: 2, freq })
    expect(scores({ match: { text: 'telly' } })).toEqual(about({ d: one(2), e: one(1) }))
  })

  it('are refused where a sloppy phrase has too many ways to be said', () => {
    expect(failure({ match_phrase: { text: { query: 'ny '.repeat(30), slop: 1 } } })).toContain(
      'too_many_clauses',
    )
  })
})

describe('scoring parameters', () => {
  const properties = {
    tuned: { type: 'text', similarity: 'tuned' },
    flat: { type: 'text', similarity: 'boolean' },
    odd: { type: 'text', similarity: 'odd' },
    noNorms: { type: 'text', norms: false },
    docs: { type: 'text', index_options: 'docs' },
    matchOnly: { type: 'match_only_text' },
    quoted: {
      type: 'text',
      analyzer: 'standard',
      search_analyzer: 'stop',
      search_quote_analyzer: 'standard',
    },
    typed: { type: 'search_as_you_type' },
    pairs: { type: 'text', index_phrases: true },
    starts: { type: 'text', index_prefixes: {} },
  }
  const { ids, scores, failure } = fixture(
    { ...properties, tags: { type: 'keyword', norms: true } },
    ['the red red fox', 'red fog', 'a cat'].map((text) => ({
      ...Object.fromEntries(Object.keys(properties).map((name) => [name, text])),
      tags: text.split(' '),
    })),
    { similarity: { tuned: { type: 'BM25', k1: 0.5, b: 0.2 }, odd: { type: 'LMDirichlet' } } },
  )
  const red = (options) => bm25({ docs: 3, docFreqs: [2], averageLength: 8 / 3, ...options })

  it.each([
    ['tuned', { a: red({ freq: 2, length: 4, k1: 0.5, b: 0.2 }), b: red({ length: 2, k1: 0.5, b: 0.2 }) }],
    ['flat', { a: 1, b: 1 }],
    ['noNorms', { a: red({ freq: 2, length: 1 }), b: red({ length: 1 }) }],
    ['docs', { a: red({ length: 3, averageLength: 7 / 3 }), b: red({ length: 2, averageLength: 7 / 3 }) }],
    ['matchOnly', { a: 1, b: 1 }],
  ])('%s', (field, expected) => expect(scores({ match: { [field]: 'red' } })).toEqual(about(expected)))

  it('a phrase needs positions, and has a constant score in match_only_text', () => {
    expect(failure({ match_phrase: { docs: 'red fox' } })).toContain('was indexed without position data')
    expect(scores({ match_phrase: { matchOnly: 'red fox' } })).toEqual({ a: 1 })
  })

  it('what cannot be scored is refused only when a score is needed', () => {
    for (const [field, refusal] of [
      ['odd', '[LMDirichlet] similarity'],
      ['tags', 'scoring by [norms] on the field [tags]'],
    ]) {
      expect(failure({ term: { [field]: 'red' } })).toContain(refusal)
      expect(ids({ constant_score: { filter: { term: { [field]: 'red' } } } })).toBe('ab')
    }
  })

  it('a phrase is analyzed by search_quote_analyzer', () => {
    expect(ids({ match: { quoted: 'the' } })).toBe('')
    expect(ids({ match_phrase: { quoted: 'the red' } })).toBe('a')
  })

  it.each(['typed', 'pairs'])('an exact phrase in %s scores by its shingles', (field) => {
    expect(scores({ match_phrase: { [field]: 'red fog' } })).toEqual(
      about({ b: bm25({ docs: 3, docFreqs: [1], averageLength: 5 / 3, length: 1 }) }),
    )
    expect(ids({ match_phrase: { [field]: 'the red red fox' } })).toBe('a')
  })

  it('search_as_you_type rewards the words in their order', () => {
    const fields = ['typed', 'typed._2gram', 'typed._3gram']
    const word = (freq: number, length: number) => red({ freq, length })
    expect(scores({ multi_match: { query: 'red fox', type: 'bool_prefix', fields } })).toEqual(
      about({ a: word(2, 4) + 2, b: word(1, 2) }),
    )
  })

  it.each(['typed', 'starts'])('an indexed prefix in %s has no limit on its completions', (field) => {
    expect(ids({ match_phrase_prefix: { [field]: { query: 'red fo', max_expansions: 1 } } })).toBe('ab')
    expect(ids({ match_phrase_prefix: { [field]: { query: 'the red red fo', max_expansions: 1 } } })).toBe(
      'a',
    )
  })

  it('an indexed prefix is as common as its completions together', () => {
    expect(scores({ match_phrase_prefix: { starts: 'red fo' } })).toEqual(
      about({ a: red({ docFreqs: [2, 2], length: 4 }), b: red({ docFreqs: [2, 2], length: 2 }) }),
    )
  })
})

describe('index settings', () => {
  const { ids, failure } = fixture({ n: { type: 'long' } }, [{ n: 1 }], {
    'query_string.lenient': true,
    'query.parse.allow_unmapped_fields': false,
  })

  it('make a query string lenient, and forbid unmapped fields', () => {
    expect(ids({ query_string: { query: 'one OR 1', default_field: 'n' } })).toBe('a')
    expect(failure({ term: { m: 1 } })).toContain('No field mapping can be found for the field with name [m]')
  })
})
