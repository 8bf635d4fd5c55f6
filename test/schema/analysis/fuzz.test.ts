import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { SortliteError } from '../../../src/common/errors.js'
import { FILTERS } from '../../../src/schema/analysis/filters/filter-types.js'
import { TOKENIZERS } from '../../../src/schema/analysis/tokenizers/tokenizer-types.js'
import { chain, filtered, termsOf } from './support.js'

const OPTIONS = { seed: 14, numRuns: 1500 }
const textOf = (pieces: string, maxLength = 10) =>
  fc.array(fc.constantFrom(...pieces.split('|')), { maxLength }).map((parts) => parts.join(''))

const text = textOf(
  'a|Bc|the| | |-|1|é|東|😀|\ud800|\'s|.|/|@|a.com|<b>|<p |</|>|"|=|&amp;|&#|<!--|-->|<script>',
)
const rule = textOf('a|b c|the|,|=>|\\|#| |\\u00|$1|(|)|[|]|&&|*|?|\\p{L}|(?i)|ALPHA', 6)
const setting = fc.oneof(
  rule,
  fc.array(rule, { maxLength: 3 }),
  fc.integer({ min: -1, max: 4 }),
  fc.boolean(),
  fc.constant(null),
)
const SETTINGS =
  `synonyms mappings pattern patterns replacement rules type_table articles stopwords min_gram max_gram
  min_shingle_size max_shingle_size output_unigrams catenate_all catenate_words preserve_original generate_word_parts
  lenient skip reverse delimiter group length language word_list common_words tokenize_on_chars filters`.split(
    /\s+/,
  )
const part = (types: string[]) =>
  fc
    .tuple(fc.constantFrom(...types), fc.dictionary(fc.constantFrom(...SETTINGS), setting, { maxKeys: 8 }))
    .map(([type, settings]) => ({ ...settings, type }))

it('any analyzer gives tokens in order and within the text, or a clear error', () => {
  const definition = fc.record({
    charFilters: fc.array(part(['html_strip', 'html_strip', 'mapping', 'pattern_replace']), { maxLength: 1 }),
    tokenizer: fc.oneof(fc.constant('whitespace'), part(Object.keys(TOKENIZERS.types))),
    filters: fc.array(part(Object.keys(FILTERS.types).filter((type) => type !== 'min_hash')), {
      maxLength: 3,
    }),
  })
  let analyzed = 0
  fc.assert(
    fc.property(definition, text, (parts, value) => {
      try {
        const tokens = chain(parts).analyze(value)
        analyzed++
        for (const [at, { term, position, positionLength, startOffset, endOffset }] of tokens.entries()) {
          const isSound =
            term.isWellFormed() && positionLength >= 1 && startOffset >= 0 && endOffset <= value.length
          expect(isSound && position >= (tokens[at - 1]?.position ?? 0), JSON.stringify(tokens[at])).toBe(
            true,
          )
        }
      } catch (error) {
        if (!(error instanceof SortliteError)) throw error
      }
    }),
    OPTIONS,
  )
  expect(analyzed).toBeGreaterThan(OPTIONS.numRuns / 4)
})

it('any synonym rules load, or give a clear error', () => {
  fc.assert(
    fc.property(fc.array(rule, { maxLength: 3 }), fc.constantFrom('solr', 'wordnet'), (synonyms, format) => {
      try {
        filtered({ type: 'synonym_graph', synonyms, format }).analyze('a b c the')
      } catch (error) {
        expect(error.reason).toBe('failed to build synonyms')
      }
    }),
    OPTIONS,
  )
})

describe('limits', () => {
  it('stops a pattern that backtracks without end', () => {
    const analyzer = chain({ tokenizer: { type: 'pattern', pattern: '(a+)+b' } })
    expect(() => analyzer.analyze('a'.repeat(60))).toThrow('the pattern [(a+)+b] took more than the limit')
  })

  it('stops a value from growing without end', () => {
    expect(() => chain({ tokenizer: 'path_hierarchy' }).analyze('/a'.repeat(20_000))).toThrow(
      '[100000000] characters',
    )
  })

  it.each(['<a b="', '<a b="x" ', '<?', '<!--', '<a ', '&a', '<script><!--'])(
    'reads %j many times over in one pass',
    (piece) => {
      const analyzer = chain({ charFilters: ['html_strip'], tokenizer: 'keyword' })
      expect(termsOf(analyzer, piece.repeat(10_000))).toHaveLength(1)
    },
  )
})
