// The type that a field sorts as, after `numeric_type` and `format`.
import { illegalArgument } from '../../common/errors.js'
import { castToLong } from '../../common/java-numbers.js'
import { LONG_MIN, toInt, type Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import { dateType } from './date-type.js'
import { BOOLEAN, DOUBLE, FLOAT, INT, type KeyType, LONG, STRING, UNSIGNED_LONG } from './key-types.js'
import type { Scalar } from './options.js'

const NUMERIC_TYPES = ['long', 'double', 'date', 'date_nanos'] as const

export type NumericType = (typeof NUMERIC_TYPES)[number]

export function parseNumericType(text: string): NumericType {
  const lower = text.toLowerCase()
  const type = NUMERIC_TYPES.find((name) => name === lower)
  if (type) return type
  throw illegalArgument(
    `invalid value for [numeric_type], must be [${NUMERIC_TYPES.join(', ')}], got ${lower}`,
  )
}

const BY_SORT_TYPE = { INT, LONG, FLOAT, DOUBLE, STRING }

export function fieldType(
  field: Field,
  numericType: NumericType | undefined,
  format: string | undefined,
): KeyType {
  if (field.dateUnit) {
    const type = dateType(field, (numericType ?? field.kind) === 'date_nanos' ? 'nanos' : 'millis', format)
    return numericType === 'double' ? DOUBLE : type
  }
  if (format !== undefined) refuseFormat(field)
  if (numericType === 'date_nanos')
    throw illegalArgument(
      'trying to convert a known date time formatter to a nanosecond one, wrong field used?',
    )
  if (numericType === 'double') return DOUBLE
  switch (field.kind) {
    case 'boolean':
      return BOOLEAN
    case 'unsigned_long':
      return UNSIGNED_LONG
    case 'ip':
    case 'encoded':
      return encodedType(field)
    case 'long':
    case 'double':
    case 'date':
    case 'date_nanos':
    case 'keyword':
    case 'text':
    case 'geo_point':
    case 'binary':
      return numericType ? LONG : BY_SORT_TYPE[field.sortType]
  }
}

/** What `numeric_type` does to each value, or `undefined` where it leaves them as they are. */
export function castOf(
  field: Field,
  numericType: NumericType | undefined,
): ((value: Value) => Value) | undefined {
  if (numericType === undefined || numericType === field.kind) return undefined
  if (numericType === 'double')
    return field.kind === 'unsigned_long' ? (value) => Number(BigInt(value) - LONG_MIN) : Number
  if (numericType === 'date_nanos') return millisToNanos
  if (field.kind === 'double') return (value) => castToLong(value as number)
  if (field.kind === 'date_nanos' && numericType === 'date')
    return (value) => Number(BigInt(value) / 1_000_000n)
  return undefined
}

const LAST_NANOS_MILLISECOND = 9_223_372_036_854

function millisToNanos(value: Value): Value {
  const millis = Number(value)
  if (millis >= 0 && millis <= LAST_NANOS_MILLISECOND) return toInt(BigInt(value) * 1_000_000n)
  const where = millis < 0 ? 'before the epoch in 1970' : 'after 2262-04-11T23:47:16.854775807'
  throw illegalArgument(`milliSeconds [${value}] are ${where} and cannot be converted to nanoseconds`)
}

function refuseFormat(field: Field): never {
  if (field.kind === 'unsigned_long')
    throw illegalArgument('require a date_time formatter; got [unsigned_long_shifted]')
  if (field.kind === 'long' || field.kind === 'double')
    throw illegalArgument('require a date_time formatter; got [decimal]')
  throw illegalArgument(`Field [${field.name}] of type [${field.type}] does not support custom formats`)
}

/** Hits show such values decoded, so `missing` and `search_after` are encoded as a document's value is. */
function encodedType(field: Field): KeyType {
  const read = (json: Scalar): Value => field.parse(String(json)) ?? ''
  return { ...STRING, emit: field.formatter(), readMissing: read, readAfter: read }
}
