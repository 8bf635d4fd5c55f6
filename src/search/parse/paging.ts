import { illegalArgument, parsingError } from '../../common/errors.js'
import { isObject, type Json, type JsonObject } from '../../common/json.js'
import { optional, readDuration, readInteger, readObject, readString, tokenName } from '../../common/read.js'
import { membersOf, unknownKey } from './members.js'

/** `search_after` or `search_before`, as the client wrote it. */
export interface PagingValues {
  readonly name: 'search_after' | 'search_before'
  readonly values: readonly Json[]
  readonly backwards: boolean
}

export interface Slice {
  readonly id: number
  readonly max: number
  readonly field: string | undefined
}

export interface PointInTime {
  readonly id: string
  readonly keepAlive: number | undefined
}

export function parseWindow(params: JsonObject): { readonly from: number; readonly size: number } {
  const from = optional(params.from, 'from', readInteger) ?? 0
  const size = optional(params.size, 'size', readInteger) ?? 10
  if (from < 0) throw illegalArgument(`[from] parameter cannot be negative but was [${from}]`)
  if (size < 0) throw illegalArgument(`[size] parameter cannot be negative, found [${size}]`)
  return { from, size }
}

export function parseSortValues(params: JsonObject): PagingValues | undefined {
  const backwards = params.search_before !== undefined
  const name = backwards ? 'search_before' : 'search_after'
  const values = params[name]
  if (values === undefined) return undefined
  if (!Array.isArray(values)) throw unknownKey(name, values)
  if (values.length === 0) throw illegalArgument('Values must contains at least one value.')
  const compound = values.find((value) => Array.isArray(value) || isObject(value))
  if (compound) {
    const scalars = '[VALUE_STRING] or [VALUE_NUMBER] or [VALUE_BOOLEAN] or [VALUE_NULL]'
    throw parsingError(`Expected ${scalars} but found [${tokenName(compound)}] inside ${name}.`)
  }
  return { name, values, backwards }
}

export function parseSlice(json: Json): Slice {
  const read = membersOf(readObject(json, 'slice'), 'slice', ['id', 'max', 'field'])
  const id = read('id', (value, name) => {
    const id = readInteger(value, name)
    if (id < 0) throw illegalArgument('id must be greater than or equal to 0')
    return id
  })
  const max = read('max', (value, name) => {
    const max = readInteger(value, name)
    if (max <= 1) throw illegalArgument('max must be greater than 1')
    if (id !== undefined && id >= max) throw illegalArgument('max must be greater than id')
    return max
  })
  if (id === undefined || max === undefined) throw illegalArgument('[slice] requires [id] and [max]')
  return { id, max, field: read('field', readString) }
}

export function parsePointInTime(json: Json): PointInTime {
  const pit = readObject(json, 'pit')
  const id = membersOf(pit, 'pit', ['id', 'keep_alive'])('id', readString)
  if (id === undefined) throw illegalArgument('point in time id is not provided')
  return { id, keepAlive: optional(pit.keep_alive, 'keep_alive', readKeepAlive) }
}

const MAX_KEEP_ALIVE = 24 * 60 * 60 * 1000

/** In milliseconds. */
export function readKeepAlive(value: Json, name: string): number {
  const keepAlive = readDuration(value, name)
  if (keepAlive <= MAX_KEEP_ALIVE) return keepAlive
  throw illegalArgument(`Keep alive for request (${value}) is too large. It must be less than (1d).`)
}
