import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { CHARACTER_CLASSES, classOfCharacters } from '../characters.js'
import type { ComponentContext, Tokenizer } from '../component.js'
import { forEachGram, type GramSizes, readGramSizes } from '../grams.js'
import { readNames, readText, words } from '../options.js'
import { createToken, TokenBuffer } from '../token-stream.js'

export function ngramTokenizer(settings: JsonObject, { limits }: ComponentContext): Tokenizer {
  return gramTokenizer(settings, readGramSizes(settings, limits.maxNgramDiff), false)
}

export function edgeNgramTokenizer(settings: JsonObject): Tokenizer {
  return gramTokenizer(settings, readGramSizes(settings), true)
}

function gramTokenizer(settings: JsonObject, sizes: GramSizes, edgeOnly: boolean): Tokenizer {
  const classes = (readNames(settings, 'token_chars') ?? []).map((name) => tokenCharacters(name, settings))
  const wordPattern = new RegExp(classes.length > 0 ? `[${classes.join('')}]+` : '[^]+', 'gu')
  return (text) => {
    const output = new TokenBuffer()
    for (const { 0: word, index } of text.toWellFormed().matchAll(wordPattern))
      forEachGram(word, sizes, edgeOnly, (start, end) =>
        output.add(createToken(word.slice(start, end), index + start, index + end)),
      )
    return output.tokens
  }
}

/** Elasticsearch also takes the names of Java's constants for Unicode's categories, such as `dash_punctuation`. */
const JAVA_CATEGORIES: ReadonlyMap<string, string> = new Map(
  words(`uppercase_letter:Lu lowercase_letter:Ll titlecase_letter:Lt modifier_letter:Lm other_letter:Lo
    non_spacing_mark:Mn enclosing_mark:Me combining_spacing_mark:Mc decimal_digit_number:Nd letter_number:Nl
    other_number:No space_separator:Zs line_separator:Zl paragraph_separator:Zp control:Cc format:Cf
    private_use:Co surrogate:Cs unassigned:Cn dash_punctuation:Pd start_punctuation:Ps end_punctuation:Pe
    connector_punctuation:Pc other_punctuation:Po initial_quote_punctuation:Pi final_quote_punctuation:Pf
    math_symbol:Sm currency_symbol:Sc modifier_symbol:Sk other_symbol:So`).map((pair) => [
    pair.slice(0, -3),
    `\\p{${pair.slice(-2)}}`,
  ]),
)

function tokenCharacters(written: string, settings: JsonObject): string {
  const name = written.trim().toLowerCase()
  const members = CHARACTER_CLASSES.get(name) ?? JAVA_CATEGORIES.get(name)
  if (members !== undefined) return members
  if (name !== 'custom')
    throw illegalArgument(
      `Unknown token type: '${name}', must be one of [${[...CHARACTER_CLASSES.keys()].join(', ')}, custom]`,
    )
  const custom = readText(settings, 'custom_token_chars')
  if (!custom) throw illegalArgument("Token type: 'custom' requires setting `custom_token_chars`")
  return classOfCharacters(custom)
}
