import { illegalArgument, parsingError, queryShardError, SortliteError } from '../../common/errors.js'
import { isObject, type Json } from '../../common/json.js'
import { LIMITS } from '../../common/limits.js'
import { optional, readInteger, readString, refuseUnknown } from '../../common/read.js'
import type { Field } from '../../schema/fields/field.js'
import { parseQuery, resolveQuery } from '../queries/parse-query.js'
import type { ParsedQuery } from '../queries/query.js'
import { NONE } from '../resolved/clause.js'
import type { ParseContext } from '../resolved/context.js'
import type { NestedChoice } from '../resolved/sort-key.js'
import type { SortContext, SortMode } from './sort-spec.js'

/** A key's `nested` option. */
export interface NestedSpec {
  /** Outermost first. */
  readonly levels: readonly NestedLevel[]
  /** From the older `nested_filter` alone: the path is the field's closest nested parent. */
  readonly impliedPath?: boolean
}

interface NestedLevel {
  readonly path?: string
  readonly filter?: ParsedQuery
  readonly maxChildren?: number
}

export function parseNested(json: Json, context: ParseContext): NestedSpec {
  const levels: NestedLevel[] = []
  for (let level: Json | undefined = json; level !== undefined; level = level.nested) {
    if (!isObject(level)) throw illegalArgument('malformed nested sort format, must start with an object')
    if (levels.length === LIMITS.queryDepth)
      throw illegalArgument(`A nested sort may have at most [${LIMITS.queryDepth}] levels`)
    refuseUnknown(level, ['path', 'filter', 'max_children', 'nested'], (name) =>
      illegalArgument(`malformed nested sort format, unknown field name [${name}]`),
    )
    levels.push({
      path: optional(level.path, 'path', readString),
      filter: parseFilter(level.filter, context),
      maxChildren: optional(level.max_children, 'max_children', readInteger),
    })
  }
  return { levels }
}

/** Folds the older `nested_path` and `nested_filter` into what `nested` gave, if anything. */
export function withLegacyNested(
  nested: NestedSpec | undefined,
  {
    nested_path: path,
    nested_filter: filter,
  }: { readonly nested_path?: Json; readonly nested_filter?: Json },
  context: ParseContext,
): NestedSpec | undefined {
  if (path === undefined && filter === undefined) return nested
  if (nested) throw illegalArgument('Setting both nested_path/nested_filter and nested not allowed')
  if (path !== undefined)
    context.deprecated(
      'The sort option [nested_path] was removed from Elasticsearch; use "nested": {"path": ...}',
    )
  if (filter !== undefined)
    context.deprecated(
      'The sort option [nested_filter] was removed from Elasticsearch; use "nested": {"path": ..., "filter": ...}',
    )
  const level = { path: optional(path, 'nested_path', readString), filter: parseFilter(filter, context) }
  return { levels: [level], impliedPath: path === undefined }
}

function parseFilter(json: Json | undefined, context: ParseContext): ParsedQuery | undefined {
  try {
    return json === undefined ? undefined : parseQuery(json, context)
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    throw parsingError('Expected nested_filter element.', error)
  }
}

/** The nested objects that give a field's values, or `undefined` where the hit itself does. */
export function nestedForField(
  spec: NestedSpec | undefined,
  field: Field,
  mode: SortMode,
  context: SortContext,
): NestedChoice | undefined {
  if (spec) return resolveNested(spec.impliedPath ? atPath(spec, field.nestedPath) : spec, mode, context)
  const reachable = field.nestedPath === '' || context.mapping.object(field.nestedPath)?.includeInRoot
  if (reachable || context.nestedPath) return undefined
  throw queryShardError(
    context.index,
    `it is mandatory to set the [nested] context on the nested sort field: [${field.name}].`,
  )
}

function atPath(spec: NestedSpec, path: string): NestedSpec {
  return { levels: spec.levels.map((level) => ({ ...level, path: path || undefined })) }
}

/** As in Elasticsearch, a level without a `path` cancels the whole option. */
export function resolveNested(
  spec: NestedSpec,
  mode: SortMode,
  context: SortContext,
): NestedChoice | undefined {
  if (spec.levels.slice(1).some((level) => level.maxChildren !== undefined))
    throw queryShardError(context.index, 'max_children is only supported on top level of nested sort')

  const levels: NestedChoice['levels'][number][] = []
  let parent = context.nestedPath ?? ''
  let connected = true
  for (const { path, filter } of spec.levels) {
    if (path === undefined) return undefined
    if (!context.mapping.object(path)?.nested)
      throw queryShardError(context.index, `[nested] failed to find nested object under path [${path}]`)
    levels.push({ path, filter: filter && resolveQuery(filter, { ...context, nestedPath: path }) })
    connected &&= parent === '' || path.startsWith(`${parent}.`)
    parent = path
  }
  if (mode === 'median') throw illegalArgument('Unsupported sort mode: MEDIAN')

  const maxChildren = spec.levels[0]?.maxChildren
  const choosesNone = !connected || (maxChildren !== undefined && maxChildren < 1)
  return choosesNone ? { levels: [{ path: parent, filter: NONE }] } : { levels, maxChildren }
}
