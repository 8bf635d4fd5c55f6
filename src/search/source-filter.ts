import { parsingError } from '../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject, RawJson, setMember } from '../common/json.js'
import { parseJson } from '../common/json-parser.js'
import { readList, refuseUnknown, tokenName } from '../common/read.js'
import { matchesPattern } from '../common/wildcards.js'

/** Which part of a `_source` to return. No `includes` means everything; `excludes` win. */
export interface SourceFilter {
  readonly fetch: boolean
  readonly includes: readonly string[]
  readonly excludes: readonly string[]
}

export const WHOLE_SOURCE: SourceFilter = { fetch: true, includes: [], excludes: [] }
export const NO_SOURCE: SourceFilter = { fetch: false, includes: [], excludes: [] }

/** The members that `parseSourceFilter` reads. */
export const SOURCE_PARAMS = ['_source', '_source_includes', '_source_excludes'] as const

/** Reads every spelling, of the body and of the URL. `undefined` where the request says nothing. */
export function parseSourceFilter(params: JsonObject): SourceFilter | undefined {
  const { _source: source, _source_includes: includes, _source_excludes: excludes } = params
  if (source === undefined && includes === undefined && excludes === undefined) return undefined
  const filter = parseSource(source ?? true)
  return {
    fetch: filter.fetch,
    includes: includes === undefined ? filter.includes : readPatterns(includes, '_source_includes'),
    excludes: excludes === undefined ? filter.excludes : readPatterns(excludes, '_source_excludes'),
  }
}

function parseSource(source: Json): SourceFilter {
  if (source === true || source === 'true') return WHOLE_SOURCE
  if (source === false || source === 'false') return NO_SOURCE
  if (!isObject(source)) return { ...WHOLE_SOURCE, includes: readPatterns(source, '_source') }
  refuseUnknown(source, ['includes', 'include', 'excludes', 'exclude'], (key, value) =>
    parsingError(`Unknown key for a ${tokenName(value)} in [${key}].`),
  )
  return {
    fetch: true,
    includes: readPatterns(source.includes ?? source.include ?? [], 'includes'),
    excludes: readPatterns(source.excludes ?? source.exclude ?? [], 'excludes'),
  }
}

function readPatterns(value: Json, name: string): string[] {
  if (typeof value === 'string') return value.split(',').filter(Boolean)
  return readList(value).map((pattern) => {
    if (typeof pattern === 'string') return pattern
    throw parsingError(`Unknown key for a ${tokenName(pattern)} in [${name}].`)
  })
}

/** The `_source` to respond with, or `undefined` for none. An unfiltered one is not even parsed. */
export function filterSource(text: string, filter: SourceFilter): Json | undefined {
  if (!filter.fetch) return undefined
  if (filter.includes.length === 0 && filter.excludes.length === 0) return new RawJson(text)
  return filterObject(parseJson(text), '', filter)
}

/** Filters the object that lies at `path` of a source; patterns still name its members in full. */
export function filterObject(object: Json, path: string, filter: SourceFilter): Json {
  if (path && filter.excludes.some((pattern) => covers(pattern, path))) return {}
  const included = filter.includes.length === 0 || filter.includes.some((pattern) => covers(pattern, path))
  return prune(object, path, included, filter) ?? {}
}

/** Whether the pattern names the path or an object above it. A key may hold dots, so each one is tried. */
function covers(pattern: string, path: string): boolean {
  if (matchesPattern(pattern, path)) return true
  return pattern.includes('*') ? matchesPattern(`${pattern}.*`, path) : path.startsWith(`${pattern}.`)
}

function prune(value: Json, path: string, included: boolean, filter: SourceFilter): Json | undefined {
  if (included && filter.excludes.length === 0) return value
  if (Array.isArray(value)) {
    const items = value
      .map((item) => prune(item, path, included, filter))
      .filter((item) => item !== undefined)
    return included || items.length > 0 ? items : undefined
  }
  if (!isObject(value)) return included ? value : undefined

  let kept: JsonObject | undefined = included ? {} : undefined
  for (const [key, member] of entriesOf(value)) {
    const inner = path ? `${path}.${key}` : key
    if (filter.excludes.some((pattern) => covers(pattern, inner))) continue
    const wanted = included || filter.includes.some((pattern) => covers(pattern, inner))
    const pruned = prune(member, inner, wanted, filter)
    if (pruned === undefined) continue
    kept ??= {}
    setMember(kept, key, pruned)
  }
  return kept
}
