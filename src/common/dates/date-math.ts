import { illegalArgument, numberFormatError, parseError, SortliteError } from '../errors.js'
import { civilDate, DAY_SECONDS, dayOfWeek, epochDay, MAX_YEAR, plusMonths } from './calendar.js'
import type { DateFormat, DateOptions } from './date-format.js'
import { fromMillis, fromNanos, type Instant, type LocalTime, toLocal, toNanos } from './instant.js'
import { atZone, type TimeZone, timeZone, UTC } from './time-zone.js'

interface DateMathOptions extends DateOptions {
  /** What `now` means, in epoch milliseconds. */
  readonly now: number
}

interface MathUnit {
  /** The start of the unit that holds a time. */
  floor(time: LocalTime): LocalTime
  /** Units of the calendar keep the time of day across a change of offset; those of the clock do not. */
  readonly step: { readonly seconds: number } | { readonly days: (day: number, count: number) => number }
}

const calendarUnit = (
  start: (day: number) => number,
  days: (day: number, count: number) => number,
): MathUnit => ({
  floor: ({ day }) => ({ day: start(day), second: 0, nanos: 0 }),
  step: { days },
})

const clockUnit = (seconds: number): MathUnit => ({
  floor: ({ day, second }) => ({ day, second: second - (second % seconds), nanos: 0 }),
  step: { seconds },
})

const UNITS: Readonly<Record<string, MathUnit>> = {
  y: calendarUnit(
    (day) => epochDay(civilDate(day).year, 1, 1),
    (day, count) => plusMonths(day, count * 12),
  ),
  M: calendarUnit((day) => day - civilDate(day).dayOfMonth + 1, plusMonths),
  w: calendarUnit(
    (day) => day - dayOfWeek(day) + 1,
    (day, count) => day + count * 7,
  ),
  d: calendarUnit(
    (day) => day,
    (day, count) => day + count,
  ),
  h: clockUnit(3600),
  H: clockUnit(3600),
  m: clockUnit(60),
  s: clockUnit(1),
}

const MAX_MATH_LENGTH = 1000
const MAX_SECONDS = MAX_YEAR * 365.25 * DAY_SECONDS

/**
 * Reads a date, `now-1d/d` or `2024-01-31||+1M`. With `roundUp`, `/d` gives the day's last millisecond,
 * and a date without math has the absent parts of its time filled in likewise.
 */
export function parseDateMath(text: string, format: DateFormat, options: DateMathOptions): Instant {
  const zone = typeof options.zone === 'string' ? timeZone(options.zone) : (options.zone ?? UTC)
  const roundUp = options.roundUp ?? false
  if (text.startsWith('now')) return applyMath(text.slice(3), fromMillis(options.now), zone, roundUp)
  const bars = text.indexOf('||')
  if (bars < 0) return parseAnchor(text, format, { zone, roundUp })
  return applyMath(text.slice(bars + 2), parseAnchor(text.slice(0, bars), format, { zone }), zone, roundUp)
}

function parseAnchor(text: string, format: DateFormat, options: DateOptions): Instant {
  if (text === '') throw parseError('cannot parse empty datetime')
  try {
    return format.parse(text, options)
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    throw parseError(
      `failed to parse date field [${text}] with format [${format.spec}]: [${error.reason}]`,
      error,
    )
  }
}

function applyMath(math: string, anchor: Instant, zone: TimeZone, roundUp: boolean): Instant {
  if (math.length > MAX_MATH_LENGTH)
    throw parseError(`date math may have at most [${MAX_MATH_LENGTH}] characters`)
  let instant = anchor
  for (const [, operator = '', digits, letter] of math.matchAll(/(.)(\d*)(.?)/gs)) {
    if (!'+-/'.includes(operator)) throw parseError(`operator not supported for date math [${math}]`)
    if (!letter) throw parseError(`truncated date math [${math}]`)
    const count = digits ? Number(digits) : 1
    if (count >= 2 ** 31) throw numberFormatError(digits ?? '')
    if (operator === '/' && count !== 1)
      throw parseError(`rounding \`/\` can only be used on single unit types [${math}]`)
    const unit = UNITS[letter]
    if (!unit) throw parseError(`unit [${letter}] not supported for date math [${math}]`)

    if (operator !== '/') instant = add(instant, operator === '-' ? -count : count, unit, zone)
    else {
      instant = adjust(instant, zone, unit.floor)
      if (roundUp) instant = fromNanos(BigInt(toNanos(add(instant, 1, unit, zone))) - 1_000_000n)
    }
    if (Math.abs(instant.seconds) > MAX_SECONDS) throw illegalArgument(`date math [${math}] is out of range`)
  }
  return instant
}

function add(instant: Instant, count: number, { step }: MathUnit, zone: TimeZone): Instant {
  if ('seconds' in step) return { seconds: instant.seconds + count * step.seconds, nanos: instant.nanos }
  return adjust(instant, zone, (time) => ({ ...time, day: step.days(time.day, count) }))
}

function adjust(instant: Instant, zone: TimeZone, change: (time: LocalTime) => LocalTime): Instant {
  const offset = zone.offsetAt(instant.seconds)
  return atZone(change(toLocal(instant, offset)), zone, offset)
}
