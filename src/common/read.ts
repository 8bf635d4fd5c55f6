// Narrows the members of a request. Like Elasticsearch, it takes "5" for 5, "true" for true and 5 for "5".
// `name` is how an error calls the value, such as `size` or `match.operator`.
import { illegalArgument, numberFormatError, parsingError, type SortliteError } from './errors.js'
import { entriesOf, isNumber, isObject, type Json, type JsonObject } from './json.js'

/** The name of the token that starts a value, as Elasticsearch's messages have it. */
export function tokenName(value: Json | undefined): string {
  if (value === null || value === undefined) return 'VALUE_NULL'
  if (Array.isArray(value)) return 'START_ARRAY'
  if (typeof value === 'string') return 'VALUE_STRING'
  if (typeof value === 'boolean') return 'VALUE_BOOLEAN'
  return isNumber(value) ? 'VALUE_NUMBER' : 'START_OBJECT'
}

function wrongToken(value: Json | undefined, name: string, wanted: string): SortliteError {
  return parsingError(`[${name}] must be ${wanted}, but found [${tokenName(value)}]`)
}

export function readObject(value: Json | undefined, name: string): JsonObject {
  if (!isObject(value)) throw wrongToken(value, name, 'an object')
  return value
}

export function readString(value: Json | undefined, name: string): string {
  if (typeof value === 'string') return value
  if (isNumber(value) || typeof value === 'boolean') return String(value)
  throw wrongToken(value, name, 'a string')
}

export function readBoolean(value: Json | undefined, name: string): boolean {
  if (value === true || value === 'true') return true
  if (value === false || value === 'false') return false
  if (typeof value !== 'string') throw wrongToken(value, name, 'a boolean')
  throw illegalArgument(`Failed to parse value [${value}] as only [true] or [false] are allowed.`)
}

const JAVA_DOUBLE = /^[+-]?(NaN|Infinity|(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?[fFdD]?)$/

/** Whether `parseDouble` takes the text. */
export function isJavaDouble(text: string): boolean {
  return JAVA_DOUBLE.test(text.trim())
}

/** Java's `Double.parseDouble`. */
export function parseDouble(text: string): number {
  if (!isJavaDouble(text)) throw numberFormatError(text)
  return Number.parseFloat(text)
}

export function readNumber(value: Json | undefined, name: string): number {
  if (typeof value === 'string') return parseDouble(value)
  if (!isNumber(value)) throw wrongToken(value, name, 'a number')
  return typeof value === 'object' ? value.value : Number(value)
}

/** A 32-bit integer; a fraction is cut. */
export function readInteger(value: Json | undefined, name: string): number {
  const number = Math.trunc(readNumber(value, name))
  if ((number | 0) !== number)
    throw illegalArgument(`[${name}] value [${value}] is out of range for an integer`)
  return number | 0
}

/** An array's items, or a lone value as the only item. */
export function readList(value: Json): Json[] {
  return Array.isArray(value) ? value : [value]
}

/** Reads a member that may be absent: `optional(body.size, 'size', readInteger) ?? 10`. */
export function optional<T>(
  value: Json | undefined,
  name: string,
  read: (value: Json, name: string) => T,
): T | undefined {
  return value === undefined ? undefined : read(value, name)
}

/** Throws `refusal(key)` for the first member that is not known, so that no option is ever ignored. */
export function refuseUnknown(
  object: JsonObject,
  known: readonly string[],
  refusal: (key: string, value: Json) => SortliteError,
): void {
  if (Object.keys(object).every((key) => known.includes(key))) return
  for (const [key, value] of entriesOf(object)) if (!known.includes(key)) throw refusal(key, value)
}

const MILLISECONDS = { nanos: 1e-6, micros: 1e-3, ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5 }

/** A time value such as `30s` or `1m`, in milliseconds. */
export function readDuration(value: Json | undefined, name: string): number {
  const text = readString(value, name)
  if (text === '0' || text === '-1') return Number(text)
  const match = /^(\d+)\s*(nanos|micros|ms|s|m|h|d)$/.exec(text.trim().toLowerCase())
  // A capital `M` means months in dates, so it is never read as minutes.
  if (match && !/[\d\s]M\s*$/.test(text))
    return Number(match[1]) * MILLISECONDS[match[2] as keyof typeof MILLISECONDS]
  throw illegalArgument(
    `failed to parse setting [${name}] with value [${text}] as a time value: unit is missing or unrecognized`,
  )
}
