import type { JsonObject } from '../../../common/json.js'
import type { Tokenizer } from '../component.js'
import { readTokenLength } from '../options.js'
import { createToken, type StreamToken } from '../token-stream.js'
import { emojiEnd, mayStartEmoji } from './emoji.js'
import {
  CONNECTOR,
  DIGIT,
  EXTEND,
  HEBREW,
  IDEOGRAPH,
  KATAKANA,
  LETTER,
  MID_BOTH,
  MID_DIGIT,
  MID_LETTER,
  OTHER,
  UNSPACED,
  UNSPACED_MARK,
  wordClass,
} from './word-classes.js'

const SPACE = 0x20

/**
 * Splits text at the word boundaries of UAX #29, as Lucene's `StandardTokenizer` does:
 * `Don't pay 3.50, Wi-Fi 東京` gives `Don't`, `pay`, `3.50`, `Wi`, `Fi`, `東`, `京`.
 * A word longer than `max_token_length` is cut into several.
 */
export function standardTokenizer(settings: JsonObject): Tokenizer {
  const maxLength = readTokenLength(settings)
  return (text) => {
    const tokens: StreamToken[] = []
    let at = 0
    while (at < text.length) {
      const unit = text.charCodeAt(at)
      if (unit === SPACE) {
        at++
        continue
      }
      if (!isAsciiLetter(unit)) at = skipLoneConnectors(text, at, maxLength)
      const token = standardTokenAt(text, at, Math.min(text.length, at + maxLength))
      if (token) tokens.push(token)
      at = token ? token.endOffset : at + widthAt(text, at)
    }
    return tokens
  }
}

/** The longest token that starts at `start` and stops by `limit`. */
export function standardTokenAt(text: string, start: number, limit: number): StreamToken | undefined {
  // Most words are a few ASCII letters and then a space, and need none of the rules.
  let plainEnd = start
  while (plainEnd < limit && isAsciiLetter(text.charCodeAt(plainEnd))) plainEnd++
  if (plainEnd > start && (plainEnd === limit || text.charCodeAt(plainEnd) === SPACE))
    return createToken(text.slice(start, plainEnd), start, plainEnd, '<ALPHANUM>')

  const first = classAt(text, start, limit)
  const end = textEnd(text, start, limit, first)
  const pictureEnd = first < IDEOGRAPH && mayStartEmoji(text, start) ? emojiEnd(text, start, limit) : start
  if (pictureEnd > start && pictureEnd >= end)
    return createToken(text.slice(start, pictureEnd), start, pictureEnd, '<EMOJI>')
  if (end === start) return undefined
  const term = text.slice(start, end)
  return createToken(term, start, end, plainEnd > start ? '<ALPHANUM>' : typeOf(term, first))
}

function textEnd(text: string, start: number, limit: number, first: number): number {
  if (first === IDEOGRAPH) return after(text, start, limit)
  if (first === UNSPACED || first === UNSPACED_MARK) return runEnd(text, start, limit, UNSPACED)
  return isWordPart(first) ? wordEnd(text, start, limit) : start
}

function typeOf(term: string, first: number): string {
  if (first === IDEOGRAPH) return /^\p{Script=Han}/u.test(term) ? '<IDEOGRAPHIC>' : '<HIRAGANA>'
  if (first === UNSPACED || first === UNSPACED_MARK) return '<SOUTHEAST_ASIAN>'
  let isNumber = true
  let isKatakana = true
  let isHangul = term.charCodeAt(0) >= 0x1100
  for (
    let at = 0;
    at < term.length && (isNumber || isKatakana || isHangul);
    at = after(term, at, term.length)
  ) {
    const kind = classAt(term, at, term.length)
    isNumber &&= !isLetter(kind) && kind !== KATAKANA
    isKatakana &&= kind === KATAKANA
    isHangul &&= /\p{Script=Hangul}/u.test(term.charAt(at))
  }
  if (isNumber) return '<NUM>'
  if (isKatakana) return '<KATAKANA>'
  return isHangul ? '<HANGUL>' : '<ALPHANUM>'
}

function wordEnd(text: string, start: number, limit: number): number {
  let last = CONNECTOR
  let end = start
  let hasSubstance = false
  while (end < limit) {
    const current = classAt(text, end, limit)
    if (isExtension(current)) {
      end += widthAt(text, end)
    } else if (isWordPart(current)) {
      if (current !== CONNECTOR && last !== CONNECTOR && (current === KATAKANA) !== (last === KATAKANA)) break
      hasSubstance ||= current !== CONNECTOR
      last = current
      end += widthAt(text, end)
    } else {
      const next = after(text, end, limit)
      const inHebrew = last === HEBREW && (text[end] === "'" || text[end] === '"')
      const following = classAt(text, next, limit)
      const joined = inHebrew ? text[end] === "'" || following === HEBREW : joins(last, current, following)
      if (!joined) break
      last = OTHER
      end = next
    }
  }
  return hasSubstance ? end : start
}

function joins(before: number, middle: number, following: number): boolean {
  if (before === DIGIT) return following === DIGIT && (middle === MID_DIGIT || middle === MID_BOTH)
  return isLetter(before) && isLetter(following) && (middle === MID_LETTER || middle === MID_BOTH)
}

/** Underscores start a word only if the rest of it comes in reach. Skipping them at once keeps a line of them linear. */
export function skipLoneConnectors(text: string, start: number, maxLength: number): number {
  if (classAt(text, start, text.length) !== CONNECTOR) return start
  const end = runEnd(text, start, text.length, CONNECTOR)
  return isWordPart(classAt(text, end, text.length)) ? Math.max(start, end + 1 - maxLength) : end
}

function runEnd(text: string, start: number, limit: number, wanted: number): number {
  let end = after(text, start, limit)
  while (classAt(text, end, limit) === wanted) end = after(text, end, limit)
  return end
}

/** The position after a character and the marks on it. */
function after(text: string, at: number, limit: number): number {
  let end = at + widthAt(text, at)
  while (isExtension(classAt(text, end, limit))) end += widthAt(text, end)
  return end
}

function classAt(text: string, at: number, limit: number): number {
  if (at >= limit) return OTHER
  const codePoint = text.codePointAt(at) ?? 0
  return codePoint > 0xffff && at + 1 === limit ? OTHER : wordClass(codePoint)
}

const widthAt = (text: string, at: number): number => ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1)
const isLetter = (kind: number): boolean => kind === LETTER || kind === HEBREW
const isWordPart = (kind: number): boolean => kind >= LETTER && kind <= CONNECTOR
const isExtension = (kind: number): boolean => kind === EXTEND || kind === UNSPACED_MARK
const isAsciiLetter = (unit: number): boolean => (unit | 0x20) >= 0x61 && (unit | 0x20) <= 0x7a
