import { isIP } from 'node:net'
import { DATE_ORDERS, type DateOrder, type DecimalMark } from '../options.js'
import type { FilePlace, Sample } from '../problems.js'
import { type DateReadings, readSpelledDate, readTimeOfDay } from '../spellings/dates.js'
import { isGapMark, meansNoValue } from '../spellings/no-value.js'
import { isFieldNumber, readDuration, readInfinity, readSpelledNumber } from '../spellings/numbers.js'
import { DateTally, detached, NumberTally, Tally } from './tallies.js'

/** How many different values are remembered. It is enough to tell "a few" from "many". */
export const MAX_DISTINCT = 12

/** After this many values that are mostly neither numbers nor dates, a field's other values are not examined. */
const ENOUGH_TEXT = 2000

const PLAIN_NUMBER = /^-?(?:0|[1-9]\d{0,13})(?:\.\d{1,17})?$/
const YEAR = /^(?:1[5-9]|2[01])\d\d$/
/** As flat numbers, postcodes and part numbers are written: `12a`, `B-7`, `SW1A 1AA`, `12345-6789`. */
const CODE = /^#?(?:\p{L}{1,3}(?!\p{L})|\d+(?!\d)|[-/ .](?![-/ .]))+$/u
/** As seasons and case numbers are written, which look like months as long as they end in 1 to 12. */
const DATE_LIKE_CODE = /^\d+[-/]\d+$/

/** What the values of one field in one file could be. */
export class Profile {
  /** Text, numbers and booleans, without gaps and infinities. */
  values = 0
  /** All that is not an object: the `values`, gaps and infinities. */
  scalars = 0
  objects = 0
  /** The objects that are points, and those that are other GeoJSON geometries. */
  points = 0
  shapes = 0
  longest = 0
  /** The first value that programs write for "none", such as `n/a`. */
  noValue?: Sample
  /** The first gap that is marked in another way, such as `..`. */
  gapMark?: Sample
  /** The first value that `--null` names. */
  givenNull?: Sample
  infinite?: Sample
  /** The values without a digit: their number, the first, and the different ones. */
  words = 0
  firstWord?: Sample
  readonly distinctWords = new Set<string>()
  /** The first plain number that could not be a year. */
  firstNumber?: Sample
  /** The different values with a digit. */
  readonly distinctFigures = new Set<string>()
  /** The first JSON string with blanks around it or with accents as separate characters. Cells have neither. */
  untidy?: Sample
  /** Whether any JSON string is a number, a date, a time or a boolean in a spelling that its field would refuse. */
  hasSpelled = false
  /** Whether every value could be a spreadsheet's number for a date between 1954 and 2064. */
  isSerial: boolean
  /** The values that could be a year. Among dates, they are dates. */
  years = 0
  booleans = 0
  ips = 0
  readonly numbers: Record<DecimalMark, NumberTally> = { point: new NumberTally(), comma: new NumberTally() }
  readonly dates: Record<DateOrder, DateTally>
  readonly times = new Tally()
  readonly durations = new NumberTally()
  /** The first value that is two different numbers, such as `1,234`. */
  doubtfulNumber?: Sample
  /** The first value that is two different dates, such as `03/04/2024`. */
  doubtfulDate?: Sample
  /** Cells are always converted before they are stored. JSON is kept as written wherever the mapping can read it. */
  readonly isTable: boolean
  private unreadable = 0

  constructor(isTable: boolean, keepsSpelling: boolean) {
    this.isTable = isTable
    this.isSerial = isTable
    const tally = (): DateTally => new DateTally(keepsSpelling)
    this.dates = { dmy: tally(), mdy: tally(), ymd: tally() }
  }

  addGivenNull(text: string, place: FilePlace): void {
    this.scalars++
    this.givenNull ??= sampleOf(text, place)
  }

  /** A JSON number, which is the same whatever decimal mark the strings have. */
  addNumber(text: string, place: FilePlace): void {
    this.scalars++
    this.values++
    this.addFigure(text)
    if (!this.firstNumber && !YEAR.test(text)) this.firstNumber = sampleOf(text, place)
    const number = readSpelledNumber(text, 'point')
    for (const tally of [this.numbers.point, this.numbers.comma])
      this.record(tally, number !== undefined && tally.add(number, text), text, place)
  }

  /** A cell, or a JSON string or boolean. */
  addText(written: string, place: FilePlace): void {
    this.scalars++
    if (written.length > this.longest) this.longest = written.length
    if (this.unreadable >= ENOUGH_TEXT && this.unreadable * 2 > this.values) {
      this.values++
      this.unreadable++
      if (!this.isTable) this.checkTidiness(written, place)
    } else if (PLAIN_NUMBER.test(written)) this.addPlainNumber(written, place)
    else {
      if (!this.isTable) this.checkTidiness(written, place)
      const text = this.isTable ? written : written.trim()
      if (meansNoValue(text)) this.noValue ??= sampleOf(text, place)
      else if (/[\d０-９]/.test(text)) this.addWithDigits(text, written, place)
      else this.addWord(text, written, place)
    }
  }

