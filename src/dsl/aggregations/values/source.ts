// Where an aggregation's values come from: a field, a script, or a script applied to a field's values.
import { type TimeZone, timeZone } from '../../../common/dates/time-zone.js'
import { illegalArgument, parsingError } from '../../../common/errors.js'
import { isNumber, type Json } from '../../../common/json.js'
import { readString, tokenName } from '../../../common/read.js'
import type { ParseContext } from '../../resolved/context.js'
import { parseScript, type Script } from '../../scripts/script.js'
import type { Options } from '../options.js'

/** What the values are to an aggregation. Dates are epoch milliseconds, and booleans 1 and 0. */
export type ValueType = 'keyword' | 'ip' | 'long' | 'double' | 'date' | 'boolean' | 'geo_point' | 'range'

export const NUMERIC_TYPES: readonly ValueType[] = ['double', 'long', 'date', 'boolean']
export const DATE_TYPES: readonly ValueType[] = ['date', 'long', 'double', 'boolean']
export const TERM_TYPES: readonly ValueType[] = ['keyword', 'ip', ...NUMERIC_TYPES]
export const ALL_TYPES: readonly ValueType[] = [...TERM_TYPES, 'geo_point', 'range']

export interface SourceSpec {
  readonly field?: string
  readonly script?: Script
  /** Stands in for a document that has no value. */
  readonly missing?: Json
  readonly valueType?: ValueType
  readonly format?: string
  readonly zone?: TimeZone
}

/** The options of a source that takes no script, and those of one that does. */
export const FIELD_OPTIONS = ['field', 'missing', 'value_type']
export const SOURCE_OPTIONS = [...FIELD_OPTIONS, 'script', 'format']

const VALUE_TYPES: ReadonlyMap<string, ValueType> = new Map([
  ['string', 'keyword'],
  ['ip', 'ip'],
  ['date', 'date'],
  ['boolean', 'boolean'],
  ...['double', 'float'].map((name) => [name, 'double'] as const),
  ...['number', 'numeric', 'long', 'integer', 'short', 'byte'].map((name) => [name, 'long'] as const),
])

export function parseSource(option: Options, context: ParseContext): SourceSpec {
  const field = option('field', readString)
  const script = option('script', (json) => parseScript(json, context))
  if (field === undefined && !script)
    throw illegalArgument('Required one of fields [field, script], but none were specified. ')
  return {
    field,
    script,
    missing: option('missing', readScalar),
    valueType: option('value_type', readValueType),
    format: option('format', readString),
    zone: option('time_zone', readZone),
  }
}

function readScalar(value: Json, name: string): Json {
  if (typeof value === 'string' || typeof value === 'boolean' || isNumber(value)) return value
  throw parsingError(`[${name}] must be a single value, but found [${tokenName(value)}]`)
}

function readValueType(value: Json, name: string): ValueType {
  const type = VALUE_TYPES.get(readString(value, name))
  if (!type) throw illegalArgument(`Unknown value type [${value}]`)
  return type
}

/** A number is an offset in hours. */
function readZone(value: Json, name: string): TimeZone {
  const text = readString(value, name)
  return timeZone(isNumber(value) && !text.startsWith('-') ? `+${text}` : text)
}
