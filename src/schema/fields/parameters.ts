import { illegalArgument, SortliteError } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject, member } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import {
  readBoolean,
  readInteger,
  readList,
  readObject,
  readString,
  refuseUnknown,
} from '../../common/read.js'
import { readScript } from './field-script.js'

/** One option of a field in the mapping. */
export interface Parameter {
  /** Checks what the user wrote, and gives the spelling that `GET _mapping` shows. */
  readonly read: (value: Json, name: string) => Json
  /** Left out of the definition. Without one, whatever is written stays there. */
  readonly default?: Json
  /** Whether `PUT _mapping` may change it, which may depend on the value that it has. */
  readonly updatable?: boolean | ((from: Json) => boolean)
  /** When the definition has it even at its default. */
  readonly shown?: 'always' | 'if-written'
  /** Whether `null` may be written, to mean the default. */
  readonly nullable?: boolean
}

export type Parameters = Readonly<Record<string, Parameter>>

export function mappingError(reason: string, cause?: SortliteError): SortliteError {
  return new SortliteError('mapper_parsing_exception', reason, { cause })
}

/** A value as an error message quotes it. */
export function quote(value: Json): string {
  return typeof value === 'string' ? value : stringifyJson(value)
}

export const flag = (fallback: boolean): Parameter => ({ read: readBoolean, default: fallback })

export const UPDATABLE_FLAG: Parameter = { ...flag(false), updatable: true }

export const OPTIONAL_TEXT: Parameter = { read: readString, nullable: true }

/** One of a few words. The first is the default. */
export function oneOf(...choices: string[]): Parameter {
  const read = (value: Json, name: string): Json => {
    if (typeof value === 'string' && choices.includes(value)) return value
    throw mappingError(
      `Unknown value [${quote(value)}] for field [${name}] - accepted values are [${choices.join(', ')}]`,
    )
  }
  return { read, default: choices[0] }
}

/** An object with no other members than these. */
export function objectOf(...members: string[]): Parameter {
  const read = (value: Json, name: string): Json => {
    refuseUnknown(readObject(value, name), members, (key) =>
      mappingError(`Mapping definition for [${name}] has unsupported parameters:  [${key}]`),
    )
    return value
  }
  return { read }
}

export function readCount(value: Json, name: string): number {
  const count = readInteger(value, name)
  if (count < 0) throw illegalArgument(`[${name}] must be positive, got [${count}]`)
  return count
}

const META_LIMITS = { entries: 5, keyLength: 20, valueLength: 50 }

function readMeta(value: Json): Json {
  if (!isObject(value)) throw mappingError(`[meta] must be an object, got [${quote(value)}]`)
  const entries = entriesOf(value)
  if (entries.length > META_LIMITS.entries) {
    throw mappingError(
      `[meta] can't have more than ${META_LIMITS.entries} entries, but got ${entries.length}`,
    )
  }
  for (const [key, text] of entries) {
    if (key.length > META_LIMITS.keyLength) {
      throw mappingError(`[meta] keys can't be longer than ${META_LIMITS.keyLength} chars, but got [${key}]`)
    }
    if (typeof text !== 'string')
      throw mappingError(`[meta] values can only be strings, but got [${quote(text)}]`)
    if (text.length > META_LIMITS.valueLength) {
      throw mappingError(
        `[meta] values can't be longer than ${META_LIMITS.valueLength} chars, but got [${text}]`,
      )
    }
  }
  return value
}

function readCopyTo(value: Json, name: string): Json {
  return readList(value).map((target) => readString(target, name))
}

export const META: Parameter = { read: readMeta, default: {}, updatable: true }

/** It only concerns a synthetic `_source`, and sortlite always keeps the real one. */
export const SOURCE_KEEP: Parameter = { read: oneOf('none', 'arrays', 'all').read, updatable: true }

/** What every type takes. */
export const BASE_PARAMETERS: Parameters = {
  meta: META,
  copy_to: { read: readCopyTo, default: [], updatable: true },
  synthetic_source_keep: SOURCE_KEEP,
}

/** What every type takes whose values can be stored for `stored_fields`. */
export const COMMON_PARAMETERS: Parameters = { store: flag(false), ...BASE_PARAMETERS }

/** What every type takes that is searched and sorted by its whole value. */
export const VALUE_PARAMETERS: Parameters = {
  index: flag(true),
  doc_values: flag(true),
  null_value: { read: (value) => value, default: null, nullable: true },
  ...COMMON_PARAMETERS,
}

/** A switch whose default is one of the index's settings. */
export const INHERITED_FLAG: Parameter = { read: readBoolean, updatable: true }

/** The options of fields that scripts fill, and of time series. */
export const SCRIPTED_PARAMETERS: Parameters = {
  script: { read: readScript },
  on_script_error: { ...oneOf('fail', 'continue'), updatable: true },
  time_series_dimension: flag(false),
  time_series_metric: { read: oneOf('gauge', 'counter', 'position').read, nullable: true },
}

/** A field's definition as `GET _mapping` shows it: checked, in a fixed order, without defaults. */
export function readDefinition(
  name: string,
  type: string,
  parameters: Parameters,
  written: JsonObject,
): JsonObject {
  for (const [key, value] of entriesOf(written)) {
    if (key === 'type' || key === 'fields') continue
    if (!Object.hasOwn(parameters, key)) {
      throw mappingError(`unknown parameter [${key}] on mapper [${name}] of type [${type}]`)
    }
    if (value === null && !parameters[key]?.nullable) {
      throw mappingError(`[${key}] on mapper [${name}] of type [${type}] must not have a [null] value`)
    }
  }
  const definition: JsonObject = { type }
  for (const [key, parameter] of Object.entries(parameters)) {
    const given = member(written, key) ?? null
    const value = given === null ? parameter.default : parameter.read(given, key)
    if (value === undefined || (given === null && parameter.shown !== 'always')) continue
    if (
      parameter.shown ||
      parameter.default === undefined ||
      stringifyJson(value) !== stringifyJson(parameter.default)
    ) {
      definition[key] = value
    }
  }
  return definition
}

/** Refuses a new definition that changes what the documents already indexed depend on. */
export function assertUpdatable(
  name: string,
  parameters: Parameters,
  old: JsonObject,
  next: JsonObject,
): void {
  const conflicts = Object.entries(parameters).flatMap(([key, parameter]) => {
    const { updatable } = parameter
    const before = old[key] ?? parameter.default ?? null
    const from = quote(before)
    const to = quote(next[key] ?? parameter.default ?? null)
    return from === to || (typeof updatable === 'function' ? updatable(before) : updatable)
      ? []
      : [`\n\tCannot update parameter [${key}] from [${from}] to [${to}]`]
  })
  if (conflicts.length > 0) {
    throw illegalArgument(`Mapper for [${name}] conflicts with existing mapper:${conflicts.join('')}`)
  }
}
