// A hit's `sort` values as people read them: dates as dates, and Elasticsearch's stand-ins for "none" as missing.

import { DEFAULT_NANOS_FORMAT, dateFormat } from '../../common/dates/date-format.js'
import { fromMillis, fromNanos } from '../../common/dates/instant.js'
import { Decimal, entriesOf, isNumber, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readList, readNumber } from '../../common/read.js'
import { type Int, LONG_MAX, LONG_MIN } from '../../common/values.js'
import type { ListedField } from '../field-list.js'
import { type FlatHit, valueAt } from './flat-hit.js'

export interface KeyColumn {
  readonly title: string
  readonly isDescending: boolean
  /** The field whose own value this is, in a document that has just one. */
  readonly field?: string
  /** `undefined` for missing. */
  value(hit: FlatHit): Json | undefined
}

type FieldOf = (hit: FlatHit, name: string) => ListedField | undefined

export function keyColumns(sort: Json | undefined, fieldOf: FieldOf): KeyColumn[] {
  const keys = readList(sort ?? []).flatMap((item): [string, Json][] =>
    isObject(item) ? entriesOf(item) : [[String(item), {}]],
  )
  return keys.map(([name, written], at) => {
    const options = isObject(written) ? written : { order: written }
    const order = options.order ?? ((name === '_score') !== (options.reverse === true) ? 'desc' : 'asc')
    const isDescending = String(order).toLowerCase() === 'desc'
    const raw = ({ json }: FlatHit): Json => readList(json.sort ?? json._score ?? null)[at] ?? null
    const computed = (title: string, read: (value: Json) => Json | undefined): KeyColumn => ({
      title,
      isDescending,
      value: (hit) => read(raw(hit)) ?? undefined,
    })
    const unlessStandIn = (value: Json): Json | undefined => (isStandIn(value, 'long') ? undefined : value)

    if (/^_geo_?distance$/i.test(name))
      return computed(`distance (${options.unit ?? 'm'})`, (value) => rounded(unlessStandIn(value)))
    if (name === '_script')
      return computed('script', options.missing === undefined ? (value) => value : unlessStandIn)
    if (options.ranking)
      return computed(`${name} (rank)`, (value) => (isStandIn(value, 'integer') ? undefined : value))
    return {
      title: options.mode ? `${name} (${options.mode})` : name,
      isDescending,
      field: name,
      value: (hit) => fieldValue(raw(hit), hit, fieldOf(hit, name), options),
    }
  })
}

const LONG_ENDS = [LONG_MAX, LONG_MIN]
const INT_ENDS = [2 ** 31 - 1, -(2 ** 31), ...LONG_ENDS]

const STAND_INS: Record<string, readonly Json[]> = {
  keyword: [],
  text: [],
  integer: INT_ENDS,
  short: INT_ENDS,
  byte: INT_ENDS,
  date_nanos: [LONG_MAX, 0],
  unsigned_long: [2n ** 64n - 1n, 0],
}

function isStandIn(value: Json, type: string): boolean {
  return value === null || (STAND_INS[type] ?? [...LONG_ENDS, 'Infinity', '-Infinity']).includes(value)
}

function fieldValue(
  value: Json,
  hit: FlatHit,
  field: ListedField | undefined,
  options: JsonObject,
): Json | undefined {
  const type = String(options.numeric_type ?? field?.type ?? options.unmapped_type ?? 'long').toLowerCase()
  const written = field && valueAt(hit, field.parent ?? field.name)
  // A real value can equal a stand-in: 0 is one for an unsigned long, and for a date in nanoseconds.
  const isReal =
    (written ?? null) !== null && (String(written) === String(value) || /^1970/.test(String(written)))
  if (value === null || (isStandIn(value, type) && !(isReal && (value === 0 || !type.startsWith('date')))))
    return undefined
  if (type === 'boolean' && (value === 0 || value === 1)) return value === 1
  if (!type.startsWith('date')) return value
  if (typeof value === 'string') return /^(\+292278994|-292275055)-/.test(value) ? undefined : value
  if (typeof value !== 'number' && typeof value !== 'bigint') return value
  // A time of day is stored as that time on 1970-01-01.
  if (/^(strict_)?hour/.test(String(field?.options.format)))
    return dateText(value, type).slice(11, -1) || '00:00:00'
  return dateText(value, type)
}

/** In UTC, and only as fine as it needs to be. */
export function dateText(value: Int, type: string): string {
  const instant = type === 'date_nanos' ? fromNanos(value) : fromMillis(value)
  return dateFormat(DEFAULT_NANOS_FORMAT)
    .format(instant)
    .replace(/T00:00:00\.000Z$|\.000(?=Z$)/, '')
}

function rounded(distance: Json | undefined): Json | undefined {
  return isNumber(distance) ? new Decimal(readNumber(distance, 'distance').toFixed(3)) : distance
}
