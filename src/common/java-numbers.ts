import { Decimal } from './json.js'
import { type Int, LONG_MAX, LONG_MIN } from './values.js'

/** Java's `(long) value`: cut toward zero and clamped, with NaN as 0. */
export function castToLong(value: number): Int {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return Math.trunc(value) + 0
  if (Number.isNaN(value)) return 0
  if (value >= 2 ** 63) return LONG_MAX
  return value <= -(2 ** 63) ? LONG_MIN : BigInt(value)
}

/** Java's `(int) value` on a double: cut toward zero and clamped, with NaN as 0. */
export function castToInt(value: number): number {
  return Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value)) | 0
}

/** Java's `(int) value` on a long: the low 32 bits. */
export function lowBits(value: Int): number {
  return typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value))
}

/** Java's `Math.round`: halves go up, so 6.5 gives 7 and -6.5 gives -6. */
export function roundToLong(value: number): Int {
  return castToLong(Math.round(value))
}

/** Java's `Double.toString`: `3.0`, `0.001`, `1.0E7`. */
export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value)
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0'
  const size = Math.abs(value)
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value)
  // Java picks the closest two digits even where one would do, which shows only in the least double.
  const [digits = '', exponent] = value.toExponential(size === Number.MIN_VALUE ? 1 : undefined).split('e')
  return `${digits.includes('.') ? digits : `${digits}.0`}E${Number(exponent)}`
}

/** The double with the fewest digits that rounds to this 32-bit float: 0.30000001192092896 gives 0.3. */
function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value
  for (let digits = Math.abs(value) < 1e-37 ? 2 : 6; digits < 9; digits++) {
    const short = rounded(value, digits)
    if (Math.fround(short) === value) return short
  }
  return rounded(value, 9)
}

const POWERS_OF_TEN = Array.from({ length: 13 }, (_, exponent) => Number(`1e${exponent}`))

/** A 32-bit float rounded to so many significant digits. */
function rounded(value: number, digits: number): number {
  const size = Math.abs(value)
  const scale = POWERS_OF_TEN[digits - 1 - Math.floor(Math.log10(size))]
  // A float times 10^12 or less is exact, so this gives what `toPrecision` does, in a tenth of its time.
  return scale ? (Math.sign(value) * Math.round(size * scale)) / scale : Number(value.toPrecision(digits))
}

/** Java's `Float.toString`. */
export function floatText(value: number): string {
  return doubleText(shortestFloat(value))
}

/** A double as Elasticsearch writes it. JSON has no infinity, so that is the string `"Infinity"`. */
export function doubleJson(value: number): Decimal | string {
  return Number.isFinite(value) ? new Decimal(doubleText(value), value) : String(value)
}

export function floatJson(value: number): Decimal | string {
  return doubleJson(shortestFloat(Math.fround(value)))
}
