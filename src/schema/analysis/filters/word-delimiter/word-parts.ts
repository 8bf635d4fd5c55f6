// Finds the parts of a term for the word delimiter filters: `PowerShot-500's` has `Power`, `Shot` and `500`.
import { illegalArgument } from '../../../../common/errors.js'
import type { JsonObject } from '../../../../common/json.js'
import { unescapeCharacters } from '../../characters.js'
import { readFlag, readWordList, ruleSides } from '../../options.js'

// The kinds of character, as bits: two characters that share one belong together.
const LOWER = 1
const UPPER = 2
export const ALPHA = LOWER | UPPER
export const DIGIT = 4
const DELIMITER = 8

const KINDS = new Map(
  Object.entries({ LOWER, UPPER, ALPHA, DIGIT, ALPHANUM: ALPHA | DIGIT, SUBWORD_DELIM: DELIMITER }),
)

export interface Part {
  readonly start: number
  readonly end: number
  /** Of its first character: `ALPHA`, `DIGIT` or both. */
  readonly kind: number
}

export class WordSplitter {
  readonly #kinds = new Map<string, number>()
  readonly #splitsOnCase: boolean
  readonly #splitsOnNumerics: boolean
  readonly #stemsPossessive: boolean

  constructor(settings: JsonObject) {
    this.#splitsOnCase = readFlag(settings, 'split_on_case_change', true)
    this.#splitsOnNumerics = readFlag(settings, 'split_on_numerics', true)
    this.#stemsPossessive = readFlag(settings, 'stem_english_possessive', true)
    const table = readWordList(settings, 'type_table')
    // Lucene's default table for Latin-1 differs from its general rule in these.
    if (!table) {
      for (const character of '²³¹¼½¾') this.#kinds.set(character, DELIMITER)
      for (const character of 'ªº') this.#kinds.set(character, LOWER)
    }
    for (const rule of table ?? []) {
      const [written, name] = ruleSides(rule)
      const [character, kind] = [unescapeCharacters(written), KINDS.get(name)]
      if (character.length !== 1)
        throw illegalArgument(`Invalid Mapping Rule : [${rule}]. Only a single character is allowed.`)
      if (kind === undefined) throw illegalArgument(`Invalid Mapping Rule : [${rule}]. Illegal type.`)
      this.#kinds.set(character, kind)
    }
  }

  split(term: string): Part[] {
    const parts: Part[] = []
    for (let start = 0; start < term.length; ) {
      const first = this.#kindAt(term, start)
      let end = start + 1
      if (first !== DELIMITER) {
        while (end < term.length && !this.#breaks(this.#kindAt(term, end - 1), this.#kindAt(term, end))) end++
        parts.push({ start, end, kind: first & ALPHA ? first | ALPHA : first })
        if (this.#isPossessive(term, end)) end += 2
      }
      start = end
    }
    return parts
  }

  #breaks(before: number, after: number): boolean {
    if (before & after) return false
    if (before & ALPHA && after & ALPHA) return this.#splitsOnCase && !(before & UPPER)
    return this.#splitsOnNumerics || after === DELIMITER
  }

  #isPossessive(term: string, at: number): boolean {
    if (!this.#stemsPossessive || term.slice(at, at + 2).toLowerCase() !== "'s") return false
    return (
      (this.#kindAt(term, at - 1) & ALPHA) !== 0 &&
      (at + 2 === term.length || this.#kindAt(term, at + 2) === DELIMITER)
    )
  }

  #kindAt(term: string, at: number): number {
    const unit = term.charAt(at)
    const known = this.#kinds.get(unit)
    if (known !== undefined) return known
    const kind = kindOf(unit)
    this.#kinds.set(unit, kind)
    return kind
  }
}

function kindOf(unit: string): number {
  if (/\p{Lu}/u.test(unit)) return UPPER
  if (/\p{Ll}/u.test(unit)) return LOWER
  if (/[\p{L}\p{M}]/u.test(unit)) return ALPHA
  if (/\p{N}/u.test(unit)) return DIGIT
  // Half of a surrogate pair must not be cut from the other.
  return unit.isWellFormed() ? DELIMITER : ALPHA | DIGIT
}
