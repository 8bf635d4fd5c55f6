// What the parsers of all queries share.

import {
  contentError,
  illegalArgument,
  isUnsupported,
  parsingError,
  queryShardError,
  SortliteError,
} from '../../common/errors.js'
import { floatText } from '../../common/java-numbers.js'
import { entriesOf, isObject, type Json, type JsonObject, keysOf } from '../../common/json.js'
import { didYouMean } from '../../common/nearest.js'
import { optional, readNumber, readString } from '../../common/read.js'
import type { Field } from '../../schema/fields/field.js'
import type { Clause } from '../resolved/clause.js'
import type { ParseContext, ResolveContext } from '../resolved/context.js'
import { boosted } from './clauses/compound.js'
import { onColumns } from './clauses/on-columns.js'
import { simplify } from './clauses/simplify.js'
import type { ParsedQuery, QueryContext } from './query.js'

export interface QueryParseContext extends ParseContext {
  /** Parses a query inside this one. */
  inner(json: Json): ParsedQuery
}

export type QueryParser = (body: JsonObject, context: QueryParseContext) => ParsedQuery

/** The members that every query takes. */
export const COMMON = ['boost', '_name']

/** A query that resolves as told, under the `boost` and `_name` in `options`. */
export function defineQuery(
  kind: string,
  options: JsonObject,
  resolve: (context: QueryContext) => Clause,
): ParsedQuery {
  const boost = readBoost(options.boost, kind)
  const name = optional(options._name ?? undefined, '_name', readString)
  return {
    kind,
    resolve(context) {
      const clause = boosted(onColumns(resolve(context), context), boost)
      if (name !== undefined) context.onNamed?.(name, simplify(clause), context.nestedPath)
      return clause
    },
  }
}

/** The field that a query names. If it is unmapped the query matches nothing, unless a setting forbids that. */
export function queriedField(name: string, { mapping, settings, index }: ResolveContext): Field | undefined {
  const field = mapping.field(name)
  if (field || settings.get('query.parse.allow_unmapped_fields') !== 'false') return field
  throw queryShardError(index, `No field mapping can be found for the field with name [${name}]`)
}

export function readFloat(value: Json | undefined, name: string): number {
  return Math.fround(readNumber(value, name))
}

export function readBoost(value: Json | undefined, kind: string): number {
  const boost = optional(value, 'boost', readFloat) ?? 1
  if (boost < 0)
    throw illegalArgument(
      `negative [boost] are not allowed in [${kind}], use a value between 0 and 1 to deboost`,
    )
  if (!Number.isFinite(boost))
    throw illegalArgument(`boost must be a positive float, got ${floatText(boost)}`)
  return boost
}

/** One of a few words, in any letter case. */
export function readChoice<T extends string>(
  value: Json,
  choices: readonly T[],
  refusal: (text: string) => SortliteError,
): T {
  const text = typeof value === 'string' ? value : readString(value, choices.join('|'))
  const lower = text.toLowerCase()
  const choice = choices.find((candidate) => candidate === lower)
  if (choice === undefined) throw refusal(text)
  return choice
}

/** The refusal of a word that Elasticsearch reads as a constant of this Java enum. */
export function noConstant(javaEnum: string): (text: string) => SortliteError {
  return (text) => illegalArgument(`No enum constant org.elasticsearch.${javaEnum}.${text.toUpperCase()}`)
}

export function checkMembers(kind: string, options: JsonObject, known: readonly string[]): void {
  const stray = strayMember(options, known)
  if (stray !== undefined) throw parsingError(`[${kind}] query does not support [${stray}]`)
}

/** As `checkMembers`, for the queries whose errors Elasticsearch words as an `ObjectParser` does. */
export function checkFields(kind: string, options: JsonObject, known: readonly string[]): void {
  const stray = strayMember(options, known)
  if (stray !== undefined)
    throw contentError(`[${kind}] unknown field [${stray}]${didYouMean(stray, [...COMMON, ...known])}`)
}

function strayMember(options: JsonObject, known: readonly string[]): string | undefined {
  return keysOf(options).find(
    (key) => !known.includes(key) && !COMMON.includes(key) && options[key] !== undefined,
  )
}

/** Reads a member of such a query, naming it in any failure. */
export function parseField<T>(kind: string, name: string, parse: () => T): T {
  try {
    return parse()
  } catch (error) {
    const reason = `[${kind}] failed to parse field [${name}]`
    // A refusal keeps its own words, and saying the same at every level would bury the cause.
    if (!(error instanceof SortliteError) || isUnsupported(error) || error.reason === reason) throw error
    throw contentError(reason, error)
  }
}

/** Reads `{FIELD: OPTIONS}`, or `{FIELD: VALUE}` as short for `{FIELD: {[valueKey]: VALUE}}`. */
export function singleField(kind: string, body: JsonObject, valueKey?: string): [string, JsonObject] {
  const [[name, value] = ['', null], second] = entriesOf(body)
  if (second)
    throw parsingError(`[${kind}] query doesn't support multiple fields, found [${name}] and [${second[0]}]`)
  if (name === '') throw illegalArgument('field name is null or empty')
  if (isObject(value)) return [name, value]
  if (valueKey === undefined) throw parsingError(`[${kind}] query does not support [${name}]`)
  if (Array.isArray(value)) throw parsingError(`[${kind}] query does not support array of values`)
  const options: JsonObject = {}
  options[valueKey] = value
  return [name, options]
}
