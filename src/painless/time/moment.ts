import { civilDate, DAY_SECONDS, epochDay, MAX_YEAR, plusMonths } from '../../common/dates/calendar.js'
import { fromLocal, type Instant, type LocalTime, toLocal } from '../../common/dates/instant.js'
import { atZone, fixedZone, type TimeZone, UTC } from '../../common/dates/time-zone.js'
import type { Int } from '../../common/values.js'
import { spend } from '../runtime/budget.js'
import { JavaException } from '../runtime/exception.js'
import { wrapLong } from '../runtime/numbers.js'
import { JavaObject, type Value } from '../runtime/value.js'
import { type ChronoField, type ChronoUnit, FIELDS, UNITS } from './units.js'

/** What each class has: a calendar date, a clock time, and a place on the world's timeline. */
export const PARTS = {
  Instant: { date: false, time: false, zone: true },
  ZonedDateTime: { date: true, time: true, zone: true },
  OffsetDateTime: { date: true, time: true, zone: true },
  LocalDateTime: { date: true, time: true, zone: false },
  LocalDate: { date: true, time: false, zone: false },
  LocalTime: { date: false, time: true, zone: false },
} as const

export type MomentClass = keyof typeof PARTS

export const BILLION = 1_000_000_000n

const MAX_SECONDS = MAX_YEAR * 365.2425 * DAY_SECONDS

export const dateTimeError = (message: string): JavaException =>
  new JavaException('DateTimeException', message)

export const unsupportedPart = (what: 'unit' | 'field', name: unknown): JavaException =>
  new JavaException('UnsupportedTemporalTypeException', `Unsupported ${what}: ${name}`)

/** Any of Java's dates and times. The local ones are kept as if in UTC: a date at midnight, a time on day 0. */
export class Moment extends JavaObject {
  readonly className: MomentClass
  readonly instant: Instant
  readonly zone: TimeZone

  constructor(className: MomentClass, instant: Instant, zone = UTC) {
    super()
    if (!(Math.abs(instant.seconds) <= MAX_SECONDS))
      throw dateTimeError('Instant exceeds minimum or maximum instant')
    spend(zone.fixed ? 10 : 50)
    this.className = className
    this.instant = instant
    this.zone = className === 'OffsetDateTime' ? fixedZone(zone.offsetAt(instant.seconds)) : zone
  }

  /** The moment of a class that shows this local time, less the parts that the class lacks. */
  static showing(className: MomentClass, time: LocalTime, zone = UTC, preferredOffset?: number): Moment {
    if (!(Math.abs(time.day) * DAY_SECONDS <= MAX_SECONDS)) throw dateTimeError('Invalid value for Year')
    if (PARTS[className].zone) return new Moment(className, atZone(time, zone, preferredOffset), zone)
    const day = className === 'LocalTime' ? 0 : time.day
    return new Moment(className, fromLocal(className === 'LocalDate' ? midnight(day) : { ...time, day }, 0))
  }

  get offset(): number {
    return this.zone.offsetAt(this.instant.seconds)
  }

  get local(): LocalTime {
    return toLocal(this.instant, this.offset)
  }

  withLocal(time: LocalTime): Moment {
    return Moment.showing(this.className, time, this.zone, this.offset)
  }

  withDay(day: number): Moment {
    return this.withLocal({ ...this.local, day })
  }

  get(field: ChronoField): number {
    if (!this.hasField(field)) throw unsupportedPart('field', field)
    return field.read(field === FIELDS.INSTANT_SECONDS ? toLocal(this.instant, 0) : this.local)
  }

  with(field: ChronoField, value: Int): Moment {
    const steps = Number(value) - this.get(field)
    const moved = new Moment('LocalDateTime', fromLocal(this.local, 0)).plus(steps, field.unit).local
    if (field === FIELDS.INSTANT_SECONDS) return this.plus(steps, field.unit)
    if (field.read(moved) !== Number(value)) throw dateTimeError(`Invalid value for ${field}: ${value}`)
    return this.withLocal(moved)
  }

  /** Days and months keep the time of day across a change of offset; hours and less keep their length. */
  plus(amount: Int, unit: ChronoUnit): Moment {
    this.checkUnit(unit)
    if (unit.measure === 'nanos') return this.plusNanos(BigInt(amount) * BigInt(unit.size))
    const steps = Number(amount) * unit.size
    return this.withDay(unit.measure === 'days' ? this.local.day + steps : plusMonths(this.local.day, steps))
  }

  plusNanos(nanos: bigint): Moment {
    this.checkUnit(UNITS.NANOS)
    const total = BigInt(this.instant.nanos) + nanos
    const rest = ((total % BILLION) + BILLION) % BILLION
    const instant = { seconds: this.instant.seconds + Number((total - rest) / BILLION), nanos: Number(rest) }
    return this.className === 'LocalTime'
      ? this.withLocal(toLocal(instant, 0))
      : new Moment(this.className, instant, this.zone)
  }

  nanosUntil(end: Moment): bigint {
    this.checkUnit(UNITS.NANOS)
    const { seconds, nanos } = end.as(this.className).instant
    return BigInt(seconds - this.instant.seconds) * BILLION + BigInt(nanos - this.instant.nanos)
  }

