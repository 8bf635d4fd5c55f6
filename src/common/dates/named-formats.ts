// Elasticsearch's built-in formats, as patterns with three letters of their own:
//   f  a point and 1 to 9 digits, printed as 3      n  the same, printed as 3 to 9
//   Z  any offset or region, printed as an offset
// The lenient twin of a `strict_` format reads numbers without their leading zeros.
import { ISO_WEEKS } from './calendar.js'
import type { DateLayout, Part, Unit } from './layout.js'
import { NUMBER_LETTERS, splitPattern } from './pattern.js'

const DATE = 'uuuu[-MM[-dd]]'

/** These also exist with `strict_` in front. */
const TWINS = new Map([
  ['date_optional_time', `${DATE}['T'[HH[:mm[:ss[f]]][Z]]]`],
  ['date', 'uuuu-MM-dd'],
  ['date_hour', "uuuu-MM-dd'T'HH"],
  ['date_hour_minute', "uuuu-MM-dd'T'HH:mm"],
  ['date_hour_minute_second', "uuuu-MM-dd'T'HH:mm:ss"],
  ['date_hour_minute_second_fraction', "uuuu-MM-dd'T'HH:mm:ssf"],
  ['date_hour_minute_second_millis', "uuuu-MM-dd'T'HH:mm:ssf"],
  ['date_time', "uuuu-MM-dd'T'HH:mm:ss[n]Z"],
  ['date_time_no_millis', "uuuu-MM-dd'T'HH:mm:ssZ"],
  ['hour', 'HH'],
  ['hour_minute', 'HH:mm'],
  ['hour_minute_second', 'HH:mm:ss'],
  ['hour_minute_second_fraction', 'HH:mm:ssf'],
  ['hour_minute_second_millis', 'HH:mm:ssf'],
  ['ordinal_date', 'uuuu-DDD'],
  ['ordinal_date_time', "uuuu-DDD'T'HH:mm[:ssn]Z"],
  ['ordinal_date_time_no_millis', "uuuu-DDD'T'HH:mm:ssZ"],
  ['time', 'HH:mm:ssfZ'],
  ['time_no_millis', 'HH:mm:ssZ'],
  ['t_time', "'T'HH:mm:ssfZ"],
  ['t_time_no_millis', "'T'HH:mm:ssZ"],
  ['week_date', "YYYY-'W'ww-e"],
  ['week_date_time', "YYYY-'W'ww-e'T'HH:mm:ssfZ"],
  ['week_date_time_no_millis', "YYYY-'W'ww-e'T'HH:mm:ssZ"],
  ['weekyear', 'YYYY'],
  ['weekyear_week', "YYYY-'W'ww"],
  ['weekyear_week_day', "YYYY-'W'ww-e"],
  ['year', 'uuuu'],
  ['year_month', 'uuuu-MM'],
  ['year_month_day', DATE],
  ['basic_week_date', "YYYY'W'wwe"],
  ['basic_week_date_time', "YYYY'W'wwe'T'HHmmssfZ"],
  ['basic_week_date_time_no_millis', "YYYY'W'wwe'T'HHmmssZ"],
])

/** The lenient twins that also let more be left out. */
const LOOSER = new Map([
  ['date', DATE],
  ['date_time', `${DATE}'T'HH:mm[:ss[n]]Z`],
  ['date_time_no_millis', `${DATE}'T'HH:mm:ss[Z]`],
])

const ALWAYS_STRICT = new Map([
  ['iso8601', `${DATE}['T'[HH[:mm[:ss[f]]]][Z]]`],
  ['strict_date_optional_time_nanos', `${DATE}['T'HH:mm:ss[n][Z]]`],
  ['basic_date', 'uuuuMMdd'],
  ['basic_date_time', "uuuuMMdd'T'HHmmssfZ"],
  ['basic_date_time_no_millis', "uuuuMMdd'T'HHmmssZ"],
  ['basic_ordinal_date', 'uuuuDDD'],
  ['basic_ordinal_date_time', "uuuuDDD'T'HHmmssfZ"],
  ['basic_ordinal_date_time_no_millis', "uuuuDDD'T'HHmmssZ"],
  ['basic_time', 'HHmmssfZ'],
  ['basic_time_no_millis', 'HHmmssZ'],
  ['basic_t_time', "'T'HHmmssfZ"],
  ['basic_t_time_no_millis', "'T'HHmmssZ"],
])

const UNITS: Readonly<Record<string, Unit>> = { u: 'year', Y: 'weekYear', M: 'month', e: 'dayOfWeek' }

/** The layout of a format such as `strict_date_time`, or `undefined` if there is none of that name. */
export function namedLayout(name: string): DateLayout | undefined {
  const strictPattern =
    ALWAYS_STRICT.get(name) ?? (name.startsWith('strict_') ? TWINS.get(name.slice(7)) : undefined)
  const pattern = strictPattern ?? LOOSER.get(name) ?? TWINS.get(name)
  if (pattern === undefined) return undefined
  // Without separators, only the widths tell the numbers apart.
  const strict = strictPattern !== undefined || name.startsWith('basic_')
  const points = /optional_time|iso8601/.test(name) ? '.,' : '.'

  const partFor = (letter: string, count: number): Part => {
    const unit = UNITS[letter] ?? (letter === 'n' ? undefined : NUMBER_LETTERS[letter]?.[0])
    if (letter === 'Z') return { kind: 'zone', prints: 'offset', language: 'en' }
    if (!unit) return { kind: 'fraction', min: 1, max: 9, printed: [3, letter === 'n' ? 9 : 3], points }
    const number = { kind: 'number', unit, min: strict ? count : 1, max: count, width: count } as const
    if (count < 4) return { ...number, sign: 'none' }
    return strict ? { ...number, sign: 'wide' } : { ...number, max: 9, sign: 'minus' }
  }
  return { parts: splitPattern(pattern, partFor), weeks: ISO_WEEKS }
}
