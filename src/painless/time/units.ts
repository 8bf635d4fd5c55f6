// The enums of java.time.
import { DAY_SECONDS, ISO_WEEKS } from '../../common/dates/calendar.js'
import type { LocalTime } from '../../common/dates/instant.js'
import type { Unit } from '../../common/dates/layout.js'
import { unitOf } from '../../common/dates/units.js'
import { EnumConstant } from '../runtime/value.js'

/** `HALF_DAYS` as `HalfDays`. */
export const titleCase = (name: string): string =>
  name.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase())

const DAY_NANOS = DAY_SECONDS * 1e9

export class ChronoUnit extends EnumConstant {
  /** The unit is a whole number of these. */
  readonly measure: 'nanos' | 'days' | 'months'
  readonly size: number

  constructor(name: string, ordinal: number, measure: ChronoUnit['measure'], size: number) {
    super('ChronoUnit', name, ordinal)
    this.measure = measure
    this.size = size
  }

  /** The exact length, which units above a day lack. */
  get nanos(): number | undefined {
    if (this.measure === 'nanos') return this.size
    return this.name === 'DAYS' ? DAY_NANOS : undefined
  }

  override toString(): string {
    return titleCase(this.name)
  }
}

function numbered<Name extends string, Row, Constant>(
  rows: Readonly<Record<Name, Row>>,
  create: (name: string, ordinal: number, row: Row) => Constant,
): Record<Name, Constant> {
  const entries = Object.entries<Row>(rows).map(([name, row], at) => [name, create(name, at, row)])
  return Object.fromEntries(entries)
}

export const UNITS = numbered(
  {
    NANOS: ['nanos', 1],
    MICROS: ['nanos', 1e3],
    MILLIS: ['nanos', 1e6],
    SECONDS: ['nanos', 1e9],
    MINUTES: ['nanos', 60e9],
    HOURS: ['nanos', 3600e9],
    HALF_DAYS: ['nanos', DAY_NANOS / 2],
    DAYS: ['days', 1],
    WEEKS: ['days', 7],
    MONTHS: ['months', 1],
    YEARS: ['months', 12],
    DECADES: ['months', 120],
    CENTURIES: ['months', 1200],
    MILLENNIA: ['months', 12_000],
  } as const,
  (name, ordinal, [measure, size]) => new ChronoUnit(name, ordinal, measure, size),
)

type Reader = (time: LocalTime) => number

export class ChronoField extends EnumConstant {
  /** What one step of the field is. */
  readonly unit: ChronoUnit
  readonly read: Reader

  constructor(name: string, ordinal: number, unit: ChronoUnit, read: Reader) {
    super('ChronoField', name, ordinal)
    this.unit = unit
    this.read = read
  }

  override toString(): string {
    return titleCase(this.name)
  }
}

const of =
  (unit: Unit, divisor = 1): Reader =>
  (time) =>
    Math.floor(unitOf(unit, time, ISO_WEEKS) / divisor)

const field = (name: string, ordinal: number, [unit, read]: readonly [ChronoUnit, Reader]): ChronoField =>
  new ChronoField(name, ordinal, unit, read)

export const FIELDS = numbered(
  {
    NANO_OF_SECOND: [UNITS.NANOS, of('nano')],
    NANO_OF_DAY: [UNITS.NANOS, of('nanoOfDay')],
    MICRO_OF_SECOND: [UNITS.MICROS, of('nano', 1e3)],
    MICRO_OF_DAY: [UNITS.MICROS, of('nanoOfDay', 1e3)],
    MILLI_OF_SECOND: [UNITS.MILLIS, of('nano', 1e6)],
    MILLI_OF_DAY: [UNITS.MILLIS, of('milliOfDay')],
    SECOND_OF_MINUTE: [UNITS.SECONDS, of('second')],
    SECOND_OF_DAY: [UNITS.SECONDS, of('milliOfDay', 1e3)],
    MINUTE_OF_HOUR: [UNITS.MINUTES, of('minute')],
    MINUTE_OF_DAY: [UNITS.MINUTES, of('milliOfDay', 60e3)],
    HOUR_OF_AMPM: [UNITS.HOURS, of('halfDayHour')],
    CLOCK_HOUR_OF_AMPM: [UNITS.HOURS, of('halfDayClockHour')],
    HOUR_OF_DAY: [UNITS.HOURS, of('hour')],
    CLOCK_HOUR_OF_DAY: [UNITS.HOURS, of('clockHour')],
    AMPM_OF_DAY: [UNITS.HALF_DAYS, of('halfDay')],
    DAY_OF_WEEK: [UNITS.DAYS, of('dayOfWeek')],
    DAY_OF_MONTH: [UNITS.DAYS, of('dayOfMonth')],
    DAY_OF_YEAR: [UNITS.DAYS, of('dayOfYear')],
    EPOCH_DAY: [UNITS.DAYS, (time) => time.day],
    ALIGNED_WEEK_OF_MONTH: [UNITS.WEEKS, of('weekdayInMonth')],
    ALIGNED_WEEK_OF_YEAR: [UNITS.WEEKS, (time) => Math.ceil(of('dayOfYear')(time) / 7)],
    MONTH_OF_YEAR: [UNITS.MONTHS, of('month')],
    PROLEPTIC_MONTH: [UNITS.MONTHS, (time) => of('year')(time) * 12 + of('month')(time) - 1],
    YEAR_OF_ERA: [UNITS.YEARS, of('yearOfEra')],
    YEAR: [UNITS.YEARS, of('year')],
    // Read from the time in UTC.
    INSTANT_SECONDS: [UNITS.SECONDS, (time) => time.day * DAY_SECONDS + time.second],
  } satisfies Record<string, [ChronoUnit, Reader]>,
  field,
)

export const ISO_FIELDS = numbered(
  {
    WEEK_OF_WEEK_BASED_YEAR: [UNITS.WEEKS, of('week')],
    WEEK_BASED_YEAR: [UNITS.YEARS, of('weekYear')],
    QUARTER_OF_YEAR: [new ChronoUnit('QUARTER_YEARS', 0, 'months', 3), of('quarter')],
  } satisfies Record<string, [ChronoUnit, Reader]>,
  field,
)

const constants = (className: string, names: string): EnumConstant[] =>
  names.split(' ').map((name, at) => new EnumConstant(className, name, at))

export const WEEKDAYS = constants('DayOfWeek', 'MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY')

export const MONTHS = constants(
  'Month',
  'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER',
)

export const TEXT_STYLES = constants(
  'TextStyle',
  'FULL FULL_STANDALONE SHORT SHORT_STANDALONE NARROW NARROW_STANDALONE',
)
