import { illegalArgument, indexNotFound, unsupported } from '../common/errors.js'
import type { Json, JsonObject } from '../common/json.js'
import { optional, readBoolean, readString } from '../common/read.js'
import { compareText } from '../common/values.js'
import { matchesPattern } from '../common/wildcards.js'
import type { AliasMember } from './aliases.js'
import { resolveDateMath } from './date-math-names.js'
import { invalidIndexName } from './index-names.js'

export interface ResolveOptions {
  /** Skip names that do not exist. Default: false. */
  readonly ignoreUnavailable?: boolean
  /** Let a wildcard, or the whole expression, match nothing. Default: true. */
  readonly allowNoIndices?: boolean
  /** Any of `open`, `closed`, `hidden`, `all` and `none`. Default: `open`. */
  readonly expandWildcards?: string | readonly string[]
  /** Take only the names of indices, as deleting does. */
  readonly ignoreAliases?: boolean
  /** Only its file says whether an index is hidden, so a caller that opens each anyway may look for itself. */
  readonly defersHidden?: boolean
}

export interface ResolvedIndex {
  readonly name: string
  /** A document must match one of these. `undefined` when some way to the index has no filter. */
  readonly aliasFilters?: Json[]
  /** With `defersHidden`: only wildcards lead to the index, so the caller must skip it if it is hidden. */
  readonly unlessHidden?: boolean
}

/** The names in a folder. */
export interface Namespace {
  /** What a name stands for: an index, the members of an alias, or nothing. */
  find(name: string): 'index' | readonly AliasMember[] | undefined
  indexNames(): string[]
  readonly aliases: { all(): AliasMember[] }
  isHidden(index: string): boolean
}

/** The request parameters that `readResolveOptions` reads. */
export const RESOLVE_PARAMS = ['ignore_unavailable', 'allow_no_indices', 'expand_wildcards'] as const

export function readResolveOptions(params: JsonObject, defaults: ResolveOptions = {}): ResolveOptions {
  return {
    ignoreAliases: defaults.ignoreAliases,
    ignoreUnavailable:
      optional(params.ignore_unavailable, 'ignore_unavailable', readBoolean) ?? defaults.ignoreUnavailable,
    allowNoIndices:
      optional(params.allow_no_indices, 'allow_no_indices', readBoolean) ?? defaults.allowNoIndices,
    expandWildcards:
      optional(params.expand_wildcards, 'expand_wildcards', readNames) ?? defaults.expandWildcards,
    defersHidden: defaults.defersHidden,
  }
}

/** A list of names, given as an array, with commas, or both. */
export function readNames(value: Json, name: string): string[] {
  return splitNames(
    Array.isArray(value) ? value.map((item) => readString(item, name)) : readString(value, name),
  )
}

function splitNames(names: string | readonly string[]): string[] {
  if (typeof names !== 'string')
    return names.length === 1 ? splitNames(names[0] as string) : names.flatMap(splitNames)
  if (names.includes(',')) return names.split(',')
  return names === '' ? [] : [names]
}

/** One way in which an expression leads to an index. */
interface Route {
  readonly index: string
  readonly member?: AliasMember
  /** The name by which a later `-name` takes this route away. */
  readonly listedAs: string
  readonly unlessHidden?: boolean
}

interface Expansion {
  readonly open: boolean
  readonly closed: boolean
  readonly hidden: boolean
}

/** The indices that a list of names, aliases, wildcards and exclusions stands for, by ascending name. */
export function resolveIndices(
  names: Namespace,
  expression: string | readonly string[] | undefined,
  options: ResolveOptions,
): ResolvedIndex[] {
  const now = Date.now()
  const parts = splitNames(expression ?? []).map((part) =>
    part.startsWith('-') ? `-${resolveDateMath(part.slice(1), now)}` : resolveDateMath(part, now),
  )
  const expansion = readExpansion(options.expandWildcards ?? 'open')
  const isAll = parts.length === 0 || (parts.length === 1 && (parts[0] === '_all' || parts[0] === '*'))
  const routes = isAll
    ? matchWildcard(names, '*', expansion, true)
    : followParts(names, parts, expansion, options)
  checkFound(names, routes, parts.join(',') || '_all', options)
  return [...groupByIndex(routes)]
    .flatMap(([name, ways]) =>
      options.defersHidden && ways.every(({ unlessHidden }) => unlessHidden)
        ? { name, unlessHidden: true }
        : mergeRoutes(
            name,
            ways.filter((route) => arrives(names, route)),
          ),
    )
    .sort((a, b) => compareText(a.name, b.name))
}

