import { entriesOf, isObject, type Json, type JsonObject, setMember } from './json.js'
import { matchesPattern } from './wildcards.js'

/** Which members of a source to keep. No `includes` means all of them; `excludes` win. */
export interface SourcePatterns {
  readonly includes: readonly string[]
  readonly excludes: readonly string[]
}

/** Filters the object that lies at `path` of a source; patterns still name its members in full. */
export function filterObject(object: Json, path: string, filter: SourcePatterns): Json {
  if (path && filter.excludes.some((pattern) => covers(pattern, path))) return {}
  const included = filter.includes.length === 0 || filter.includes.some((pattern) => covers(pattern, path))
  return prune(object, path, included, filter) ?? {}
}

/** Whether the pattern names the path or an object above it. A key may hold dots, so each one is tried. */
function covers(pattern: string, path: string): boolean {
  if (matchesPattern(pattern, path)) return true
  return pattern.includes('*') ? matchesPattern(`${pattern}.*`, path) : path.startsWith(`${pattern}.`)
}

function prune(value: Json, path: string, included: boolean, filter: SourcePatterns): Json | undefined {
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
