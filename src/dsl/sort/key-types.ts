// What a key's type decides: its sentinels, how a hit shows a value, and how `missing` and `search_after`
// values are read. Those two are converted as Java converts to the sort type, not as the field would.

import { illegalArgument, numberFormatError, SortliteError } from '../../common/errors.js'
import {
  castToInt,
  castToLong,
  doubleJson,
  doubleText,
  floatJson,
  lowBits,
} from '../../common/java-numbers.js'
import { Decimal, isNumber, type Json } from '../../common/json.js'
import { parseDouble, readNumber, tokenName } from '../../common/read.js'
import { type Int, LONG_MAX, LONG_MIN, type Storage, toInt, type Value } from '../../common/values.js'
import type { SortType } from '../../schema/fields/field.js'
import type { KeySource, KeyValue, SortKey } from '../resolved/sort-key.js'
import { isScalar, type Scalar } from './options.js'
import type { ResolvedKey, SortOrder } from './sort-spec.js'

export interface KeyType {
  readonly sortType: SortType
  readonly storage: Storage
  /** The values that stand in for a missing one under `_first` and `_last`. A type without them uses `null`. */
  readonly sentinels?: { readonly lowest: Value; readonly highest: Value }
  emit(value: Value): Json
  readMissing(json: Scalar): Value
  readAfter(json: Scalar): Value
}

export const INT: KeyType = {
  sortType: 'INT',
  storage: 'integer',
  sentinels: { lowest: -(2 ** 31), highest: 2 ** 31 - 1 },
  emit: (value) => value,
  readMissing: readInt,
  readAfter: readInt,
}

export const LONG: KeyType = {
  sortType: 'LONG',
  storage: 'integer',
  sentinels: { lowest: LONG_MIN, highest: LONG_MAX },
  emit: (value) => value,
  readMissing: (json) => (isNumber(json) ? longValue(json) : parseWhole(String(json), 64)),
  readAfter(json) {
    if (isNumber(json)) return longValue(json)
    // Text that is no long is floored and clamped, which lets through a sentinel that JavaScript has rounded.
    return tryWhole(String(json), 64) ?? castToLong(Math.floor(parseDouble(String(json))))
  },
}

export const BOOLEAN: KeyType = {
  ...LONG,
  readAfter(json) {
    if (isNumber(json)) return longValue(json)
    const text = String(json)
    if (text === 'true' || text === 'false') return Number(text === 'true')
    const sentinel = wideInteger(text)
    if (sentinel !== undefined) return sentinel
    throw illegalArgument(`Cannot parse boolean [${text}], expected either [true] or [false]`)
  },
}

/** Values are stored 2^63 lower than they read. Elasticsearch does not lower a `missing` value, so 5 sorts as 2^63 + 5. */
export const UNSIGNED_LONG: KeyType = {
  ...LONG,
  emit: (value) => toInt(BigInt(value) - LONG_MIN),
  readAfter(json) {
    const text = String(json)
    if (!/^\+?\d{1,20}$/.test(text) || BigInt(text) >= 2n ** 64n) throw numberFormatError(text)
    return toInt(BigInt(text) + LONG_MIN)
  },
}

export const DOUBLE: KeyType = {
  sortType: 'DOUBLE',
  storage: 'real',
  sentinels: { lowest: Number.NEGATIVE_INFINITY, highest: Number.POSITIVE_INFINITY },
  emit: (value) => doubleJson(value as number),
  readMissing: readDouble,
  readAfter: readDouble,
}

export const FLOAT: KeyType = {
  ...DOUBLE,
  sortType: 'FLOAT',
  emit: (value) => floatJson(value as number),
  readMissing: (json) => Math.fround(readDouble(json)),
  readAfter: (json) => Math.fround(readDouble(json)),
}

export const STRING: KeyType = {
  sortType: 'STRING',
  storage: 'text',
  emit: (value) => value,
  readMissing: readText,
  readAfter: readText,
}

