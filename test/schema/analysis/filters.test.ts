import { describe, expect, it } from 'vitest'
import { open } from '../../../src/index.js'
import { chain, filtered, graphOf, offsetsOf, termsOf } from './support.js'

const script = (source: string) => ({ source })

describe('token filters', () => {
  it.each([
    [{ type: 'asciifolding', preserve_original: true }, 'é a', 'e@0 é@0 a@1'],
    ['apostrophe', "Türkiye'de", 'Türkiye@0'],
    ['cjk_width', 'Ａｶﾞ', 'Aガ@0'],
    [{ type: 'common_grams', common_words: ['the'] }, 'the red fox', 'the@0 the_red@0+2 red@1 fox@2'],
    [{ type: 'common_grams', common_words: ['the'], query_mode: true }, 'see the fox', 'see_the@0 the_fox@1'],
    [
      { type: 'condition', filter: ['uppercase'], script: script('token.term.length() > 2') },
      'a fox',
      'a@0 FOX@1',
    ],
    ['decimal_digit', '٣७𝟡', '379@0'],
    ['delimited_payload', 'a|1.5', 'a@0'],
    [
      { type: 'dictionary_decompounder', word_list: ['dampf', 'schiff'] },
      'dampfschiff',
      'dampfschiff@0 dampf@0 schiff@0',
    ],
    ['edge_ngram', 'ab cd', 'a@0 c@1'],
    [{ type: 'edge_ngram', min_gram: 2, max_gram: 3 }, 'a abcd', 'ab@1 abc@1'],
    [{ type: 'edge_ngram', side: 'back', preserve_original: true }, 'abc', 'c@0 bc@0 abc@0'],
    ['elision', "L'avion aujourd'hui", "avion@0 aujourd'hui@1"],
    ['fingerprint', 'b a b', 'a b@0'],
    [{ type: 'keep', keep_words: ['B'], keep_words_case: true }, 'a b', 'b@1'],
    [{ type: 'keep_types', types: ['word'], mode: 'exclude' }, 'a', ''],
    [{ type: 'length', min: 2, max: 3 }, 'a bb cccc dd', 'bb@1 dd@3'],
    [{ type: 'limit', max_token_count: 2 }, 'a b c', 'a@0 b@1'],
    [{ type: 'lowercase', language: 'turkish' }, 'ISI İL', 'ısı@0 il@1'],
    [{ type: 'lowercase', language: 'greek' }, 'ΜΆΪΟΣ', 'μαιοσ@0'],
    [
      { type: 'multiplexer', filters: ['lowercase', 'lowercase, porter_stem'] },
      'Going home',
      'Going@0 going@0 go@0 home@1',
    ],
    [
      { type: 'multiplexer', filters: ['stop', 'uppercase'], preserve_original: false },
      'the x',
      'THE@0 x@1 X@1',
    ],
    ['ngram', 'abc', 'a@0 ab@0 b@0 bc@0 c@0'],
    [{ type: 'pattern_capture', patterns: ['([a-z]+)', '(\\d+)'] }, 'a1b', 'a1b@0 a@0 1@0 b@0'],
    [{ type: 'pattern_replace', pattern: 'o', replacement: '0', all: false }, 'foo', 'f0o@0'],
    [{ type: 'predicate_token_filter', script: script('token.position != 1') }, 'a b c', 'a@0 c@2'],
    ['reverse', 'a😀b', 'b😀a@0'],
    ['shingle', 'a b c', 'a@0 a b@0+2 b@1 b c@1+2 c@2'],
    [{ type: 'shingle', output_unigrams: false, output_unigrams_if_no_shingles: true }, 'a', 'a@0'],
    [{ type: 'stop', remove_trailing: false }, 'the green a', 'green@1 a@2'],
    [{ type: 'truncate', length: 2 }, 'abc', 'ab@0'],
    ['unique', 'a b a c', 'a@0 b@1 c@3'],
  ])('%j on %j', (filter, text, expected) => {
    expect(graphOf(filtered(filter), text)).toBe(expected)
  })

  it('fills the place of a removed word in a shingle', () => {
    const analyzer = filtered('stop', { type: 'shingle', output_unigrams: false })
    expect(termsOf(analyzer, 'fox in box of')).toEqual(['fox _', '_ box', 'box _'])
  })

  it('keeps keywords from a stemmer', () => {
    const stems = (...filters) =>
      graphOf(filtered(...filters, 'porter_stem', 'remove_duplicates'), 'running mice')
    expect(stems({ type: 'keyword_marker', keywords: ['running'] })).toBe('running@0 mice@1')
    expect(stems({ type: 'keyword_marker', keywords_pattern: '.*ing' })).toBe('running@0 mice@1')
    expect(stems('keyword_repeat')).toBe('running@0 run@0 mice@1')
    expect(stems({ type: 'stemmer_override', rules: ['mice, mouses => mouse'] })).toBe('run@0 mouse@1')
  })

  it('gives the same min_hash signature to the same set of words', () => {
    const analyzer = filtered({ type: 'min_hash', bucket_count: 4 })
    expect(termsOf(analyzer, 'a b c')).toHaveLength(4)
    expect(termsOf(analyzer, 'a b c')).toEqual(termsOf(analyzer, 'c a b a'))
    expect(termsOf(analyzer, '%')[0]).toBe('餮끖탶躍绊᝙洩䭎')
  })

  it.each([
    [{ type: 'shingle', max_shingle_size: 6 }, '[index.max_shingle_diff]'],
    [{ type: 'stemmer', language: 'klingon' }, 'Invalid stemmer class specified: klingon'],
    [{ type: 'stemmer', language: 'galician' }, 'does not support the [galician] stemmer'],
    [{ type: 'synonym', synonyms_path: 'a.txt' }, 'does not support [synonyms_path]'],
    [{ type: 'condition', filter: ['trim'], script: script('token.nope') }, 'compile error'],
    [{ type: 'elision' }, 'requires [articles]'],
  ])('refuses %j', (filter, reason) => {
    expect(() => filtered(filter)).toThrow(reason)
  })

  it('refuses a filter that contains itself', () => {
    const filter = { loop: { type: 'multiplexer', filters: ['loop'] } }
    expect(() => chain({ tokenizer: 'keyword', filters: ['loop'] }, { filter })).toThrow(
      'no filter may contain itself',
    )
  })
})

