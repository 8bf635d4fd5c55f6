// The intervals of dates that a request names: `calendar_interval` or `fixed_interval`, and `offset`.
import {
  type CalendarUnit,
  calendarRounding,
  fixedRounding,
  type Rounding,
  shiftRounding,
} from '../../../common/dates/rounding.js'
import { type TimeZone, UTC } from '../../../common/dates/time-zone.js'
import { illegalArgument } from '../../../common/errors.js'
import { castToLong } from '../../../common/java-numbers.js'
import { isNumber, type Json } from '../../../common/json.js'
import { readDuration, readNumber, readString } from '../../../common/read.js'
import type { Options } from '../options.js'
import type { BucketKey } from '../results.js'
import { asString, type ValueFormat } from '../values/format.js'

export const INTERVAL_OPTIONS = ['calendar_interval', 'fixed_interval', 'offset', 'time_zone']

const ABBREVIATIONS: Readonly<Record<CalendarUnit, string>> = {
  second: '1s',
  minute: '1m',
  hour: '1h',
  day: '1d',
  week: '1w',
  month: '1M',
  quarter: '1q',
  year: '1y',
}

/** The unit that `month` or `1M` names. */
export function findCalendarUnit(text: string): CalendarUnit | undefined {
  return (Object.keys(ABBREVIATIONS) as CalendarUnit[]).find(
    (unit) => unit === text || ABBREVIATIONS[unit] === text,
  )
}

export interface DateIntervals {
  readonly rounding: Rounding
  /** The same without the offset. */
  readonly unshifted: Rounding
  readonly offset: number
}

export function parseIntervals(option: Options, zone: TimeZone = UTC): DateIntervals {
  const unit = option('calendar_interval', readCalendarUnit)
  const length = option('fixed_interval', readFixedInterval)
  if (unit && length)
    throw illegalArgument('Cannot use [fixed_interval] with [calendar_interval] configuration option.')
  if (!unit && !length)
    throw illegalArgument(
      'Required one of fields [fixed_interval, calendar_interval], but none were specified. ',
    )
  const unshifted = unit ? calendarRounding(unit, zone) : fixedRounding(length as number, zone)
  const offset = option('offset', readOffset) ?? 0
  return { rounding: shiftRounding(unshifted, offset), unshifted, offset }
}

function readCalendarUnit(value: Json, name: string): CalendarUnit {
  const unit = findCalendarUnit(readString(value, name))
  if (!unit)
    throw illegalArgument(`The supplied interval [${value}] could not be parsed as a calendar interval.`)
  return unit
}

function readFixedInterval(value: Json): number {
  const length = readMillis(value, 'date_histogram.fixedInterval')
  if (length < 1) throw illegalArgument('Zero or negative time interval not supported')
  return length
}

/** Milliseconds, or a duration with a sign: `+6h`, `-1d`. */
function readOffset(value: Json, name: string): number {
  if (isNumber(value)) return Number(castToLong(readNumber(value, name)))
  const text = readString(value, name)
  return (
    (text.startsWith('-') ? -1 : 1) *
    readMillis(text.replace(/^[+-]/, ''), 'DateHistogramAggregationBuilder.parseOffset')
  )
}

export function readMillis(value: Json, name: string): number {
  return Number(castToLong(readDuration(value, name)))
}

/** The start of the interval that holds a value. A double that is no date counts as Java's `long` does. */
export function startOf(rounding: Rounding, value: number): number {
  return rounding.round(Number(castToLong(value))) + 0
}

export function dateKey(start: number, format: ValueFormat): BucketKey {
  const key = castToLong(start)
  const text = asString(format, key)
  return { key: [key], label: text ?? String(key), json: { key_as_string: text, key } }
}
