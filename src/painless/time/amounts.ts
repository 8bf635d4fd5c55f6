// Duration and Period.

import { plusMonths } from '../../common/dates/calendar.js'
import type { Int } from '../../common/values.js'
import { spend } from '../runtime/budget.js'
import { JavaException } from '../runtime/exception.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import { wrapLong } from '../runtime/numbers.js'
import { JavaObject, type Value } from '../runtime/value.js'
import { BILLION, type Moment, monthsBetween, unsupportedPart } from './moment.js'
import { type ChronoUnit, UNITS } from './units.js'

export type Amount = Duration | Period

class Duration extends JavaObject {
  readonly className = 'Duration'
  readonly nanos: bigint

  constructor(nanos: bigint) {
    super()
    spend(20)
    if (BigInt.asIntN(64, nanos / BILLION) !== nanos / BILLION)
      throw new JavaException('ArithmeticException', 'long overflow')
    this.nanos = nanos
  }

  addTo(moment: Moment, sign: 1 | -1): Moment {
    return moment.plusNanos(this.nanos * BigInt(sign))
  }

  override compareTo(other: Duration): number {
    return Math.sign(Number(this.nanos - other.nanos))
  }

  override equals(other: Value): boolean {
    return other instanceof Duration && other.nanos === this.nanos
  }

  override hashCode(): number {
    return Number(BigInt.asIntN(32, this.nanos))
  }

  override toString(): string {
    const [sign, size] = this.nanos < 0n ? ['-', -this.nanos] : ['', this.nanos]
    const seconds = size / BILLION
    const fraction = `.${String(size % BILLION).padStart(9, '0')}`.replace(/\.?0*$/, '')
    const parts = [`${seconds / 3600n}H`, `${(seconds / 60n) % 60n}M`, `${seconds % 60n}${fraction}S`]
    return `PT${parts.flatMap((part) => (/^0\w/.test(part) ? [] : sign + part)).join('') || '0S'}`
  }
}

class Period extends JavaObject {
  readonly className = 'Period'
  readonly years: number
  readonly months: number
  readonly days: number

  constructor(years: number, months: number, days: number) {
    super()
    this.years = years | 0
    this.months = months | 0
    this.days = days | 0
  }

  addTo(moment: Moment, sign: 1 | -1): Moment {
    const months = this.years * 12 + this.months
    return (months === 0 ? moment : moment.plus(sign * months, UNITS.MONTHS)).plus(
      sign * this.days,
      UNITS.DAYS,
    )
  }

  override equals(other: Value): boolean {
    return other instanceof Period && String(other) === String(this)
  }

  override hashCode(): number {
    return (this.years + (this.months << 8) + (this.days << 16)) | 0
  }

  override toString(): string {
    const parts = [`${this.years}Y`, `${this.months}M`, `${this.days}D`]
    return `P${parts.filter((part) => !part.startsWith('0')).join('') || '0D'}`
  }
}

export function periodBetween({ local: { day: start } }: Moment, { local: { day: end } }: Moment): Period {
  const months = monthsBetween(start, end)
  return new Period(months / 12, months % 12, end - plusMonths(start, months))
}

function nanosOf(amount: Int, unit: ChronoUnit): bigint {
  if (unit.nanos === undefined) throw unsupportedPart('unit', unit)
  return BigInt(amount) * BigInt(unit.nanos)
}

const ISO_DURATION =
  /^(-?)P(?=.)(?:(-?\d{1,19})D)?(?:T(?=.)(?:(-?\d{1,19})H)?(?:(-?\d{1,19})M)?(?:(-?\d{1,19})(?:\.(\d{0,9}))?S)?)?$/i

