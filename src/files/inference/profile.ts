import { isIP } from 'node:net'
import { dateFormat } from '../../common/dates/date-format.js'
import { LONG_MAX, LONG_MIN } from '../../common/values.js'
import { DATE_ORDERS, type DateOrder, DECIMAL_MARKS, type DecimalMark } from '../options.js'
import type { Place, Sample } from '../problems.js'
import { type DateReadings, patternOf, readSpelledDate } from '../spellings/dates.js'
import { meansNoValue, readSpelledNumber, type SpelledNumber } from '../spellings/numbers.js'

/** How many of a field's values can be read in one way. */
export class Tally {
  count = 0
  /** The first value that cannot. */
  miss?: Sample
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

  add({ literal: written, unit, isCode }: SpelledNumber): boolean {
    this.unit ||= unit
    if (unit !== '' && unit !== this.unit) return false
    const literal = written.endsWith('0') ? written.replace(/\.0+$/, '') : written
    const isWhole = !/[.eE]/.test(literal)
    this.hasZeroFraction ||= literal !== written
    this.hasFraction ||= !isWhole
    this.hasNegative ||= literal[0] === '-'
    this.hasCode ||= isCode
    if (literal.length <= 15) return true
    const digits = literal.replace(/^[-0.]+|\.|[eE].*/g, '').replace(/0+$/, '').length
    if (isWhole ? !Number.isSafeInteger(Number(literal)) : digits > 17) this.inexact ??= detached(literal)
    const whole = isWhole ? BigInt(literal) : 0n
    this.exceedsLong ||= whole > LONG_MAX || whole < LONG_MIN
    this.exceedsUnsigned ||= whole >= 2n ** 64n
    return true
  }
}

/** A mapping's `format` is tried in order on every value, so a field with more spellings stays text. */
const MAX_PATTERNS = 32

export class DateTally extends Tally {
  /** The formats that a JSON file's dates need beside ISO 8601. A table's are rewritten instead. */
  readonly patterns = new Set<string>()
  hasNanos = false
  exceedsNanos = false
  hasShortYear = false

  add(text: string, iso: string): void {
    const year = iso.slice(0, 4)
    this.hasNanos ||= /\.\d{3}0*[1-9]/.test(iso)
    this.exceedsNanos ||= year < '1970' || year > '2261'
    this.hasShortYear ||= !text.includes(year)
  }

  addPattern(text: string, order: DateOrder): boolean {
    const pattern = patternOf(text, order)
    if (pattern === undefined || (this.patterns.size >= MAX_PATTERNS && !this.patterns.has(pattern)))
      return false
    if (!dateFormat(pattern).tryParse(text)) return false
    this.patterns.add(pattern)
    return true
  }
}

/** A piece of a string keeps the whole alive, and here the whole is a large part of a file. */
const detached = (text: string): string => structuredClone(text.slice(0, 100))

const JSON_NUMBER = /^-?\d+(\.\d+)?([eE][-+]?\d+)?$/

/** What the values of one field in one file could be. */
export class Profile {
  /** Text, numbers and booleans, without those that are `absent`. */
  values = 0
  objects = 0
  points = 0
  longest = 0
  /** The first value such as `n/a`. */
  absent?: Sample
  /** The first text with blanks around it or with accents as separate characters. Cells have neither. */
  untidy?: Sample
  /** Whether every value could be a spreadsheet's number for a date between 1954 and 2064. */
  isSerial = true
  /** Whether every value is a time of day or a duration, and whether one is like `9:05`. */
  isClock = true
  hasShortHour = false
  readonly booleans = new Tally()
  readonly ips = new Tally()
  readonly numbers: Record<DecimalMark, NumberTally> = { point: new NumberTally(), comma: new NumberTally() }
  readonly dates: Record<DateOrder, DateTally> = {
    dmy: new DateTally(),
    mdy: new DateTally(),
    ymd: new DateTally(),
  }
  /** The first value that is two different numbers, such as `1,234`. */
  doubtfulNumber?: Sample
  /** The first value that is two different dates, such as `03/04/2024`. */
  doubtfulDate?: Sample
  /** Cells are converted before they are stored. JSON is kept as written, so the mapping must read it. */
  readonly isTable: boolean

  constructor(isTable: boolean) {
    this.isTable = isTable
  }

  add(text: string, place: Place): void {
    const sample = (): Sample => ({ text: detached(text), place })
    const record = (tally: Tally, fits: boolean): void => {
      if (fits) tally.count++
      else tally.miss ??= sample()
    }
    if (meansNoValue(text)) {
      this.absent ??= sample()
      return
    }
    this.values++
    this.longest = Math.max(this.longest, text.length)
    this.isSerial &&= this.isTable && /^[2-5]\d{4}([.,]\d+)?$/.test(text)
    this.isClock &&= /^\d+(:\d\d){1,2}$/.test(text)
    this.hasShortHour ||= this.isClock && text[1] === ':'
    if (!this.isTable && (text !== text.trim() || text !== text.normalize())) this.untidy ??= sample()
    record(this.booleans, (this.isTable ? /^(true|false)$/i : /^(true|false)$/).test(text))
    record(this.ips, this.ips.miss === undefined && !text.includes('%') && isIP(text) > 0)

    const hasDigit = /[\d０-９]/.test(text)
    const numbers = hasDigit ? this.readNumbers(text) : {}
    for (const mark of DECIMAL_MARKS) {
      const number = numbers[mark]
      record(this.numbers[mark], number !== undefined && this.numbers[mark].add(number))
    }
    const { point, comma } = numbers
    if (point && comma && point.literal !== comma.literal) this.doubtfulNumber ??= sample()

    const dates = (hasDigit && !point && readSpelledDate(text)) || {}
    for (const order of DATE_ORDERS) record(this.dates[order], this.addDate(text, dates, order))
    if (differ(dates)) this.doubtfulDate ??= sample()
  }

  private readNumbers(text: string): Partial<Record<DecimalMark, SpelledNumber>> {
    if (this.isTable)
      return { point: readSpelledNumber(text, 'point'), comma: readSpelledNumber(text, 'comma') }
    const number = JSON_NUMBER.test(text) ? readSpelledNumber(text, 'point') : undefined
    return { point: number, comma: number }
  }

  private addDate(text: string, readings: DateReadings, order: DateOrder): boolean {
    const iso = readings[order]
    const tally = this.dates[order]
    if (iso === undefined || (!this.isTable && iso !== text && !tally.addPattern(text, order))) return false
    tally.add(text, iso)
    return true
  }
}

function differ({ dmy, mdy, ymd }: DateReadings): boolean {
  const one = dmy ?? mdy
  return (mdy ?? one) !== one || (one !== undefined && (ymd ?? one) !== one)
}
