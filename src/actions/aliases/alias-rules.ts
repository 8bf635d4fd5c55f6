// What makes an alias valid, wherever it comes from: an alias action, a new index or a template.
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { entriesOf, type Json, type JsonObject } from '../../common/json.js'
import { optional, readBoolean, readObject, readString, refuseUnknown } from '../../common/read.js'
import { parseQuery } from '../../dsl/queries/parse-query.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import type { IndexAliases } from '../../indices/aliases.js'
import type { AliasDefinition } from '../../indices/entries.js'
import type { Folder } from '../../indices/folder.js'
import { checkAliasName, invalidAliasName } from '../../indices/index-names.js'

/** The members that `readAliasDefinition` reads. */
export const ALIAS_OPTIONS = [
  'filter',
  'routing',
  'index_routing',
  'search_routing',
  'is_write_index',
  'is_hidden',
] as const

export function readAliasDefinition(
  alias: string,
  options: JsonObject,
  context: ParseContext,
): AliasDefinition {
  const read = <T>(name: string, reader: (value: Json, name: string) => T): T | undefined =>
    optional(options[name] ?? undefined, name, reader)
  const routing = read('routing', readString)
  const indexRouting = read('index_routing', readString) ?? routing
  if (indexRouting?.includes(',')) {
    throw illegalArgument(`alias [${alias}] has several index routing values associated with it`)
  }
  return {
    filter: checkFilter(alias, read('filter', readObject), context),
    index_routing: indexRouting,
    search_routing: read('search_routing', readString) ?? routing,
    is_write_index: read('is_write_index', readBoolean),
    is_hidden: read('is_hidden', readBoolean),
  }
}

/** The `aliases` of a new index or a template. */
export function readAliases(json: Json | undefined, context: ParseContext): Map<string, AliasDefinition> {
  return new Map(
    entriesOf(readObject(json ?? {}, 'aliases')).map(([alias, value]) => {
      const options = readObject(value, alias)
      refuseUnknown(options, ALIAS_OPTIONS, (key) =>
        illegalArgument(`Unknown field [${key}] in alias [${alias}]`),
      )
      return [alias, readAliasDefinition(alias, options, context)]
    }),
  )
}

function checkFilter(
  alias: string,
  filter: JsonObject | undefined,
  context: ParseContext,
): JsonObject | undefined {
  if (!filter || Object.keys(filter).length === 0) return undefined
  try {
    parseQuery(filter, context)
    return filter
  } catch (error) {
    throw error instanceof SortliteError
      ? illegalArgument(`failed to parse filter for alias [${alias}]`, error)
      : error
  }
}

/** Throws unless the folder's aliases would be consistent with `changes` made and the `removed` indices gone. */
export function checkAliases(
  folder: Folder,
  changes: readonly Omit<IndexAliases, 'file'>[],
  removed: ReadonlySet<string> = new Set(),
): void {
  const changed = new Set(changes.map(({ index }) => index))
  for (const alias of new Set(changes.flatMap(({ aliases }) => [...aliases.keys()]))) {
    checkAliasName(alias)
    if (changed.has(alias) || (folder.find(alias) === 'index' && !removed.has(alias))) {
      throw invalidAliasName(alias, 'an index or data stream exists with the same name as the alias')
    }
    const kept = (folder.aliases.members(alias) ?? []).filter(
      ({ index }) => !changed.has(index) && !removed.has(index),
    )
    const added = changes.map(({ index, aliases }) => ({ index, definition: aliases.get(alias) }))
    checkMembers(alias, [...kept, ...added])
  }
}

function checkMembers(
  alias: string,
  members: readonly { index: string; definition?: AliasDefinition }[],
): void {
  const where = (test: (definition: AliasDefinition) => boolean | undefined): string[] =>
    members.filter(({ definition }) => definition && test(definition)).map(({ index }) => index)
  const conflict = (reason: string): SortliteError =>
    new SortliteError('illegal_state_exception', `alias [${alias}] ${reason}`, { status: 500 })

  const writable = where((definition) => definition.is_write_index)
  if (writable.length > 1) throw conflict(`has more than one write index [${writable}]`)
  const hidden = where((definition) => definition.is_hidden)
  const visible = where((definition) => !definition.is_hidden)
  if (hidden.length > 0 && visible.length > 0) {
    throw conflict(
      `has is_hidden set to true on indices [${hidden}] but does not have is_hidden set to true on indices ` +
        `[${visible}]; alias must have the same is_hidden setting on all indices`,
    )
  }
}
