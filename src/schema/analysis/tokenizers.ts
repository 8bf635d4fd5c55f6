import { illegalArgument, unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { lowerCase, WHITESPACE } from './characters.js'
import { type ComponentType, type Family, readLength, readNames } from './component.js'
import { standardTokens } from './standard-tokenizer.js'

/** Cuts text into terms, one for each position. */
export type Tokenizer = (text: string) => string[]

const TOKEN_LENGTH = 255
const LONGEST_TOKEN = 1024 * 1024
const LONGEST_GRAM = 1024
/** The n-grams of one value, which outnumber its characters. */
const MOST_GRAMS = 1_000_000

export function standardTokenizer(settings: JsonObject): Tokenizer {
  const maxLength = readLength(settings, 'max_token_length', TOKEN_LENGTH, LONGEST_TOKEN)
  return (text) => standardTokens(text, maxLength)
}

export function whitespaceTokenizer(settings: JsonObject): Tokenizer {
  return runTokenizer(
    `[^${WHITESPACE}]`,
    readLength(settings, 'max_token_length', TOKEN_LENGTH, LONGEST_TOKEN),
  )
}

export function letterTokenizer(): Tokenizer {
  return runTokenizer(String.raw`\p{L}`, TOKEN_LENGTH)
}

export function keywordTokenizer(): Tokenizer {
  return (text) => [text.toWellFormed()]
}

function lowercaseTokenizer(): Tokenizer {
  const letters = letterTokenizer()
  return (text) => letters(text).map(lowerCase)
}

function runTokenizer(characterClass: string, maxLength: number): Tokenizer {
  const run = new RegExp(`${characterClass}{1,${maxLength}}`, 'gu')
  return (text) => text.toWellFormed().match(run) ?? []
}

const TOKEN_CHARS = new Map([
  ['letter', String.raw`\p{L}`],
  ['digit', String.raw`\p{Nd}`],
  ['whitespace', WHITESPACE],
  ['punctuation', String.raw`\p{P}`],
  ['symbol', String.raw`\p{S}`],
])

/** Matches each stretch of text that n-grams are taken from. */
function gramSource(settings: JsonObject): RegExp {
  const classes = readNames(settings.token_chars, 'token_chars').map((name) => {
    const characters = TOKEN_CHARS.get(name.toLowerCase())
    if (characters === undefined) throw unsupported(`[${name}] in [token_chars]`)
    return characters
  })
  return new RegExp(classes.length > 0 ? `[${classes.join('')}]+` : '[^]+', 'gu')
}

function gramTokenizer(edgeOnly: boolean, maxDifference: number): ComponentType<Tokenizer> {
  const create = (settings: JsonObject): Tokenizer => {
    const min = readLength(settings, 'min_gram', 1, LONGEST_GRAM)
    const max = readLength(settings, 'max_gram', 2, LONGEST_GRAM)
    if (min > max) throw illegalArgument('minGram must not be greater than maxGram')
    if (max - min > maxDifference)
      throw illegalArgument(
        `The difference between max_gram and min_gram in NGram Tokenizer must be less than or equal to: [${maxDifference}] but was [${max - min}]. This limit can be set by changing the [index.max_ngram_diff] index level setting.`,
      )
    const source = gramSource(settings)
    return (text) => {
      if (text.length * (edgeOnly ? 1 : max - min + 1) > MOST_GRAMS)
        throw illegalArgument(
          `the text is too long for n-grams: the limit is [${MOST_GRAMS}] of them in a value`,
        )
      return (text.toWellFormed().match(source) ?? []).flatMap((word) => grams([...word], min, max, edgeOnly))
    }
  }
  return { parameters: ['min_gram', 'max_gram', 'token_chars'], create }
}

function grams(letters: readonly string[], min: number, max: number, edgeOnly: boolean): string[] {
  const found: string[] = []
  for (let start = 0; start < (edgeOnly ? 1 : letters.length); start++)
    for (let end = start + min; end <= Math.min(start + max, letters.length); end++)
      found.push(letters.slice(start, end).join(''))
  return found
}

export function tokenizerFamily(maxNgramDiff: number): Family<Tokenizer> {
  return {
    name: 'tokenizer',
    types: new Map([
      ['standard', { parameters: ['max_token_length'], create: standardTokenizer }],
      ['whitespace', { parameters: ['max_token_length'], create: whitespaceTokenizer }],
      // The buffer's size has no effect on the tokens, in Elasticsearch either.
      ['keyword', { parameters: ['buffer_size'], create: keywordTokenizer }],
      ['letter', { parameters: [], create: letterTokenizer }],
      ['lowercase', { parameters: [], create: lowercaseTokenizer }],
      ['ngram', gramTokenizer(false, maxNgramDiff)],
      ['edge_ngram', gramTokenizer(true, LONGEST_GRAM)],
    ]),
    refused: `char_group classic icu_tokenizer kuromoji_tokenizer nori_tokenizer path_hierarchy pattern
      simple_pattern simple_pattern_split thai uax_url_email`.split(/\s+/),
  }
}
