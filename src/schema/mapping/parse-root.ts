import { unsupported } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readBoolean, readObject, refuseUnknown } from '../../common/read.js'
import { mappingError, quote } from '../fields/parameters.js'
import { readTimestampOption } from './data-stream-timestamp.js'
import { readDateFormats } from './dynamic-rules.js'
import type { ObjectNode } from './nodes.js'
import { parseObject } from './parse-nodes.js'
import type { Settings } from './settings.js'

/** A whole mapping as it was written, not yet checked as a whole. */
export interface RootDefinition {
  readonly root: ObjectNode
  /** What only the root has, such as `_meta` and `dynamic_templates`. */
  readonly options: JsonObject
}

/** Each gives what to keep, or `undefined` for nothing. */
const ROOT_OPTIONS: Record<string, (value: Json, name: string) => Json | undefined> = {
  _meta: readObject,
  _routing: readRouting,
  _source: readSource,
  dynamic_date_formats: readDateFormats,
  // `DynamicRules` checks them.
  dynamic_templates: (value) => value,
  date_detection: readBoolean,
  numeric_detection: readBoolean,
  runtime: refuseUnlessEmpty,
  _data_stream_timestamp: readTimestampOption,
  _field_names: refuseUnlessEmpty,
  _size: refuseUnlessEmpty,
}

export function parseRoot(json: Json, settings: Settings): RootDefinition {
  if (!isObject(json)) throw mappingError(`a mapping must be an object, but found [${quote(json)}]`)
  const rest = { ...json }
  const options: JsonObject = {}
  for (const [name, read] of Object.entries(ROOT_OPTIONS)) {
    const written = rest[name]
    const value = written === undefined ? undefined : read(written, name)
    if (value !== undefined) options[name] = value
    delete rest[name]
  }
  return { root: parseObject(rest, { path: '', nestedPath: '', settings }, false), options }
}

function readRouting(value: Json, name: string): Json {
  const routing = readObject(value, name)
  refuseUnknown(routing, ['required'], (key) =>
    mappingError(`unknown parameter [${key}] on metadata field [${name}]`),
  )
  return { required: readBoolean(routing.required ?? false, 'required') }
}

const SOURCE_DEFAULTS = new Map([
  ['enabled', 'true'],
  ['mode', 'stored'],
  ['includes', '[]'],
  ['excludes', '[]'],
])

/** The whole `_source` is always kept: updates and `sortlite check` rebuild from it. */
function readSource(value: Json, name: string): undefined {
  for (const [key, given] of entriesOf(readObject(value, name))) {
    if (!SOURCE_DEFAULTS.has(key))
      throw mappingError(`unknown parameter [${key}] on metadata field [${name}]`)
    if (quote(given) !== SOURCE_DEFAULTS.get(key)) {
      throw unsupported(`the mapping parameter [_source.${key}] with the value [${quote(given)}]`)
    }
  }
}

function refuseUnlessEmpty(value: Json, name: string): undefined {
  if (quote(value) !== '{}') throw unsupported(`[${name}] in a mapping`)
}
