import { expect, test } from 'vitest'
import { failure, TestIndex, withField } from '../mapping/fixture.js'

const TEXTS = ['"red red fox"', '"red"', '"blue fox jumps high"']

const scores = (index: TestIndex, query = { match: { f: 'red' } }) =>
  index.hits({ query, sort: ['_doc'], track_scores: true }).map((hit) => Number(String(hit._score)))

/** BM25 as Elasticsearch scales it, for a term that two of three documents have. */
const bm25 = (frequency, length, average, k1 = 1.2, b = 0.75) =>
  expect.closeTo(
    ((k1 + 1) * Math.log(1.6) * frequency) / (frequency + k1 * (1 - b + (b * length) / average)),
    5,
  )

test.each([
  [{}, [bm25(2, 3, 8 / 3), bm25(1, 1, 8 / 3)]],
  [
    { term_vector: 'with_positions_offsets', index_options: 'offsets', index_prefixes: {} },
    [bm25(2, 3, 8 / 3), bm25(1, 1, 8 / 3)],
  ],
  [{ norms: false }, [bm25(2, 1, 8 / 3), bm25(1, 1, 8 / 3)]],
  [{ index_options: 'docs' }, [bm25(1, 2, 7 / 3), bm25(1, 1, 7 / 3)]],
  [{ similarity: 'boolean' }, [1, 1]],
  [{ type: 'match_only_text' }, [1, 1]],
])('text with %j scores as in Lucene', (parameters, expected) => {
  expect(scores(withField({ type: 'text', ...parameters }, ...TEXTS))).toEqual(expected)
})

const withSimilarity = (similarity, f = {}) =>
  new TestIndex({ properties: { f: { type: 'text', ...f } } }, { similarity }).add(
    ...TEXTS.map((text) => `{"f": ${text}}`),
  )

test('k1 and b come from a named similarity, or from the default one', () => {
  const tuned = { type: 'BM25', k1: 2, b: 0.25 }
  const expected = [bm25(2, 3, 8 / 3, 2, 0.25), bm25(1, 1, 8 / 3, 2, 0.25)]
  expect(scores(withSimilarity({ mine: tuned }, { similarity: 'mine' }))).toEqual(expected)
  expect(scores(withSimilarity({ default: tuned }))).toEqual(expected)
  expect(scores(withSimilarity({ default: tuned }, { similarity: 'BM25' }))[1]).toEqual(bm25(1, 1, 8 / 3))
})

test('another similarity is refused only where a score is needed', () => {
  const index = withSimilarity({ default: { type: 'LMDirichlet', mu: 100 } })
  expect(index.find({ bool: { filter: { match: { f: 'red' } } } })).toEqual([0, 1])
  expect(index.find({ match: { f: 'red' } })).toEqual([0, 1])
  expect(failure(() => scores(index))).toMatch(/sortlite does not support .*LMDirichlet/)
})

test('a phrase needs positions, and has an analyzer of its own', () => {
  const phrase = (text) => ({ match_phrase: { f: text } })
  const withoutPositions = withField({ type: 'text', index_options: 'freqs' }, ...TEXTS)
  expect(failure(() => withoutPositions.find(phrase('red fox')))).toContain('without position data')
  const index = withField(
    { type: 'text', search_analyzer: 'stop', search_quote_analyzer: 'standard' },
    '"the fox"',
    '"a fox"',
  )
  expect(index.find({ match: { f: { query: 'the fox', operator: 'and' } } })).toEqual([0, 1])
  expect(index.find(phrase('the fox'))).toEqual([0])
  expect(withField({ type: 'text', index_phrases: true }, ...TEXTS).find(phrase('fox jumps high'))).toEqual([
    2,
  ])
  expect(withField({ type: 'match_only_text' }, ...TEXTS).find(phrase('red fox'))).toEqual([0])
})

test('search_as_you_type fills fields of shingles and prefixes', () => {
  const index = withField({ type: 'search_as_you_type' }, ...TEXTS)
  expect(index.mapping().properties).toEqual({
    f: { type: 'search_as_you_type', doc_values: false, max_shingle_size: 3 },
  })
  expect(index.find({ match: { 'f._2gram': 'fox jumps red fox' } })).toEqual([0, 2])
  expect(index.find({ term: { 'f._3gram': 'blue fox jumps' } })).toEqual([2])
  expect(index.find({ term: { 'f._index_prefix': 'fox j' } })).toEqual([2])
  const typed = { query: 'fox ju', type: 'bool_prefix', fields: ['f', 'f._2gram', 'f._3gram'] }
  expect(index.hits({ query: { multi_match: typed } }).map((hit) => hit._id)).toEqual(['2', '0'])
})

test('split_queries_on_whitespace makes each word of a match a term', () => {
  const index = withField({ type: 'keyword', split_queries_on_whitespace: true }, '"a"', '"a b"', '"b"')
  expect(index.find({ match: { f: 'a b' } })).toEqual([0, 2])
})

test('a rank feature must be one positive number', () => {
  expect(withField({ type: 'rank_feature' }, '2.5', 'null').find({ exists: { field: 'f' } })).toEqual([0])
  expect(failure(() => withField({ type: 'rank_feature' }, '0'))).toContain('must be a positive normal float')
  expect(failure(() => withField({ type: 'rank_feature' }, '[1, 2]'))).toContain('multiple values')
  expect(failure(() => withField({ type: 'rank_features' }, '[{"a": 1}, {"a": 2}]'))).toContain(
    'multiple values',
  )
  expect(failure(() => withField({ type: 'rank_feature' }).hits({ sort: 'f' }))).toContain(
    'do not support sorting',
  )
})
