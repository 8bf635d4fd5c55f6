// Java's view of characters, which Lucene's tokenizers and filters share.
import { illegalArgument } from '../../common/errors.js'
import { lazy } from './lazy.js'

/** `Character.isWhitespace`, as the inside of a character class. No-break spaces are not in it. */
export const WHITESPACE = String.raw`\t-\r\x1c-\x20\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000`

const IS_WHITESPACE = new RegExp(`[${WHITESPACE}]`)

export function trim(text: string): string {
  let start = 0
  let end = text.length
  while (start < end && IS_WHITESPACE.test(text.charAt(start))) start++
  while (end > start && IS_WHITESPACE.test(text.charAt(end - 1))) end--
  return text.slice(start, end)
}

/** Letter by letter, so there is no final sigma and `İ` gives a plain `i`. */
export function lowerCase(text: string): string {
  const lower = text.toLowerCase()
  if (lower.length === text.length && !lower.includes('ς')) return lower
  return text.replaceAll('İ', 'i').replaceAll('Σ', 'σ').toLowerCase()
}

/** Letter by letter, so `ß` and `ﬁ`, whose capitals are two letters, stay. */
export function upperCase(text: string): string {
  const upper = text.toUpperCase()
  return upper.length === text.length ? upper : Array.from(text, upperCaseLetter).join('')
}

function upperCaseLetter(letter: string): string {
  const upper = letter.toUpperCase()
  if (upper.length === letter.length) return upper
  // A Greek vowel with iota subscript has a one-letter capital too.
  const [base = '', ...marks] = letter.normalize('NFD')
  const composed = (base.toUpperCase() + marks.join('')).normalize('NFC')
  return marks.includes('\u0345') && composed.length === 1 ? composed : letter
}

/** The kinds of character that settings can name, each as the inside of a character class. */
export const CHARACTER_CLASSES: ReadonlyMap<string, string> = new Map([
  ['letter', String.raw`\p{L}`],
  ['digit', String.raw`\p{Nd}`],
  ['whitespace', WHITESPACE],
  ['punctuation', String.raw`\p{P}`],
  ['symbol', String.raw`\p{S}`],
])

/** The inside of a character class that holds just these characters. */
export function classOfCharacters(characters: string): string {
  return Array.from(characters, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join('')
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' }

/** Reads the escapes that a rule in the settings may hold: `\n`, `\u0020`, `\\`. */
export function unescapeCharacters(rule: string): string {
  return rule.replace(/\\(u[\da-fA-F]{4}|[^u])?/g, (_, escaped?: string) => {
    if (escaped === undefined) throw illegalArgument(`Invalid escaped char in [${rule}]`)
    if (escaped.length > 1) return String.fromCharCode(Number.parseInt(escaped.slice(1), 16))
    return ESCAPES[escaped] ?? escaped
  })
}

/** The offset of each code point of a text, and then the text's length. */
export function codePointOffsets(text: string): number[] {
  const offsets = [0]
  for (let at = 0; at < text.length; ) {
    at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1
    offsets.push(at)
  }
  return offsets
}

/** `String.trim`, which removes control characters and the space, and nothing beyond ASCII. */
export function javaTrim(text: string): string {
  let start = 0
  let end = text.length
  while (start < end && text.charCodeAt(start) <= 0x20) start++
  while (end > start && text.charCodeAt(end - 1) <= 0x20) end--
  return text.slice(start, end)
}

/** Replaces each character of `from` by the one at its place in `to`, or by nothing beyond the end of `to`. */
export function translating(from: string, to: string): (text: string) => string {
  const pattern = lazy(() => new RegExp(`[${classOfCharacters(from)}]`, 'gu'))
  return (text) => text.replace(pattern(), (character) => to.charAt(from.indexOf(character)))
}
