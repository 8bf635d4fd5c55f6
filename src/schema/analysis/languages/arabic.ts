// Arabic, and Persian, which shares its script.
import { translating } from '../characters.js'
import { words } from '../options.js'
import { inTurn, step } from './suffix-rules.js'

/** Unifies the forms of alef, yeh and heh, and removes the tatweel and the vowel marks. */
export const normalizeArabic = translating(
  '\u0622\u0623\u0625\u0649\u0629\u0640\u064b\u064c\u064d\u064e\u064f\u0650\u0651\u0652',
  '\u0627\u0627\u0627\u064a\u0647',
)

/** Turns the Persian forms of yeh, kaf and heh into the Arabic ones, and removes the hamza above. */
export const normalizePersian = translating(
  '\u06cc\u06d2\u06a9\u06c0\u06c1\u0654',
  '\u064a\u064a\u0643\u0647\u0647',
)

const PREFIXES = words('ال وال بال كال فال لل و')
const SUFFIXES = words('ها ان ات ون ين يه ية ه ة ي')

function withoutPrefix(word: string): string {
  const prefix = PREFIXES.find(
    (known) => word.startsWith(known) && word.length >= Math.max(4, known.length + 2),
  )
  return word.slice(prefix?.length ?? 0)
}

/** Larkey's light stemmer. */
export const arabic = inTurn(withoutPrefix, ...SUFFIXES.map((suffix) => step([suffix.length + 2, suffix])))