function arrives(names: Namespace, { index, unlessHidden }: Route): boolean {
  return !(unlessHidden && names.isHidden(index))
}

function checkFound(names: Namespace, routes: Route[], expression: string, options: ResolveOptions): void {
  if (options.allowNoIndices === false && !routes.some((route) => arrives(names, route)))
    throw indexNotFound(expression)
}

function followParts(
  names: Namespace,
  parts: string[],
  expansion: Expansion,
  options: ResolveOptions,
): Route[] {
  let routes: Route[] = []
  let sawWildcard = false
  for (const part of parts) {
    checkPart(part)
    if (sawWildcard && part.startsWith('-')) {
      const fits = (name: string): boolean => matchesPattern(part.slice(1), name)
      routes = routes.filter(({ listedAs, member }) => !fits(listedAs) && !(member && fits(member.alias)))
    } else if (part.includes('*') && (expansion.open || expansion.closed)) {
      sawWildcard = true
      const matched = matchWildcard(names, part, expansion, options.ignoreAliases ?? false)
      checkFound(names, matched, part, options)
      routes = routes.concat(matched)
    } else {
      routes = routes.concat(followName(names, part, options))
    }
  }
  return routes
}

function checkPart(part: string): void {
  if (part.startsWith('_')) throw invalidIndexName(part, "must not start with '_'.")
  if (part.includes(':')) throw unsupported(`remote clusters and index selectors: [${part}]`)
}

function followName(names: Namespace, name: string, options: ResolveOptions): Route[] {
  const found = names.find(name)
  if (found === 'index') return [{ index: name, listedAs: name }]
  if (found && !options.ignoreAliases) {
    return found.map((member) => ({ index: member.index, member, listedAs: name }))
  }
  if (options.ignoreUnavailable) return []
  if (!found) throw indexNotFound(name)
  throw illegalArgument(
    `The provided expression [${name}] matches an alias, specify the corresponding concrete indices instead.`,
  )
}

function matchWildcard(
  names: Namespace,
  pattern: string,
  expansion: Expansion,
  indicesOnly: boolean,
): Route[] {
  // No index is ever closed.
  if (!expansion.open) return []
  // A pattern that starts with a dot also finds the hidden names that do.
  const seesHidden = expansion.hidden || pattern.startsWith('.')
  const routes: Route[] = names
    .indexNames()
    .filter((index) => matchesPattern(pattern, index))
    .map((index) => ({ index, listedAs: index, unlessHidden: !seesHidden }))
  if (indicesOnly) return routes
  for (const member of names.aliases.all()) {
    if (!matchesPattern(pattern, member.alias) || (member.definition.is_hidden && !seesHidden)) continue
    routes.push({ index: member.index, member, listedAs: member.index })
  }
  return routes
}

function groupByIndex(routes: readonly Route[]): Map<string, Route[]> {
  const groups = new Map<string, Route[]>()
  for (const route of routes) groups.set(route.index, [...(groups.get(route.index) ?? []), route])
  return groups
}

/** The index that the routes lead to, or none if there is no route. */
function mergeRoutes(name: string, routes: readonly Route[]): ResolvedIndex[] {
  if (routes.length === 0) return []
  const filters = new Set<Json | undefined>(routes.map(({ member }) => member?.definition.filter))
  return [filters.has(undefined) ? { name } : { name, aliasFilters: [...filters] as Json[] }]
}

function readExpansion(states: string | readonly string[]): Expansion {
  const expansion = { open: false, closed: false, hidden: false }
  for (const state of splitNames(states)) {
    if (state === 'open' || state === 'closed' || state === 'hidden') expansion[state] = true
    else if (state === 'all' || state === 'none') {
      expansion.open = expansion.closed = expansion.hidden = state === 'all'
    } else throw illegalArgument(`No valid expand wildcard value [${state}]`)
  }
  return expansion
}
