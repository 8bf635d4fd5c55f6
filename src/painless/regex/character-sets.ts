// The sets of characters that Java's regular expressions can name.

export type CharacterSet = (codePoint: number) => boolean

export const ANY: CharacterSet = () => true

export function complement(set: CharacterSet): CharacterSet {
  return (codePoint) => !set(codePoint)
}

/** A range, under a pattern's flags: `i` ignores the case of ASCII letters, and with `u` or `U` of all. */
export function range(first: number, last: number, flags: string): CharacterSet {
  const holds: CharacterSet = (codePoint) => codePoint >= first && codePoint <= last
  if (!flags.includes('i')) return holds
  if (/u/i.test(flags)) return members(`\\u{${first.toString(16)}}-\\u{${last.toString(16)}}`, 'i')
  const isLetter: CharacterSet = (codePoint) => (codePoint | 0x20) >= 0x61 && (codePoint | 0x20) <= 0x7a
  return (codePoint) => holds(codePoint) || (isLetter(codePoint) && holds(codePoint ^ 0x20))
}

/** The set that JavaScript spells so between brackets. */
export function members(inside: string, flags = ''): CharacterSet {
  const pattern = new RegExp(`[${inside}]`, `u${flags}`)
  return (codePoint) => pattern.test(String.fromCodePoint(codePoint))
}

export const UNICODE_WORD = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`

/** By name, the ASCII members, and those under the flag `U` where they differ. */
const NAMED = new Map<string, readonly [ascii: string, unicode?: string]>([
  ['d', ['0-9', '\\p{Nd}']],
  ['s', [' \\t-\\r', '\\p{White_Space}']],
  ['w', ['\\w', UNICODE_WORD]],
  ['h', ['\\t\\p{Zs}\\u180e']],
  ['v', ['\\n-\\r\\x85\\u2028\\u2029']],
  ['Lower', ['a-z', '\\p{Lowercase}']],
  ['Upper', ['A-Z', '\\p{Uppercase}']],
  ['Alpha', ['a-zA-Z', '\\p{Alphabetic}']],
  ['Digit', ['0-9', '\\p{Nd}']],
  ['Alnum', ['a-zA-Z0-9', '\\p{Alphabetic}\\p{Nd}']],
  ['XDigit', ['0-9a-fA-F', '\\p{Nd}\\p{Hex_Digit}']],
  ['Punct', ['!-/:-@\\[-`{-~', '\\p{P}']],
  ['Graph', ['!-~', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}']],
  ['Print', [' -~', '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Cf}\\p{Co}\\p{Zs}']],
  ['Cntrl', ['\\0-\\x1f\\x7f', '\\p{Cc}']],
  ['Space', [' \\t-\\r', '\\p{White_Space}']],
  ['Blank', [' \\t', '\\t\\p{Zs}']],
  ['ASCII', ['\\0-\\x7f']],
  ['InBasicLatin', ['\\0-\\x7f']],
  ['InCombiningDiacriticalMarks', ['\\u0300-\\u036f']],
  ['javaLowerCase', ['\\p{Lowercase}']],
  ['javaUpperCase', ['\\p{Uppercase}']],
  ['javaLetter', ['\\p{L}']],
  ['javaDigit', ['\\p{Nd}']],
  ['javaLetterOrDigit', ['\\p{L}\\p{Nd}']],
])

const CASED = /^(Is|java)?(Lower|Upper)|^(Is)?L[lut]$/

/** The set of `\d` or `\p{Lu}`, by the letter or the name. Nothing if the name is not known. */
export function namedSet(name: string, flags: string): CharacterSet | undefined {
  const bare = name.replace(/^(Is|(gc|general_category|sc|script)=)/, '')
  const named = NAMED.get(bare)
  const isUnicode = flags.includes('U') || bare !== name
  if (flags.includes('i') && CASED.test(name))
    return members(named && !isUnicode && !name.startsWith('java') ? 'a-zA-Z' : '\\p{Cased}')
  if (named) return members((isUnicode && named[1]) || named[0])
  const script = `Script=${bare.charAt(0).toUpperCase()}${bare.slice(1).toLowerCase()}`
  for (const property of [bare, script]) {
    try {
      return members(`\\p{${property}}`)
    } catch {
      // JavaScript has no property of this spelling.
    }
  }
  return undefined
}
