// Rounds epoch milliseconds down to the start of a calendar unit or a fixed interval, in a time zone.
import { civilDate, DAY_SECONDS, dayOfWeek, epochDay, plusMonths } from './calendar.js'
import type { TimeZone } from './time-zone.js'

export type CalendarUnit = 'second' | 'minute' | 'hour' | 'day' | 'week' | 'month' | 'quarter' | 'year'

export interface Rounding {
  /** The usual length of an interval in milliseconds, or the shortest where the calendar varies it. */
  readonly length: number
  /** The start of the interval that holds the time. */
  round(millis: number): number
  /** The start of the interval after the one that starts here. */
  next(start: number): number
}

const DAY = DAY_SECONDS * 1000

/** A unit that starts at midnight: its least number of days, and the first day of this one and of the next. */
interface DayUnit {
  readonly days: number
  first(day: number): number
  after(first: number): number
}

function months(count: number, days: number): DayUnit {
  return {
    days,
    first(day) {
      const { year, month } = civilDate(day)
      return epochDay(year, month - ((month - 1) % count), 1)
    },
    after: (first) => plusMonths(first, count),
  }
}

const UNITS: Readonly<Record<CalendarUnit, DayUnit | number>> = {
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: { days: 1, first: (day) => day, after: (first) => first + 1 },
  week: { days: 7, first: (day) => day - dayOfWeek(day) + 1, after: (first) => first + 7 },
  month: months(1, 28),
  quarter: months(3, 90),
  year: months(12, 365),
}

export function calendarRounding(name: CalendarUnit, zone: TimeZone): Rounding {
  const unit = UNITS[name]
  return typeof unit === 'number' ? clockRounding(unit, zone, false) : midnightRounding(unit, zone)
}

/** Intervals of one length on the zone's clocks, counted from 1970. */
export function fixedRounding(length: number, zone: TimeZone): Rounding {
  return clockRounding(length, zone, true)
}

/** The same intervals, each later by `offset` milliseconds. */
export function shiftRounding(rounding: Rounding, offset: number): Rounding {
  return {
    length: rounding.length,
    round: (millis) => rounding.round(millis - offset) + offset,
    next: (start) => rounding.next(start - offset) + offset,
  }
}

function offsetAt(zone: TimeZone, millis: number): number {
  return zone.offsetAt(Math.floor(millis / 1000)) * 1000
}

function midnightRounding(unit: DayUnit, zone: TimeZone): Rounding {
  const firstDay = (millis: number): number => unit.first(Math.floor((millis + offsetAt(zone, millis)) / DAY))
  // A midnight that the clocks repeat counts the first time, and one that they skip gives way to the jump.
  const startOf = (day: number): number => {
    const local = day * DAY
    const [before, after] = [offsetAt(zone, local - DAY), offsetAt(zone, local + DAY)]
    const offset = [before, after].find((one) => offsetAt(zone, local - one) === one)
    return offset === undefined
      ? (lastChange(zone, local - DAY, local + DAY) ?? local - before)
      : local - offset
  }
  return {
    length: unit.days * DAY,
    round: (millis) => startOf(firstDay(millis)),
    next: (start) => startOf(unit.after(firstDay(start))),
  }
}

/** Where the clocks skip the start of an interval, it begins at the jump (`startsAtJump`) or not at all. */
function clockRounding(length: number, zone: TimeZone, startsAtJump: boolean): Rounding {
  const round = (millis: number): number => {
    for (let time = millis; ; ) {
      const offset = offsetAt(zone, time)
      const local = Math.floor((time + offset) / length) * length
      const change = lastChange(zone, local - offset, time)
      if (change === undefined) return local - offset
      if (startsAtJump && local >= change + offsetAt(zone, change - 1)) return change
      time = change - 1
    }
  }
  const next = (start: number): number => {
    let later = round(start + length)
    for (let step = 2 * length; later <= start; step *= 2) later = round(start + step)
    // A change of the clocks may have put a short interval in between.
    for (let earlier = round(later - 1); earlier > start && earlier < later; earlier = round(later - 1))
      later = earlier
    return later
  }
  return { length, round, next }
}

/** The last moment in `(from, to]` at which the zone's offset changed. */
function lastChange(zone: TimeZone, from: number, to: number): number | undefined {
  if (zone.fixed) return undefined
  const offset = offsetAt(zone, to)
  const step = Math.max(DAY, Math.floor((to - from) / 1000))
  for (let high = to; high > from; high -= step) {
    let low = Math.max(from, high - step)
    if (offsetAt(zone, low) === offset) continue
    for (
      let middle = Math.floor((low + high) / 2);
      middle > low && middle < high;
      middle = Math.floor((low + high) / 2)
    ) {
      if (offsetAt(zone, middle) === offset) high = middle
      else low = middle
    }
    return high
  }
  return undefined
}