  private addPlainNumber(text: string, place: FilePlace): void {
    const { point, comma } = this.numbers
    this.values++
    this.addFigure(text)
    if (!this.firstNumber && !YEAR.test(text)) this.firstNumber = sampleOf(text, place)
    const number = { literal: text, unit: '', isCode: false }
    this.record(point, point.add(number, text), text, place)
    const decimals = text.length - text.indexOf('.') - 1
    // With a decimal comma, only `1.234` is a number too, and another one.
    const other =
      decimals === text.length ? number : decimals === 3 ? readSpelledNumber(text, 'comma') : undefined
    this.record(comma, other !== undefined && comma.add(other, text), text, place)
    if (other && other !== number) this.doubtfulNumber ??= sampleOf(text, place)
  }

  private addWithDigits(text: string, written: string, place: FilePlace): void {
    this.values++
    this.addFigure(text)
    // An address such as 192.168.100.200 is also a number with thousands.
    if (this.ips === this.values - 1 && !text.includes('%') && isIP(text) > 0) this.ips++
    const dates = readSpelledDate(text)
    const point = dates ? undefined : readSpelledNumber(text, 'point')
    const comma = dates ? undefined : readSpelledNumber(text, 'comma')
    this.record(this.numbers.point, point !== undefined && this.numbers.point.add(point, text), text, place)
    this.record(this.numbers.comma, comma !== undefined && this.numbers.comma.add(comma, text), text, place)
    if (point && comma && point.literal !== comma.literal) this.doubtfulNumber ??= sampleOf(text, place)

    for (const order of DATE_ORDERS)
      this.record(
        this.dates[order],
        this.dates[order].add(written, dates, order),
        text,
        place,
        DATE_LIKE_CODE,
      )
    if (dates && differ(dates)) this.doubtfulDate ??= sampleOf(text, place)
    if (dates) this.hasSpelled ||= dates.dmy !== written
    else if (point || comma) this.hasSpelled ||= !isFieldNumber(written)
    if (!dates && !point && !comma) this.addOther(text, place)
    else if (!this.times.miss) this.times.miss = this.durations.miss = sampleOf(text, place)
  }

  private addOther(text: string, place: FilePlace): void {
    const time = readTimeOfDay(text)
    const duration = readDuration(text)
    this.record(this.times, time !== undefined, text, place)
    this.record(this.durations, duration !== undefined && this.durations.add(duration, text), text, place)
    if (time || duration) this.hasSpelled = true
    else if (this.ips < this.values) this.unreadable++
  }

  private addWord(text: string, written: string, place: FilePlace): void {
    if (readInfinity(text) !== undefined) this.infinite ??= sampleOf(text, place)
    else if (isGapMark(text)) this.gapMark ??= sampleOf(text, place)
    else {
      this.values++
      this.words++
      this.firstWord ??= sampleOf(text, place)
      const { distinctWords } = this
      if (distinctWords.size < MAX_DISTINCT && !distinctWords.has(text)) distinctWords.add(detached(text))
      if (/^(?:true|false)$/i.test(text)) {
        this.booleans++
        this.hasSpelled ||= written !== 'true' && written !== 'false'
      } else if (distinctWords.size >= MAX_DISTINCT) this.unreadable++
    }
  }

  private addFigure(text: string): void {
    const { distinctFigures } = this
    if (distinctFigures.size < MAX_DISTINCT && !distinctFigures.has(text)) distinctFigures.add(detached(text))
    if (text.length === 4 && YEAR.test(text)) this.years++
    this.isSerial &&= /^[2-5]\d{4}([.,]\d+)?$/.test(text)
  }

  private record(tally: Tally, fits: boolean, text: string, place: FilePlace, code = CODE): void {
    if (fits) tally.count++
    else {
      tally.miss ??= sampleOf(text, place)
      tally.missesCode ||= text.length <= 16 && code.test(text)
    }
  }

  private checkTidiness(text: string, place: FilePlace): void {
    if (this.untidy) return
    if (text !== text.trim() || (/[\u0300-\uffff]/.test(text) && text !== text.normalize()))
      this.untidy = sampleOf(text, place)
  }
}

const sampleOf = (text: string, place: FilePlace): Sample => ({ text: detached(text), place })

function differ({ dmy, mdy, ymd }: DateReadings): boolean {
  const one = dmy ?? mdy
  return (mdy ?? one) !== one || (one !== undefined && (ymd ?? one) !== one)
}
