// Between a local time and the units that a format spells, in both directions.
import {
  civilDate,
  DAY_SECONDS,
  dayOfWeek,
  epochDay,
  firstWeekStart,
  MAX_YEAR,
  type WeekRule,
  weekDate,
} from './calendar.js'
import type { LocalTime } from './instant.js'
import type { Unit } from './layout.js'

type Units = Readonly<Partial<Record<Unit, number>>>

export function unitOf(unit: Unit, time: LocalTime, weeks: WeekRule): number {
  const hour = Math.floor(time.second / 3600)
  switch (unit) {
    case 'hour':
      return hour
    case 'clockHour':
      return hour || 24
    case 'halfDay':
      return Math.floor(hour / 12)
    case 'halfDayHour':
      return hour % 12
    case 'halfDayClockHour':
      return hour % 12 || 12
    case 'minute':
      return Math.floor(time.second / 60) % 60
    case 'second':
      return time.second % 60
    case 'nano':
      return time.nanos
    case 'milliOfDay':
      return time.second * 1000 + Math.floor(time.nanos / 1e6)
    case 'nanoOfDay':
      return time.second * 1e9 + time.nanos
    case 'dayOfWeek':
      return dayOfWeek(time.day)
    case 'localDayOfWeek':
      return dayOfWeek(time.day, weeks)
    case 'weekYear':
      return weekDate(time.day, weeks).year
    case 'week':
      return weekDate(time.day, weeks).week
  }
  const { year, month, dayOfMonth } = civilDate(time.day)
  switch (unit) {
    case 'era':
      return year > 0 ? 1 : 0
    case 'year':
      return year
    case 'yearOfEra':
      return year > 0 ? year : 1 - year
    case 'quarter':
      return Math.ceil(month / 3)
    case 'month':
      return month
    case 'dayOfMonth':
      return dayOfMonth
    case 'dayOfYear':
      return time.day - epochDay(year, 1, 1) + 1
    case 'weekdayInMonth':
      return Math.ceil(dayOfMonth / 7)
    case 'weekOfMonth':
      return Math.floor((time.day - firstWeekStart(time.day - dayOfMonth + 1, weeks)) / 7) + 1
  }
}

const CALENDAR_UNITS: readonly Unit[] = ['year', 'yearOfEra', 'month', 'dayOfMonth', 'dayOfYear']
const WEEK_UNITS: readonly Unit[] = ['weekYear', 'week', 'dayOfWeek', 'localDayOfWeek']
/** Checked only where the rest of the text names a whole date. */
const ECHOED_UNITS: readonly Unit[] = [...WEEK_UNITS, 'quarter', 'weekOfMonth', 'weekdayInMonth']
const CLOCK_UNITS: readonly Unit[] = [
  'hour',
  'clockHour',
  'halfDay',
  'halfDayHour',
  'halfDayClockHour',
  'minute',
  'second',
  'milliOfDay',
  'nanoOfDay',
]

/**
 * The time that the units name, or `undefined` if there is none, as for 30 February or a wrong weekday.
 * An absent part of the date is its lowest, from 1970. So is an absent part of the time, unless `roundUp`.
 */
export function localTimeOf(units: Units, weeks: WeekRule, roundUp: boolean): LocalTime | undefined {
  const { era, yearOfEra, weekYear } = units
  const year = units.year ?? (era === 0 && yearOfEra !== undefined ? 1 - yearOfEra : yearOfEra)
  if (Math.abs(year ?? weekYear ?? 0) > MAX_YEAR) return undefined

  // As in Elasticsearch, `YYYY-MM-dd` names only the first week of a year: its month and day are not used.
  const byWeek = year === undefined && weekYear !== undefined
  const day = byWeek ? weekDay(weekYear, units, weeks) : calendarDay(year ?? 1970, units)
  const clock = clockOf(units, roundUp)
  const time = { day, ...(clock ?? { second: 0, nanos: 0 }) }

  // A value out of range has carried into the next unit, and so does not read back.
  const readsBack = (unit: Unit): boolean =>
    units[unit] === undefined || units[unit] === unitOf(unit, time, weeks)
  const whole = year !== undefined && (units.dayOfMonth ?? units.dayOfYear) !== undefined
  const valid =
    time.second < DAY_SECONDS &&
    time.nanos < 1e9 &&
    (byWeek ? WEEK_UNITS : CALENDAR_UNITS).every(readsBack) &&
    (!whole || ECHOED_UNITS.every(readsBack)) &&
    (clock ? CLOCK_UNITS.every(readsBack) : (units.halfDayClockHour ?? units.halfDayHour ?? 0) <= 12)
  return valid ? time : undefined
}

function calendarDay(year: number, { month, quarter, dayOfMonth = 1, dayOfYear }: Units): number {
  if (dayOfYear !== undefined) return epochDay(year, 1, dayOfYear)
  return epochDay(year, month ?? (quarter === undefined ? 1 : quarter * 3 - 2), dayOfMonth)
}

function weekDay(year: number, units: Units, weeks: WeekRule): number {
  const named = units.dayOfWeek === undefined ? 1 : ((units.dayOfWeek - weeks.firstDay + 7) % 7) + 1
  const start = firstWeekStart(epochDay(year, 1, 1), weeks)
  return start + ((units.week ?? 1) - 1) * 7 + (units.localDayOfWeek ?? named) - 1
}

/** Java makes no time of day out of `hh:mm` without AM or PM, and Elasticsearch then takes midnight. */
function clockOf(units: Units, roundUp: boolean): Omit<LocalTime, 'day'> | undefined {
  const nanoOfDay = units.nanoOfDay ?? (units.milliOfDay === undefined ? undefined : units.milliOfDay * 1e6)
  if (nanoOfDay !== undefined) return { second: Math.floor(nanoOfDay / 1e9), nanos: nanoOfDay % 1e9 }

  const { clockHour, halfDay, halfDayHour = units.halfDayClockHour } = units
  const spoken =
    halfDay === undefined || halfDayHour === undefined ? undefined : halfDay * 12 + (halfDayHour % 12)
  const hour = units.hour ?? (clockHour === undefined ? spoken : clockHour % 24)
  if (hour === undefined && !roundUp) return undefined
  const rest = roundUp ? 59 : 0
  return {
    second: (hour ?? 23) * 3600 + (units.minute ?? rest) * 60 + (units.second ?? rest),
    nanos: units.nano ?? (roundUp ? 999_999_999 : 0),
  }
}
