// The tokenizers whose tokens are runs of certain characters.
import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import {
  CHARACTER_CLASSES,
  classOfCharacters,
  lowerCase,
  unescapeCharacters,
  WHITESPACE,
} from '../characters.js'
import type { Tokenizer } from '../component.js'
import { readNames, readTokenLength } from '../options.js'
import { createToken } from '../token-stream.js'

export function keywordTokenizer(): Tokenizer {
  return (text) => [createToken(text.toWellFormed(), 0, text.length)]
}

export function whitespaceTokenizer(settings: JsonObject): Tokenizer {
  return runTokenizer(`[^${WHITESPACE}]`, readTokenLength(settings))
}

export function letterTokenizer(): Tokenizer {
  return runTokenizer(String.raw`\p{L}`, readTokenLength({}))
}

export function lowercaseTokenizer(): Tokenizer {
  const letters = letterTokenizer()
  return (text) => {
    const tokens = letters(text)
    for (const token of tokens) token.term = lowerCase(token.term)
    return tokens
  }
}

export function charGroupTokenizer(settings: JsonObject): Tokenizer {
  const separators = (readNames(settings, 'tokenize_on_chars') ?? []).map((item) => {
    if (item === '') throw illegalArgument('[tokenize_on_chars] cannot contain empty characters')
    const characters = item.length === 1 ? item : unescapeCharacters(item)
    const members = characters.length === 1 ? classOfCharacters(characters) : CHARACTER_CLASSES.get(item)
    if (members === undefined) throw illegalArgument(`Invalid escaped char in [${item}]`)
    return members
  })
  return runTokenizer(`[^${separators.join('')}]`, readTokenLength(settings))
}

function runTokenizer(characterClass: string, maxLength: number): Tokenizer {
  const run = new RegExp(`${characterClass}{1,${maxLength}}`, 'gu')
  return (text) =>
    Array.from(text.toWellFormed().matchAll(run), ({ 0: term, index }) =>
      createToken(term, index, index + term.length),
    )
}
