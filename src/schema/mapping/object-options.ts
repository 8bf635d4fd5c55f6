import { entriesOf, type Json, type JsonObject } from '../../common/json.js'
import { readBoolean, readString } from '../../common/read.js'
import { mappingError, quote, readCount, SOURCE_KEEP } from '../fields/parameters.js'
import type { Dynamic, ObjectOptions } from './nodes.js'

export type ObjectType = 'object' | 'nested' | 'passthrough'

type Readers = { readonly [Name in keyof ObjectOptions]: (value: Json, name: string) => ObjectOptions[Name] }

const COMMON: Readers = {
  dynamic: readDynamic,
  enabled: readBoolean,
  synthetic_source_keep: (value, name) => String(SOURCE_KEEP.read(value, name)),
}

const READERS: Record<ObjectType, Readers> = {
  object: { ...COMMON, subobjects: readBoolean },
  nested: { ...COMMON, include_in_parent: readBoolean, include_in_root: readBoolean },
  passthrough: { ...COMMON, priority: readCount, time_series_dimension: readBoolean },
}

/** An object's definition without its `type` and `properties`. */
export function parseObjectOptions(written: JsonObject, path: string, type: ObjectType): ObjectOptions {
  const readers = new Map(Object.entries(READERS[type]))
  const entries = entriesOf(written)
  assertNoneLeft(
    entries.filter(([name]) => !readers.has(name)),
    path,
  )
  if (type === 'passthrough' && written.priority === undefined)
    throw mappingError(
      `Pass-through object [${path}] is missing a non-negative value for parameter [priority]`,
    )
  return Object.fromEntries(entries.map(([name, value]) => [name, readers.get(name)?.(value, name)]))
}

export function assertNoneLeft(unknown: [string, Json][], path: string): void {
  if (unknown.length === 0) return
  const subject = path === '' ? 'Root mapping definition' : `Mapping definition for [${path}]`
  const list = unknown.map(([name, value]) => ` [${name} : ${quote(value)}]`).join('')
  throw mappingError(`${subject} has unsupported parameters: ${list}`)
}

function readDynamic(value: Json): Dynamic {
  const word = readString(value, 'dynamic').toLowerCase()
  if (word === 'strict' || word === 'runtime') return word
  return readBoolean(value, 'dynamic') ? 'true' : 'false'
}