function parseDuration(text: unknown): Duration {
  const match = ISO_DURATION.exec(String(text))
  if (!match) throw new JavaException('DateTimeParseException', 'Text cannot be parsed to a Duration')
  const [, sign, days = '0', hours = '0', minutes = '0', seconds = '0', fraction = ''] = match
  const whole = ((BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n * BILLION
  const nanos = whole + BigInt(seconds + fraction.padEnd(9, '0'))
  return new Duration(sign ? -nanos : nanos)
}

/** Java splits a duration into seconds, rounded down, and nanoseconds that are never negative. */
const nanoPart = (self: Duration): bigint => ((self.nanos % BILLION) + BILLION) % BILLION

function durationClass(): ClassSpec {
  const units = Object.entries({
    Days: UNITS.DAYS,
    Hours: UNITS.HOURS,
    Minutes: UNITS.MINUTES,
    Seconds: UNITS.SECONDS,
    Millis: UNITS.MILLIS,
    Nanos: UNITS.NANOS,
  })
  const perUnit = (members: (name: string, unit: ChronoUnit) => Members): Members =>
    Object.assign({}, ...units.map(([name, unit]) => members(name, unit)))
  return {
    extends: ['TemporalAmount', 'Comparable'],
    methods: {
      ...perUnit((name, unit) => ({
        [`long to${name}()`]: (self: Duration) => wrapLong(self.nanos / nanosOf(1, unit)),
        [`Duration plus${name}(long)`]: (self: Duration, amount: Int) =>
          new Duration(self.nanos + nanosOf(amount, unit)),
        [`Duration minus${name}(long)`]: (self: Duration, amount: Int) =>
          new Duration(self.nanos - nanosOf(amount, unit)),
      })),
      'long getSeconds()': (self: Duration) => wrapLong((self.nanos - nanoPart(self)) / BILLION),
      'int getNano()': (self: Duration) => Number(nanoPart(self)),
      'boolean isZero()': (self: Duration) => self.nanos === 0n,
      'boolean isNegative()': (self: Duration) => self.nanos < 0n,
      'Duration abs()': (self: Duration) => (self.nanos < 0n ? new Duration(-self.nanos) : self),
      'Duration negated()': (self: Duration) => new Duration(-self.nanos),
      'Duration plus(Duration)': (self: Duration, other: Duration) => new Duration(self.nanos + other.nanos),
      'Duration minus(Duration)': (self: Duration, other: Duration) => new Duration(self.nanos - other.nanos),
      'Duration multipliedBy(long)': (self: Duration, factor: Int) =>
        new Duration(self.nanos * BigInt(factor)),
      'Duration dividedBy(long)': (self: Duration, divisor: Int) => {
        if (divisor === 0) throw new JavaException('ArithmeticException', 'Cannot divide by zero')
        return new Duration(self.nanos / BigInt(divisor))
      },
    },
    statics: {
      ...perUnit((name, unit) => ({
        [`Duration of${name}(long)`]: (amount: Int) => new Duration(nanosOf(amount, unit)),
      })),
      'Duration ZERO': () => new Duration(0n),
      'Duration of(long,TemporalUnit)': (amount: Int, unit: ChronoUnit) =>
        new Duration(nanosOf(amount, unit)),
      'Duration between(Temporal,Temporal)': (start: Moment, end: Moment) =>
        new Duration(start.nanosUntil(end)),
      'Duration parse(CharSequence)': parseDuration,
    },
  }
}

const PERIOD: ClassSpec = {
  extends: ['TemporalAmount'],
  methods: {
    'int getYears()': (self: Period) => self.years,
    'int getMonths()': (self: Period) => self.months,
    'int getDays()': (self: Period) => self.days,
    'long toTotalMonths()': (self: Period) => self.years * 12 + self.months,
    'boolean isZero()': (self: Period) => self.years === 0 && self.months === 0 && self.days === 0,
    'boolean isNegative()': (self: Period) => Math.min(self.years, self.months, self.days) < 0,
  },
  statics: {
    'Period between(LocalDate,LocalDate)': periodBetween,
    'Period of(int,int,int)': (years: number, months: number, days: number) =>
      new Period(years, months, days),
    'Period ofYears(int)': (years: number) => new Period(years, 0, 0),
    'Period ofMonths(int)': (months: number) => new Period(0, months, 0),
    'Period ofWeeks(int)': (weeks: number) => new Period(0, 0, weeks * 7),
    'Period ofDays(int)': (days: number) => new Period(0, 0, days),
  },
}

export const amountClasses = (): Classes => ({ Duration: durationClass(), Period: PERIOD })
