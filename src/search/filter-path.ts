import { entriesOf, isObject, type Json, type JsonObject, RawJson, setMember } from '../common/json.js'
import { parseJson } from '../common/json-parser.js'
import { readList, readString } from '../common/read.js'
import { matchesPattern } from '../common/wildcards.js'

/** What is left of one filter: the next segment to match, and those after it. `undefined` is its end. */
type Path = { readonly segment: string; readonly rest: Path } | undefined

/**
 * Applies `filter_path`, a list or a string with commas, to any response. `*` stands for part of a key,
 * `**` for any number of levels, and a leading `-` excludes: `hits.hits._id,-**._score`.
 */
export function applyFilterPath(response: Json, filterPath: Json | undefined): Json {
  if (filterPath === undefined || typeof response !== 'object' || response === null) return response
  const filters = readList(filterPath)
    .flatMap((item) => readString(item, 'filter_path').split(','))
    .map((filter) => filter.trim())
    .filter(Boolean)
  const includes = filters.filter((filter) => !filter.startsWith('-')).map(parsePath)
  const excludes = filters
    .filter((filter) => filter.startsWith('-'))
    .map((filter) => parsePath(filter.slice(1)))

  const left = exclude(response, excludes)
  if (includes.length === 0) return left
  return include(left, includes) ?? (Array.isArray(response) ? [] : {})
}

function parsePath(filter: string): Path {
  return filter
    .split(/(?<!\\)\./)
    .reduceRight<Path>((rest, segment) => ({ segment: segment.replaceAll('\\.', '.'), rest }), undefined)
}

/** The filters that still apply below `key`. */
function descend(paths: readonly Path[], key: string): Path[] {
  const below = new Set<Path>()
  for (let path of paths) {
    while (path?.segment === '**' && path.rest) {
      below.add(path)
      path = path.rest
    }
    if (path && matchesPattern(path.segment, key)) below.add(path.rest)
  }
  return [...below]
}

const opened = (value: Json): Json => (value instanceof RawJson ? parseJson(value.text) : value)

function include(json: Json, paths: readonly Path[]): Json | undefined {
  if (paths.includes(undefined)) return json
  if (paths.length === 0) return undefined
  const value = opened(json)
  if (Array.isArray(value)) {
    const items = value.map((item) => include(item, paths)).filter((item) => item !== undefined)
    return items.length > 0 ? items : undefined
  }
  if (!isObject(value)) return undefined
  let kept: JsonObject | undefined
  for (const [key, member] of entriesOf(value)) {
    const filtered = include(member, descend(paths, key))
    if (filtered === undefined) continue
    kept ??= {}
    setMember(kept, key, filtered)
  }
  return kept
}

function exclude(json: Json, paths: readonly Path[]): Json {
  if (paths.length === 0) return json
  const value = opened(json)
  if (Array.isArray(value)) return value.map((item) => exclude(item, paths))
  if (!isObject(value)) return value
  const kept: JsonObject = {}
  for (const [key, member] of entriesOf(value)) {
    const below = descend(paths, key)
    if (!below.includes(undefined)) setMember(kept, key, exclude(member, below))
  }
  return kept
}
