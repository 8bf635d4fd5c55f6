// The word-break classes of Unicode's UAX #29, as Lucene tailors them. JavaScript has no
// `\p{Word_Break}`, so each class is spelled out from the properties that define it.

export const OTHER = 1
/** Marks, joiners and format characters: they belong to the character before them. */
export const EXTEND = 2
export const LETTER = 3
export const HEBREW = 4
export const DIGIT = 5
export const KATAKANA = 6
/** The underscore and its kin. */
export const CONNECTOR = 7
/** Joins two letters: `a:b`. */
export const MID_LETTER = 8
/** Joins two digits: `1,000`. */
export const MID_DIGIT = 9
/** Joins two letters or two digits: `don't`, `3.14`. */
export const MID_BOTH = 10
/** Han and Hiragana: every character is a token. */
export const IDEOGRAPH = 11
/** Thai, Lao, Khmer and the like, written without spaces: a whole run is a token. */
export const UNSPACED = 12
/** A mark of such a script, which also extends any other character. */
export const UNSPACED_MARK = 13

const UNSPACED_BLOCKS =
  /[\u0e01-\u0eff\u1000-\u109f\u1780-\u17dd\u1950-\u19df\u1a20-\u1aad\ua9e0-\ua9fe\uaa60-\uaadf\u{11700}-\u{1173f}]/u
const UNSPACED_SIGNS =
  /[\u109e\u109f\u19da\u19de\u19df\u1aa0-\u1aa6\u1aaa-\u1aad\uaa77-\uaa79\uaade\uaadf\u{1173a}\u{1173b}\u{1173f}]/u

/** The first that fits decides. */
const DEFINITIONS: readonly (readonly [number, RegExp])[] = [
  [OTHER, /\u200b/u],
  [EXTEND, /[\p{Grapheme_Extend}\p{Mc}\p{Cf}\p{Emoji_Modifier}]/u],
  [DIGIT, /[\p{Nd}\u066b]/u],
  [KATAKANA, /[\p{Script=Katakana}\u3031-\u3035\u309b\u309c\u30a0\u30fc\uff70]/u],
  [HEBREW, /(?=\p{Lo})\p{Script=Hebrew}/u],
  [
    LETTER,
    /[\u3005\u303b\u05f3\u02c2-\u02c5\u02d2-\u02d7\u02de\u02df\u02ed\u02ef-\u02ff\u055b\u055c\u055e]/u,
  ],
  [LETTER, /[\ua720\ua721\ua789\ua78a\uab5b]/u],
  [IDEOGRAPH, /[\p{Script=Han}\p{Script=Hiragana}]/u],
  [LETTER, /(?!\p{Ideographic})\p{Alphabetic}/u],
  [CONNECTOR, /[\p{Pc}\u202f]/u],
  [MID_LETTER, /[:\u00b7\u0387\u05f4\u2027\ufe13\ufe55\uff1a]/u],
  [MID_DIGIT, /[,;\u037e\u0589\u060c\u060d\u066c\u07f8\u2044\ufe10\ufe14\ufe50\ufe54\uff0c\uff1b]/u],
  [MID_BOTH, /[.'\u2018\u2019\u2024\ufe52\uff07\uff0e]/u],
]

/** Filled as characters are met; 0 is "not looked up yet". The planes above hold little but tags. */
const known = new Uint8Array(0x40000)

export function wordClass(codePoint: number): number {
  const cached = known[codePoint]
  if (cached) return cached
  const found = classify(String.fromCodePoint(codePoint))
  if (cached === 0) known[codePoint] = found
  return found
}

function classify(character: string): number {
  // Compiling the Unicode patterns takes milliseconds, which plain English need not pay.
  if (/[a-zA-Z]/.test(character)) return LETTER
  if (/[0-9]/.test(character)) return DIGIT
  if (/[ -&(-+\-/<-@]/.test(character)) return OTHER
  const found = DEFINITIONS.find(([, pattern]) => pattern.test(character))?.[0] ?? OTHER
  if (!UNSPACED_BLOCKS.test(character)) return found
  if (found === EXTEND) return UNSPACED_MARK
  return found === LETTER || UNSPACED_SIGNS.test(character) ? UNSPACED : found
}
