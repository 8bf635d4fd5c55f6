import { illegalArgument, unsupported } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { optional, readInteger, readString, refuseUnknown } from '../../common/read.js'

/** One family of analysis components: analyzers, tokenizers or filters. */
export interface Family<T> {
  /** As the settings call it. */
  readonly name: string
  readonly types: ReadonlyMap<string, ComponentType<T>>
  /** Elasticsearch's other types. */
  readonly refused: readonly string[]
}

export interface ComponentType<T> {
  readonly parameters: readonly string[]
  create(settings: JsonObject): T
}

/** A component that needs no definition, such as the `lowercase` filter. */
export function builtIn<T>(family: Family<T>, type: string, settings: JsonObject = {}): T | undefined {
  if (family.refused.includes(type)) throw unsupported(`the [${type}] ${family.name}`)
  const found = family.types.get(type)
  if (!found) return undefined
  refuseUnknown(settings, ['type', ...found.parameters], (key) =>
    unsupported(`[${key}] on the [${type}] ${family.name}`),
  )
  return found.create(settings)
}

/** A component that the index's settings define under a name. */
export function defined<T>(family: Family<T>, name: string, settings: JsonObject): T {
  const type = optional(settings.type, 'type', readString)
  if (type === undefined)
    throw illegalArgument(`${family.name} [${name}] must have a type associated with it`)
  const component = builtIn(family, type, settings)
  if (!component) throw illegalArgument(`Unknown ${family.name} type [${type}] for [${name}]`)
  return component
}

/** A list setting: an array, or one string with commas. */
export function readNames(value: Json | undefined, name: string): string[] {
  if (value === undefined) return []
  if (Array.isArray(value)) return value.map((item) => readString(item, name))
  const names = readString(value, name).split(',')
  return names.map((item) => item.trim()).filter((item) => item !== '')
}

export function readLength(settings: JsonObject, name: string, fallback: number, most: number): number {
  const length = optional(settings[name], name, readInteger) ?? fallback
  if (length >= 1 && length <= most) return length
  throw illegalArgument(`[${name}] must be between 1 and ${most}, but was [${length}]`)
}