  /** The number of whole units, so a day is counted only once its time of day has come round. */
  until(other: Moment, unit: ChronoUnit): Int {
    this.checkUnit(unit)
    if (unit.measure === 'nanos') return wrapLong(this.nanosUntil(other) / BigInt(unit.size))
    const start = this.local
    const end = new Moment(this.className, other.as(this.className).instant, this.zone).local
    const direction = Math.sign(end.day - start.day)
    const clockOrder = Math.sign(end.second - start.second || end.nanos - start.nanos)
    const lastDay = clockOrder === -direction ? end.day - direction : end.day
    const count = unit.measure === 'days' ? lastDay - start.day : monthsBetween(start.day, lastDay)
    return Math.trunc(count / unit.size) + 0
  }

  truncatedTo(unit: ChronoUnit): Moment {
    if (unit.nanos === undefined) {
      throw new JavaException(
        'UnsupportedTemporalTypeException',
        'Unit is too large to be used for truncation',
      )
    }
    const ofDay = FIELDS.NANO_OF_DAY.read(this.local)
    const kept = ofDay - (ofDay % unit.nanos)
    return this.withLocal({ day: this.local.day, second: Math.floor(kept / 1e9), nanos: kept % 1e9 })
  }

  /** Java's `from`: the same moment in a class that needs no part that this one lacks. */
  as(className: MomentClass): Moment {
    if (className === this.className) return this
    const [has, needs] = [PARTS[this.className], PARTS[className]]
    if ((needs.date && !has.date) || (needs.time && !has.time) || (needs.zone && !has.zone)) {
      throw dateTimeError(
        `Unable to obtain ${className} from TemporalAccessor: ${this} of type java.time.${this.className}`,
      )
    }
    if (!needs.zone) return Moment.showing(className, this.local)
    return new Moment(className, this.instant, needs.date ? this.zone : UTC)
  }

  hasField(field: ChronoField): boolean {
    const parts = PARTS[this.className]
    if (field === FIELDS.INSTANT_SECONDS) return parts.zone
    if (field.name.endsWith('_OF_SECOND')) return parts.time || parts.zone
    return field.unit.measure === 'nanos' ? parts.time : parts.date
  }

  override compareTo(other: Moment): number {
    return Math.sign(this.instant.seconds - other.instant.seconds || this.instant.nanos - other.instant.nanos)
  }

  override equals(other: Value): boolean {
    return (
      other instanceof Moment &&
      other.className === this.className &&
      other.zone.id === this.zone.id &&
      this.compareTo(other) === 0
    )
  }

  override hashCode(): number {
    return (this.instant.seconds + 51 * this.instant.nanos) | 0
  }

  override toString(): string {
    const { className, local, zone } = this
    const parts = PARTS[className]
    if (className === 'Instant') return `${dateText(local.day)}T${timeText(local, true)}Z`
    const text = [parts.date && dateText(local.day), parts.time && timeText(local, false)]
      .filter(Boolean)
      .join('T')
    const offset = fixedZone(this.offset).id
    return parts.zone ? text + offset + (zone.id === offset ? '' : `[${zone.id}]`) : text
  }

  private checkUnit(unit: ChronoUnit): void {
    const parts = PARTS[this.className]
    const fits =
      this.className === 'Instant'
        ? unit.nanos !== undefined
        : unit.measure === 'nanos'
          ? parts.time
          : parts.date
    if (!fits) throw unsupportedPart('unit', unit)
  }
}

export const midnight = (day: number): LocalTime => ({ day, second: 0, nanos: 0 })

/** A local time from the arguments of Java's `of` methods. */
export function localTime(
  year: number,
  month: number,
  dayOfMonth: number,
  hour = 0,
  minute = 0,
  second = 0,
  nanos = 0,
): LocalTime {
  const time = { day: epochDay(year, month, dayOfMonth), second: hour * 3600 + minute * 60 + second, nanos }
  const given = [
    [FIELDS.NANO_OF_SECOND, nanos, nanos >= 0 && nanos < 1e9],
    [FIELDS.SECOND_OF_MINUTE, second, second >= 0 && second < 60],
    [FIELDS.MINUTE_OF_HOUR, minute, minute >= 0 && minute < 60],
    [FIELDS.HOUR_OF_DAY, hour, hour >= 0 && hour < 24],
    [FIELDS.MONTH_OF_YEAR, month, month >= 1 && month <= 12],
    [FIELDS.DAY_OF_MONTH, dayOfMonth, civilDate(time.day).dayOfMonth === dayOfMonth],
  ] as const
  for (const [field, value, isValid] of given)
    if (!isValid) throw dateTimeError(`Invalid value for ${field}: ${value}`)
  return time
}

export function monthsBetween(start: number, end: number): number {
  const packed = (day: number): number =>
    FIELDS.PROLEPTIC_MONTH.read(midnight(day)) * 32 + civilDate(day).dayOfMonth
  return Math.trunc((packed(end) - packed(start)) / 32) + 0
}

const padded = (value: number, width = 2): string => String(value).padStart(width, '0')

function dateText(day: number): string {
  const { year, month, dayOfMonth } = civilDate(day)
  return `${year < 0 ? '-' : year > 9999 ? '+' : ''}${padded(Math.abs(year), 4)}-${padded(month)}-${padded(dayOfMonth)}`
}

function timeText({ second, nanos }: LocalTime, withSeconds: boolean): string {
  const fraction = nanos > 0 ? `.${padded(nanos, 9).replace(/(000)+$/, '')}` : ''
  const seconds = withSeconds || second % 60 > 0 || fraction ? `:${padded(second % 60)}${fraction}` : ''
  return `${padded(Math.floor(second / 3600))}:${padded(Math.floor(second / 60) % 60)}${seconds}`
}
