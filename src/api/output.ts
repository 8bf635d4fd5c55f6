import { Decimal, type Json, RawJson, setMember } from '../common/json.js'
import { parseJson } from '../common/json-parser.js'

/** 2^53 has 16 digits. Digits in a string may match too, which costs only time. */
const MAY_HOLD_LARGE_INTEGER = /[:,[\s]-?\d{16}/
/** Rules most texts out three times as fast, because V8 skips ahead when the digits are spelled out. */
const SIXTEEN_DIGITS = new RegExp('\\d'.repeat(16))

/** If not, `JSON.parse` reads the text without rounding an integer. */
export function mayHoldLargeInteger(text: string): boolean {
  return SIXTEEN_DIGITS.test(text) && MAY_HOLD_LARGE_INTEGER.test(text)
}

/** A response as plain JavaScript. An integer beyond 2^53 becomes a decimal string, or stays a `bigint`. */
export function fromJson(value: Json, keepsBigint: boolean): unknown {
  if (typeof value === 'bigint') {
    if (Number.isSafeInteger(Number(value))) return Number(value)
    return keepsBigint ? value : String(value)
  }
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof RawJson) {
    const { text } = value
    return mayHoldLargeInteger(text) ? fromJson(parseJson(text), keepsBigint) : JSON.parse(text)
  }
  if (value instanceof Decimal) return value.value
  if (Array.isArray(value)) return value.map((item) => fromJson(item, keepsBigint))

  const object: Record<string, unknown> = {}
  for (const key of Object.keys(value)) {
    const item = value[key]
    if (item !== undefined) setMember(object, key, fromJson(item, keepsBigint))
  }
  return object
}
