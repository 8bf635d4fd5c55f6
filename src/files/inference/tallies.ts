// Counts of the values that can be read in one way, with what else those values show.
import { dateFormat } from '../../common/dates/date-format.js'
import { LONG_MAX, LONG_MIN } from '../../common/values.js'
import type { DateOrder } from '../options.js'
import type { Sample } from '../problems.js'
import { patternOf } from '../spellings/date-patterns.js'
import type { DateReadings } from '../spellings/dates.js'
import type { Affix, SpelledNumber } from '../spellings/numbers.js'

/** A piece of a string keeps the whole alive, and here the whole is a large part of a file. */
export const detached = (text: string): string => structuredClone(text.slice(0, 100))

export class Tally {
  count = 0
  /** The first value with a digit in it that cannot be read in this way. */
  miss?: Sample
  /** Whether any such value looks like a code, such as `12a`, so that the others are likely codes too. */
  missesCode = false
}

export class NumberTally extends Tally {
  unit = ''
  hasFraction = false
  /** Whether a whole number is written like `12.0`. */
  hasZeroFraction = false
  hasNegative = false
  hasCode = false
  exceedsLong = false
  exceedsUnsigned = false
  /** A value with more digits than a double tells apart. */
  inexact?: string
  /** The first value with each kind of affix. */
  readonly affixes = new Map<Affix, string>()
  /** The letters that stood alone after a whole number. */
  readonly letters = new Set<string>()
  /** The suffixes for thousands, millions and so on that stood without a currency. */
  readonly bareScales = new Set<string>()
  /** Whether a value has an affix that no code has, as in `1.2M` or `5 (p)`. */
  hasClearAffix = false

  /** Whether `3 B` is three billion and not three bytes, as it is beside `1.2 M`. */
  get isBillionsUnit(): boolean {
    return this.unit === 'B' && this.bareScales.size > 0
  }

  /** Says whether the number fits, which it does not in another unit than the earlier ones. */
  add({ literal: written, unit, isCode, affix, letter, bareScale }: SpelledNumber, text: string): boolean {
    this.unit ||= unit
    if (unit !== '' && unit !== this.unit) return false
    if (affix && !this.affixes.has(affix)) this.affixes.set(affix, detached(text))
    if (bareScale) this.bareScales.add(bareScale)
    if (letter) this.letters.add(letter)
    else if (affix) this.hasClearAffix = true
    const literal = written.endsWith('0') ? written.replace(/\.0+$/, '') : written
    const isWhole = !/[.eE]/.test(literal)
    this.hasZeroFraction ||= literal !== written
    this.hasFraction ||= !isWhole
    this.hasNegative ||= literal[0] === '-'
    this.hasCode ||= isCode
    if (literal.length <= 15) return true
    if (!isWhole) {
      const digits = literal.replace(/^[-0.]+|\.|[eE].*/g, '').replace(/0+$/, '').length
      if (digits > 17) this.inexact ??= detached(literal)
      return true
    }
    if (!Number.isSafeInteger(Number(literal))) this.inexact ??= detached(literal)
    const whole = BigInt(literal)
    this.exceedsLong ||= whole > LONG_MAX || whole < LONG_MIN
    this.exceedsUnsigned ||= whole >= 2n ** 64n
    return true
  }
}

/** A mapping's `format` is tried in order on every value, so dates in more spellings are rewritten instead. */
const MAX_PATTERNS = 32

export class DateTally extends Tally {
  /** The formats that read the dates as they are spelled, beside ISO 8601. Absent if the dates must be rewritten. */
  patterns: Set<string> | undefined
  hasNanos = false
  exceedsNanos = false
  hasShortYear = false
  /** How many of the dates have no year. */
  yearless = 0
  /** The abbreviations of time zones that were met. */
  readonly zones = new Set<string>()

  /** With `keepsSpelling`, formats are looked for. */
  constructor(keepsSpelling: boolean) {
    super()
    this.patterns = keepsSpelling ? new Set() : undefined
  }

  /** Says whether the text is a date in this order. */
  add(text: string, readings: DateReadings | undefined, order: DateOrder): boolean {
    const iso = readings?.[order]
    if (!readings || iso === undefined) return false
    if (iso.length > 23) this.hasNanos ||= /\.\d{3}0*[1-9]/.test(iso)
    this.exceedsNanos ||= iso < '1970' || iso >= '2262'
    this.hasShortYear ||= readings.year === 'short'
    if (readings.year === 'none') this.yearless++
    if (readings.zone) this.zones.add(readings.zone.toUpperCase())
    if (this.patterns && iso !== text) this.addPattern(this.patterns, text, order)
    return true
  }

  private addPattern(patterns: Set<string>, text: string, order: DateOrder): void {
    for (const known of patterns) if (dateFormat(known).tryParse(text)) return
    const pattern = patternOf(text, order)
    if (pattern && patterns.size < MAX_PATTERNS && dateFormat(pattern).tryParse(text)) patterns.add(pattern)
    else this.patterns = undefined
  }
}
