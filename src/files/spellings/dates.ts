import type { DateOrder } from '../options.js'
import { type DateParts, dateParts, timeParts } from './date-shapes.js'
import { ZONE_OFFSETS } from './zones.js'

/** What a text means in each order of day, month and year that makes it a date, in ISO 8601. */
export interface DateReadings extends Partial<Record<DateOrder, string>> {
  /** The abbreviation, such as `CST`, that gave the offset. */
  readonly zone?: string
  /** How the text gives its year, where that is not in full. */
  readonly year?: 'short' | 'none'
}

/** A leap year, so that every day of a date without a year exists. */
export const ASSUMED_YEAR = '2000'

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
)

/** Most dates need no rewriting. The days after the 28th take the longer way, which knows each month's length. */
const PLAIN =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?Z?)?$/

/** Reads `2024-01-31 09:30`, `31.01.2024`, `1/31/24 9:30 PM`, `Wed Jan 31 09:30:00 EST 2024` and `Jan 2024`. */
export function readSpelledDate(text: string): DateReadings | undefined {
  if (PLAIN.test(text)) return { dmy: text, mdy: text, ymd: text }
  // .NET writes the milliseconds since 1970. An offset after them only says where that was.
  const millis = text[0] === '/' ? /^\/Date\((-?\d{1,13})(?:[-+]\d{4})?\)\/$/.exec(text)?.[1] : undefined
  if (millis) return readSpelledDate(new Date(Number(millis)).toISOString())
  const parts = text.length >= 5 && text.length <= 90 ? dateParts(text) : undefined
  const clock = parts && isoTime(parts)
  if (!parts || clock === undefined) return undefined
  const time = clock && `T${clock}${isoOffset(parts)}`
  const { one, two, three, zone } = parts
  const yearText = three ?? parts.year
  const year = yearText === undefined ? 'none' : yearText.length === 2 ? 'short' : undefined
  if (three) {
    const ymd = three.length === 2 && one?.length === 2 ? isoDate(one, two, three, time) : undefined
    return { dmy: isoDate(three, two, one, time), mdy: isoDate(three, one, two, time), ymd, zone, year }
  }
  const date = isoDate(yearText ?? ASSUMED_YEAR, monthOf(parts), parts.day, time)
  return date === undefined ? undefined : { dmy: date, mdy: date, ymd: date, zone, year }
}

function monthOf({ name, quarter, month }: DateParts): string | undefined {
  if (name) return String(MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1)
  return quarter ? String(Number(quarter) * 3 - 2) : month
}

/** Without a day, the result is a month such as `2024-03`. */
function isoDate(yearText = '', month = '', day: string | undefined, time: string): string | undefined {
  const short = Number(yearText)
  // As in POSIX, a year of two digits lies between 1969 and 2068.
  const year = yearText.length === 4 ? yearText : String(short + (short < 69 ? 2000 : 1900))
  if (Number(month) < 1 || Number(month) > 12) return undefined
  const yearAndMonth = `${year}-${month.padStart(2, '0')}`
  if (day === undefined) return yearAndMonth
  const lastDay = Number(day) > 28 ? new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate() : 28
  return Number(day) >= 1 && Number(day) <= lastDay
    ? `${yearAndMonth}-${day.padStart(2, '0')}${time}`
    : undefined
}

/** Reads `9:05`, `21:30:15.5` and `9 PM`, and gives the time on the 24-hour clock. */
export function readTimeOfDay(text: string): string | undefined {
  const parts = text.length <= 24 ? timeParts(text) : undefined
  return parts && isoTime(parts)
}

/** The mapping `format` for what `readTimeOfDay` gives. */
export const TIME_OF_DAY_FORMAT =
  'strict_hour_minute_second||strict_hour_minute||strict_hour_minute_second_fraction'

/** A spreadsheet's date is a number of days since 1899-12-30. Five digits span the years 1927 to 2173. */
export function readSerialDate(text: string): string | undefined {
  if (!/^[1-9]\d{4}([.,]\d+)?$/.test(text)) return undefined
  const seconds = Math.round(Number(text.replace(',', '.')) * 86_400)
  return new Date(Date.UTC(1899, 11, 30) + seconds * 1000).toISOString().replace(/(T00:00:00)?\.000Z$/, '')
}

/** Gives '' where there is no time, and `undefined` for one that does not exist. */
function isoTime({ hour, minute = '00', second, fraction, half }: DateParts): string | undefined {
  if (hour === undefined) return ''
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return undefined
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour
  const seconds = second ? `:${second}${fraction ? `.${fraction}` : ''}` : ''
  return `${String(hours).padStart(2, '0')}:${minute}${seconds}`
}

function isoOffset({ offset = '', zone }: DateParts): string {
  if (zone) return ZONE_OFFSETS.get(zone.toUpperCase()) ?? ''
  const [, sign, hours, minutes = '00'] = /^([-+])(\d\d??):?(\d\d)?$/.exec(offset) ?? []
  return hours ? `${sign}${hours.padStart(2, '0')}:${minutes}` : offset.toUpperCase()
}