/** A key that is being resolved. Its members are set in place, because V8 is slow to add any to a spread copy. */
type DraftKey = { -readonly [Name in keyof ResolvedKey]: ResolvedKey[Name] }

const NO_VALUE: KeySource = { kind: 'constant', value: null }

/**
 * A key of a type, for which no document has a value until its `source` is set. `_last`, the default, and `_first`
 * hold in both directions: `desc` gives `9, 4, (missing)`, and a number that is missing is then the type's lowest.
 */
export function typedKey(name: string, order: SortOrder, type: KeyType, missing?: Scalar): DraftKey {
  return {
    name,
    order,
    sortType: type.sortType,
    storage: type.storage,
    missing: placeMissing(type, order, missing ?? '_last'),
    source: NO_VALUE,
    mode: undefined,
    collate: undefined,
    reads: undefined,
    unsigned: false,
    readsScore: false,
    emit: (value) => (value === null ? null : type.emit(value)),
    readAfter: (json) => readAfter(json, name, type),
  }
}

function placeMissing(type: KeyType, order: SortOrder, missing: Scalar): SortKey['missing'] {
  if (missing !== '_last' && missing !== '_first') return { value: type.readMissing(missing) }
  const last = missing === '_last'
  if (!type.sentinels) return last ? 'last' : 'first'
  return { value: last === (order === 'asc') ? type.sentinels.highest : type.sentinels.lowest }
}

function readAfter(json: Json, name: string, type: KeyType): KeyValue {
  if (json === null) {
    if (!type.sentinels) return null
    const reason = `The search_after value for field [${name}] is null; pass the number that the hit's [sort] holds`
    throw new SortliteError('null_pointer_exception', reason, { status: 500 })
  }
  if (!isScalar(json))
    throw illegalArgument(`Can't handle search_after field value of type [${tokenName(json)}]`)
  try {
    return type.readAfter(beyondLong(json) ? String(json) : json)
  } catch (error) {
    if (!(error instanceof SortliteError && error.type === 'number_format_exception')) throw error
    throw illegalArgument(`Failed to parse search_after value for field [${name}].`, error)
  }
}

/** Elasticsearch reads an integer that does not fit in 64 bits as text. */
function beyondLong(json: Scalar): boolean {
  const isInteger = typeof json === 'bigint' || typeof json === 'number'
  return isInteger && /^-?\d+$/.test(String(json)) && tryWhole(String(json), 64) === undefined
}

/** The integer in a string that the library gave in place of a number beyond 2^53. */
export function wideInteger(text: string): bigint | undefined {
  const value = tryWhole(text, 64)
  return typeof value === 'bigint' ? value : undefined
}

/** Java's `longValue()`: a fraction is cut and clamped, and an integer keeps its low 64 bits. */
function longValue(json: number | bigint | Decimal): Int {
  return typeof json === 'bigint' ? toInt(BigInt.asIntN(64, json)) : castToLong(readDouble(json))
}

function readInt(json: Scalar): Int {
  if (!isNumber(json)) return parseWhole(String(json), 32)
  const isInteger = typeof json === 'bigint' || (typeof json === 'number' && Number.isSafeInteger(json))
  return isInteger ? lowBits(json) : castToInt(readDouble(json))
}

function readDouble(json: Scalar): number {
  return isNumber(json) ? readNumber(json, 'value') : parseDouble(String(json))
}

function readText(json: Scalar): string {
  return json instanceof Decimal ? doubleText(json.value) : String(json).toWellFormed()
}

function parseWhole(text: string, bits: number): Int {
  const value = tryWhole(text, bits)
  if (value === undefined) throw numberFormatError(text)
  return value
}

function tryWhole(text: string, bits: number): Int | undefined {
  if (!/^[+-]?\d{1,40}$/.test(text)) return undefined
  const value = BigInt(text)
  return BigInt.asIntN(bits, value) === value ? toInt(value) : undefined
}
