/** A 64-bit integer: a `number` wherever that is exact, so that equal integers are `===`. */
export type Int = number | bigint

/** One indexed value. Its field's `Storage` says which: an `Int`, a double, or well-formed text. */
export type Value = Int | string

export type Storage = 'integer' | 'real' | 'text'

/** The values between two bounds. An absent bound is open. */
export interface Range {
  readonly from?: Bound
  readonly to?: Bound
}

export interface Bound {
  readonly value: Value
  readonly inclusive: boolean
}

/** The value of a range that holds just one. */
export function onlyValue({ from, to }: Range): Value | undefined {
  return from?.inclusive && to?.inclusive && Object.is(from.value, to.value) ? from.value : undefined
}

export function inRange(value: Value, { from, to }: Range): boolean {
  return (
    (!from || compareValues(value, from.value) >= (from.inclusive ? 0 : 1)) &&
    (!to || compareValues(to.value, value) >= (to.inclusive ? 0 : 1))
  )
}

/** From the prefix up to the first text that no longer starts with it. */
export function prefixRange(prefix: string): Range {
  const from = { value: prefix, inclusive: true }
  const characters = [...prefix]
  const last = characters.findLastIndex((character) => character !== '\u{10ffff}')
  const codePoint = characters[last]?.codePointAt(0)
  if (codePoint === undefined) return { from }
  const next = String.fromCodePoint(codePoint === 0xd7ff ? 0xe000 : codePoint + 1)
  return { from, to: { value: characters.slice(0, last).join('') + next, inclusive: false } }
}

export const LONG_MAX = 2n ** 63n - 1n
export const LONG_MIN = -(2n ** 63n)

export function toInt(value: bigint): Int {
  const number = Number(value)
  return Number.isSafeInteger(number) ? number : value
}

/** The order of two values of one storage, as Lucene has it: `-0 < 0 < Infinity < NaN`, text by UTF-8. */
export function compareValues(a: Value, b: Value): number {
  if (typeof a === 'string') return compareText(a, b as string)
  if (a < (b as Int)) return -1
  if (a > (b as Int)) return 1
  if (a === 0 && b === 0) return Number(Object.is(b, -0)) - Number(Object.is(a, -0))
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b))
}

/** The order of the UTF-8 bytes. JavaScript's own differs: it puts emoji before U+E000 to U+FFFF. */
export function compareText(a: string, b: string): number {
  const length = Math.min(a.length, b.length)
  for (let at = 0; at < length; at++) {
    const x = a.charCodeAt(at)
    const y = b.charCodeAt(at)
    if (x !== y) return liftSurrogate(x) - liftSurrogate(y)
  }
  return a.length - b.length
}

const liftSurrogate = (unit: number): number => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit)
