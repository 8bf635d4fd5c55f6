// Java's view of characters, which Lucene's tokenizers and filters share.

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
