// `epoch_millis` and `epoch_second`: a count since 1970, with a sign and a fraction down to nanoseconds.
import { LONG_MAX } from '../values.js'
import { fromMillis, fromNanos, type Instant, toNanos } from './instant.js'

/** How many digits of nanoseconds lie below the unit: 6 for milliseconds, 9 for seconds. */
export type EpochUnit = 6 | 9

const COUNT = /^(-?)(\d{1,19})(?:\.(\d{0,9}))?$/
/** The usual case, whose milliseconds need no BigInt. */
const SMALL_COUNT = { 6: /^\d{1,15}$/, 9: /^\d{1,12}$/ }
/** The end of Java's last year. */
const MAX_SECONDS = 31_556_889_832_780_799n

/** With `roundUp`, a whole count means the last nanosecond of that unit. */
export function readEpoch(text: string, unit: EpochUnit, roundUp: boolean): Instant | undefined {
  if (!roundUp && SMALL_COUNT[unit].test(text)) return fromMillis(Number(text) * (unit === 9 ? 1000 : 1))
  const [, minus, whole, fraction = ''] = COUNT.exec(text) ?? []
  if (whole === undefined || fraction.length > unit) return undefined
  if (BigInt(whole) > (unit === 9 ? MAX_SECONDS : minus ? LONG_MAX + 1n : LONG_MAX)) return undefined
  const nanos = BigInt(minus + whole + fraction.padEnd(unit, '0'))
  return fromNanos(roundUp && fraction === '' ? nanos + 10n ** BigInt(unit) - 1n : nanos)
}

export function printEpoch(instant: Instant, unit: EpochUnit): string {
  const nanos = BigInt(toNanos(instant))
  const digits = String(nanos < 0n ? -nanos : nanos).padStart(unit + 1, '0')
  const fraction = digits.slice(-unit).replace(/0+$/, '')
  return (nanos < 0n ? '-' : '') + digits.slice(0, -unit) + (fraction && `.${fraction}`)
}
