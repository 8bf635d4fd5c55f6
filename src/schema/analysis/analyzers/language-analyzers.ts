// Each language's analyzer is the standard tokenizer, some filters of its own around `lowercase`, its stop words and a stemmer.
import type { JsonObject } from '../../../common/json.js'
import type { ChainDefinition, Reference } from '../chain-builder.js'
import { readFlag, readNames, words } from '../options.js'

interface Language {
  /** The filters before the stop words. Default: `lowercase`. */
  readonly first?: readonly Reference[]
  /** The filters between the stop words and the stemmer. */
  readonly beforeStemmer?: readonly Reference[]
  /** Default: the one with the language's name. */
  readonly stemmer?: string
}

const elision = (articles: string): JsonObject => ({
  type: 'elision',
  articles: words(articles),
  articles_case: true,
})

const LANGUAGES: Readonly<Record<string, Language>> = {
  arabic: { first: ['lowercase', 'decimal_digit'], beforeStemmer: ['arabic_normalization'] },
  armenian: {},
  czech: {},
  danish: {},
  dutch: {
    beforeStemmer: [
      {
        type: 'stemmer_override',
        rules: ['fiets => fiets', 'bromfiets => bromfiets', 'ei => eier', 'kind => kinder'],
      },
    ],
  },
  english: { first: [{ type: 'stemmer', language: 'possessive_english' }, 'lowercase'] },
  finnish: {},
  french: { first: ['elision', 'lowercase'], stemmer: 'light_french' },
  german: { beforeStemmer: ['german_normalization'], stemmer: 'light_german' },
  hungarian: {},
  irish: {
    first: [
      { type: 'stop', stopwords: ['h', 'n', 't'], ignore_case: true },
      elision('d m b'),
      { type: 'lowercase', language: 'irish' },
    ],
  },
  italian: {
    first: [
      elision('c l all dall dell nell sull coll pell gl agl dagl degl negl sugl un m t s v d'),
      'lowercase',
    ],
    stemmer: 'light_italian',
  },
  lithuanian: {},
  norwegian: {},
  portuguese: { stemmer: 'light_portuguese' },
  romanian: {},
  russian: {},
  spanish: { stemmer: 'light_spanish' },
  swedish: {},
  turkish: { first: ['apostrophe', { type: 'lowercase', language: 'turkish' }] },
}

/** The stop filter of a built-in analyzer, whose settings may name other words than its own. */
export function stopWords(settings: JsonObject, fallback: string): JsonObject {
  return {
    type: 'stop',
    stopwords: readNames(settings, 'stopwords') ?? fallback,
    stopwords_path: settings.stopwords_path ?? null,
    ignore_case: readFlag(settings, 'stopwords_case', false),
  }
}

function languageAnalyzer(name: string, language: Language, settings: JsonObject): ChainDefinition {
  const { first = ['lowercase'], beforeStemmer = [], stemmer = name } = language
  const keywords = readNames(settings, 'stem_exclusion')
  const exclusions = keywords ? [{ type: 'keyword_marker', keywords }] : []
  // Arabic alone is normalized before its words are compared with the exclusions.
  const middle = name === 'arabic' ? [...beforeStemmer, ...exclusions] : [...exclusions, ...beforeStemmer]
  return {
    tokenizer: 'standard',
    filters: [...first, stopWords(settings, `_${name}_`), ...middle, { type: 'stemmer', language: stemmer }],
  }
}

export const LANGUAGE_ANALYZERS = Object.fromEntries(
  Object.entries(LANGUAGES).map(([name, language]) => [
    name,
    (settings: JsonObject) => languageAnalyzer(name, language, settings),
  ]),
)
