// Reads the settings of one definition. An index keeps them as strings, and `_analyze` passes them as sent.
import { illegalArgument, unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readBoolean, readInteger, readString } from '../../common/read.js'
import { javaTrim } from './characters.js'

const TOKEN_LENGTH = 255
const LONGEST_TOKEN = 1024 * 1024

export function readFlag(settings: JsonObject, name: string, fallback: boolean): boolean {
  return optional(settings[name] ?? undefined, name, readBoolean) ?? fallback
}

export function readWhole(settings: JsonObject, name: string, fallback: number): number {
  return optional(settings[name] ?? undefined, name, readInteger) ?? fallback
}

export function readText(settings: JsonObject, name: string): string | undefined {
  return optional(settings[name] ?? undefined, name, readString)
}

/** An array, or one string with commas. */
export function readNames(settings: JsonObject, name: string): string[] | undefined {
  const value = settings[name]
  if (value === undefined || value === null) return undefined
  if (Array.isArray(value)) return value.map((item) => readString(item, name))
  return readString(value, name)
    .split(',')
    .map((item) => item.trim())
    .filter((item) => item !== '')
}

/** A list that Elasticsearch can also read from a file on its nodes, which an index here does not have. */
export function readWordList(settings: JsonObject, name: string): string[] | undefined {
  if (readText(settings, `${name}_path`) !== undefined) throw unsupported(`[${name}_path]`)
  return readNames(settings, name)
}

export function readLength(settings: JsonObject, name: string, fallback: number, most: number): number {
  const length = readWhole(settings, name, fallback)
  if (length >= 1 && length <= most) return length
  throw illegalArgument(`[${name}] must be between 1 and ${most}, but was [${length}]`)
}

export function readTokenLength(settings: JsonObject): number {
  return readLength(settings, 'max_token_length', TOKEN_LENGTH, LONGEST_TOKEN)
}

/** The items of a list that is written in the source with spaces between them. */
export const words = (list: string): string[] => list.match(/\S+/g) ?? []

export function requiredText(settings: JsonObject, name: string, missing: string): string {
  const text = readText(settings, name)
  if (text === undefined) throw illegalArgument(missing)
  return text
}

/** Splits a rule such as `a => b` at its last arrow, and trims both sides. */
export function ruleSides(rule: string): [string, string] {
  const arrow = rule.lastIndexOf('=>')
  if (arrow < 0) throw illegalArgument(`Invalid mapping rule : [${rule}]`)
  return [javaTrim(rule.slice(0, arrow)), javaTrim(rule.slice(arrow + 2))]
}
