import { illegalArgument } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readBoolean, readList, readObject, readString, refuseUnknown } from '../../common/read.js'
import { mappingError, quote } from '../fields/parameters.js'
import { readDateFormats } from './dynamic-rules.js'
import type { ObjectNode } from './nodes.js'
import { parseObject } from './parse-nodes.js'
import { parseRuntimeFields, type RuntimeDefinition } from './runtime-fields.js'
import type { Settings } from './settings.js'

/** A whole mapping as it was written, not yet checked as a whole. */
export interface RootDefinition {
  readonly root: ObjectNode
  /** What only the root has, such as `_meta` and `dynamic_templates`. */
  readonly options: JsonObject
  /** `null` removes a runtime field from the mapping that this one is merged into. */
  readonly runtime: ReadonlyMap<string, RuntimeDefinition | null>
}

type Reader = (value: Json, name: string) => Json

const readPatterns: Reader = (value, name) => readList(value).map((pattern) => readString(pattern, name))

function readSourceMode(value: Json, name: string): Json {
  const mode = readString(value, name).toLowerCase()
  if (['stored', 'disabled', 'synthetic'].includes(mode)) return mode
  throw illegalArgument(
    `No enum constant org.elasticsearch.index.mapper.SourceFieldMapper.Mode.${mode.toUpperCase()}`,
  )
}

/** Reads the options of a metadata field, each given with its default, and keeps those that differ from it. */
function metadata(parameters: Record<string, readonly [Reader, Json]>): Reader {
  return (value, name) => {
    const written = readObject(value, name)
    refuseUnknown(written, Object.keys(parameters), (key) =>
      mappingError(`unknown parameter [${key}] on metadata field [${name}]`),
    )
    const kept: JsonObject = {}
    for (const [key, [read, fallback]] of Object.entries(parameters)) {
      const given = read(written[key] ?? fallback, key)
      if (quote(given) !== quote(fallback)) kept[key] = given
    }
    return kept
  }
}

const METADATA_OPTIONS: Record<string, Reader> = {
  _routing: metadata({ required: [readBoolean, false] }),
  _source: metadata({
    enabled: [readBoolean, true],
    mode: [readSourceMode, 'stored'],
    includes: [readPatterns, []],
    excludes: [readPatterns, []],
  }),
  _data_stream_timestamp: metadata({ enabled: [readBoolean, false] }),
  _field_names: metadata({ enabled: [readBoolean, true] }),
  _size: metadata({ enabled: [readBoolean, false] }),
}

const ROOT_OPTIONS: Record<string, Reader> = {
  _meta: readObject,
  ...METADATA_OPTIONS,
  dynamic_date_formats: readDateFormats,
  // `DynamicRules` checks them.
  dynamic_templates: (value) => value,
  date_detection: readBoolean,
  numeric_detection: readBoolean,
}

export function parseRoot(json: Json, settings: Settings): RootDefinition {
  if (!isObject(json)) throw mappingError(`a mapping must be an object, but found [${quote(json)}]`)
  const { runtime = {}, date_formats: dateFormats, ...rest } = json
  // Elasticsearch still takes this older name.
  if (dateFormats !== undefined) rest.dynamic_date_formats ??= dateFormats
  if (rest._meta === null) delete rest._meta
  const options: JsonObject = {}
  for (const [name, read] of Object.entries(ROOT_OPTIONS)) {
    const written = rest[name]
    if (written !== undefined) options[name] = read(written, name)
    delete rest[name]
  }
  if (isObject(options._field_names) && options._field_names.enabled === false) {
    throw mappingError(
      'The `enabled` setting for the `_field_names` field has been deprecated and removed. Please remove it from your mappings and templates.',
    )
  }
  return {
    root: parseObject(rest, { path: '', nestedPath: '', settings }),
    options,
    runtime: parseRuntimeFields(runtime, settings),
  }
}

/** The options as `GET _mapping` shows them: a metadata field only if it differs from its default. */
export function shownOptions(options: JsonObject): JsonObject {
  const isDefault = ([name, value]: [string, Json]): boolean =>
    name in METADATA_OPTIONS && quote(value) === '{}'
  return Object.fromEntries(entriesOf(options).filter((entry) => !isDefault(entry)))
}

/** `PUT _mapping` cannot change what the documents already stored depend on. */
export function assertOptionsUpdatable(old: JsonObject, next: JsonObject): void {
  for (const [name, defaults] of Object.entries(FIXED_OPTIONS)) {
    if (next[name] === undefined) continue
    const [before, after] = [old, next].map((options) => ({
      ...defaults,
      ...readObject(options[name] ?? {}, name),
    }))
    for (const key of Object.keys(defaults)) {
      const [from, to] = [before, after].map((options) => quote(options?.[key] ?? null))
      if (from === to) continue
      throw illegalArgument(
        `Mapper for [${name}] conflicts with existing mapper:\n\tCannot update parameter [${key}] from [${from}] to [${to}]`,
      )
    }
  }
}

const FIXED_OPTIONS: Record<string, JsonObject> = {
  _routing: { required: false },
  _source: { enabled: true, mode: 'stored', includes: [], excludes: [] },
}
