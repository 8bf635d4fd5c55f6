import { DAY_SECONDS, daysInMonth, epochDay } from './calendar.js'
import type { Instant } from './instant.js'
import { MAX_OFFSET } from './time-zone.js'

const SHAPE = /^\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:[0-5]\d)?)?$/

/**
 * A short cut through the ISO formats for what nearly every document holds: `2024-03-01`, or that with
 * `T10:15:30`, a fraction and an offset. `undefined` leaves the text to the format's layout.
 */
export function readIsoTimestamp(text: string): Instant | undefined {
  if (!SHAPE.test(text)) return undefined
  const year = pair(text, 0) * 100 + pair(text, 2)
  const month = pair(text, 5)
  const day = pair(text, 8)
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined
  const midnight = epochDay(year, month, day) * DAY_SECONDS
  if (text.length === 10) return { seconds: midnight, nanos: 0 }

  const hour = pair(text, 11)
  const minute = pair(text, 14)
  const second = pair(text, 17)
  let at = 19
  let nanos = 0
  if (text[at] === '.') {
    for (let weight = 1e8; isDigit(text, ++at); weight /= 10) nanos += digit(text, at) * weight
  }
  const size = text.length - at === 6 ? pair(text, at + 1) * 3600 + pair(text, at + 4) * 60 : 0
  if (hour > 23 || minute > 59 || second > 59 || size > MAX_OFFSET) return undefined
  const offset = size > 0 && text[at] === '-' ? -size : size
  return { seconds: midnight + hour * 3600 + minute * 60 + second - offset, nanos }
}

const digit = (text: string, at: number): number => text.charCodeAt(at) - 48
const pair = (text: string, at: number): number => digit(text, at) * 10 + digit(text, at + 1)
const isDigit = (text: string, at: number): boolean =>
  at < text.length && digit(text, at) >= 0 && digit(text, at) <= 9