describe('word delimiters', () => {
  it.each([
    [{}, "PowerShot-500's O'Neil's", 'Power@0 Shot@1 500@2 s@3 O@4 Neil@5'],
    [{ catenate_words: true }, 'wi-fi 4', 'wifi@0+2 wi@0 fi@1 4@2'],
    [{ catenate_all: true, preserve_original: true }, 'a-1 b', 'a-1@0+2 a1@0+2 a@0 1@1 b@2'],
    [{ split_on_case_change: false, split_on_numerics: false }, 'aB1-c', 'aB1@0 c@1'],
    [{ protected_words: ['c++'], type_table: ['# => ALPHA'] }, 'c++ c# d++', 'c++@0 c#@1 d@2'],
  ])('word_delimiter_graph with %j', (options, text, expected) => {
    expect(graphOf(filtered({ type: 'word_delimiter_graph', ...options }), text)).toBe(expected)
  })

  it('gives the parts their own offsets, unless told not to', () => {
    expect(offsetsOf(filtered('word_delimiter_graph'), 'wi-fi')).toBe('wi:0-2 fi:3-5')
    expect(offsetsOf(filtered({ type: 'word_delimiter_graph', adjust_offsets: false }), 'wi-fi')).toBe(
      'wi:0-5 fi:0-5',
    )
  })

  it('word_delimiter makes no graph', () => {
    expect(graphOf(filtered({ type: 'word_delimiter', catenate_words: true }), 'wi-fi - 4')).toBe(
      'wi@0 wifi@0 fi@1 4@2',
    )
  })
})

describe('synonyms', () => {
  const graph = (synonyms: string[], options = {}) => ({ type: 'synonym_graph', synonyms, ...options })
  const NEW_YORK = ['ny, new york']

  it.each([
    [[graph(NEW_YORK)], 'ny pizza', 'new@0 ny@0+2 york@1 pizza@2'],
    [[graph(NEW_YORK, { expand: false })], 'new york pizza', 'ny@0 pizza@1'],
    [[graph(['a => x y z, p q']), 'flatten_graph'], 'a b', 'x@0 p@0 y@1 q@1+2 z@2 b@3'],
    [[graph(['# note', 'a => x', 'a b => y', 'c\\,d => z'])], 'a b a c,d', 'y@0 x@1 z@2'],
    [[{ type: 'synonym', synonyms: NEW_YORK }], 'ny pizza', 'ny@0 new@0 pizza@1 york@1'],
    [['lowercase', 'porter_stem', graph(['Cars => Automobiles'])], 'CAR', 'automobil@0'],
    [['stop', graph(['the, a, x, y'], { lenient: true })], 'x', 'y@0 x@0'],
    [
      [graph(["s(100000001,1,'big',a,1,0).", "s(100000001,2,'large',a,1,0)."], { format: 'wordnet' })],
      'big',
      'large@0 big@0',
    ],
  ])('%j on %j', (filters, text, expected) => {
    expect(graphOf(filtered(...filters), text)).toBe(expected)
  })

  it.each([
    [
      ['stop', graph(['x, y', 'the => x'])],
      'line 2 (illegal_argument_exception: term: the was completely eliminated',
    ],
    [[graph(['a => b => c'])], 'more than one explicit mapping'],
    [['shingle', graph(NEW_YORK)], 'Token filter [shingle] cannot be used to parse synonyms'],
  ])('refuses %j', (filters, reason) => {
    expect(() => filtered(...filters)).toThrow(reason)
  })

  it('names a missing tokenizer before them, and does not blame the rules', () => {
    expect(() => chain({ tokenizer: 'icu_tokenizer', filters: [graph(NEW_YORK)] })).toThrow(
      'does not support the [icu_tokenizer]',
    )
  })

  it('finds a phrase by any of its wordings, and by no mixture of them', () => {
    const store = open()
    const analysis = {
      filter: { places: graph(['ny, new york, big apple']) },
      analyzer: { places: { tokenizer: 'standard', filter: ['lowercase', 'places'] } },
    }
    const t = { type: 'text', analyzer: 'standard', search_analyzer: 'places' }
    store.indices.create({ index: 'a', settings: { analysis }, mappings: { properties: { t } } })
    for (const text of ['NY pizza', 'New York pizza', 'new apple pizza', 'big apple, good pizza'])
      store.index({ index: 'a', id: text, document: { t: text } })
    const { hits } = store.search({
      index: 'a',
      query: { match_phrase: { t: 'big apple pizza' } },
      sort: '_doc',
    }).hits
    expect(hits.map(({ _id }) => _id)).toEqual(['NY pizza', 'New York pizza'])
    store.close()
  })
})
