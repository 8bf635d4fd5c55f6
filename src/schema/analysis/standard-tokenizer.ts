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

/**
 * Splits text at the word boundaries of UAX #29, as Lucene's `StandardTokenizer` does:
 * `Don't pay 3.50, Wi-Fi 東京` gives `Don't`, `pay`, `3.50`, `Wi`, `Fi`, `東`, `京`.
 * A word longer than `maxLength` is cut into several.
 */
export function standardTokens(text: string, maxLength: number): string[] {
  const terms: string[] = []
  let at = 0
  while (at < text.length) {
    if (classAt(text, at, text.length) === CONNECTOR) at = skipLoneConnectors(text, at, maxLength)
    const end = tokenEnd(text, at, Math.min(text.length, at + maxLength))
    if (end > at) terms.push(text.slice(at, end))
    at = end > at ? end : at + widthAt(text, at)
  }
  return terms
}

/** The end of the longest token that starts at `start` and stops by `limit`; `start` if there is none. */
function tokenEnd(text: string, start: number, limit: number): number {
  const first = classAt(text, start, limit)
  if (first === IDEOGRAPH) return after(text, start, limit)
  if (first === UNSPACED || first === UNSPACED_MARK) return runEnd(text, start, limit, UNSPACED)
  const end = isWordPart(first) ? wordEnd(text, start, limit) : start
  return mayStartEmoji(text, start) ? Math.max(end, emojiEnd(text, start, limit)) : end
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

/** Underscores start a word only if the rest of it comes in reach. One look ahead keeps a long rule linear. */
function skipLoneConnectors(text: string, start: number, maxLength: number): number {
  const end = runEnd(text, start, text.length, CONNECTOR)
  return isWordPart(classAt(text, end, text.length)) ? Math.max(start, end + 1 - maxLength) : end
}

const MARKS = String.raw`(?:(?![\ufe0e\ufe0f\u200b])[\p{Grapheme_Extend}\p{Mc}\p{Cf}])`
// Newer versions of Unicode took symbols such as ★ out of this property, and Lucene still has them.
const PICTOGRAPH = String.raw`[\p{Extended_Pictographic}\u2388\u2605\u2607-\u2612\u2614-\u2685\u2690-\u2705\u2708-\u2712\u2763-\u2767\u{1f000}-\u{1f0ff}\u{1f249}-\u{1f3fa}\u{1f400}-\u{1f53d}\u{1f546}-\u{1f64f}\u{1f680}-\u{1f6ff}\u{1fa00}-\u{1faff}]`
const PICTURE = String.raw`(?:\p{Emoji_Modifier_Base}${MARKS}*\p{Emoji_Modifier}${MARKS}*|\p{Emoji_Modifier}${MARKS}*|${PICTOGRAPH}${MARKS}*\ufe0f?)`
const SEQUENCE = String.raw`\u200d*${PICTURE}(?:(?:\u200d+|(?<=\u200d))${PICTURE})*`
const KEYCAP = String.raw`[0-9#*]${MARKS}*\ufe0f?\u20e3${MARKS}*`
const FLAG = String.raw`(?:\p{Regional_Indicator}(?:${MARKS}|[\ufe0e\ufe0f])*){2}`
const LONGEST_EMOJI = 64
let emoji: RegExp | undefined

function mayStartEmoji(text: string, at: number): boolean {
  const unit = text.charCodeAt(at)
  if (unit >= 0x200d) return unit <= 0x3299 || (unit >= 0xd83c && unit <= 0xd83f)
  return unit === 0xa9 || unit === 0xae || (unit <= 0x39 && text.charCodeAt(at + 1) >= 0x20e3)
}

function emojiEnd(text: string, start: number, limit: number): number {
  emoji ??= new RegExp(`^(?:${SEQUENCE}|${KEYCAP}|${FLAG})`, 'u')
  return start + (emoji.exec(text.slice(start, Math.min(limit, start + LONGEST_EMOJI)))?.[0].length ?? 0)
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
