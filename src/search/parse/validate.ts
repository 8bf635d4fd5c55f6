import type { JsonObject } from '../../common/json.js'
import { readBoolean } from '../../common/read.js'
import type { SortSpec } from '../../dsl/sort/sort-spec.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'

/** The parts of a parsed search that the rules look at. */
interface Parsed {
  readonly index: readonly string[]
  readonly sort: readonly SortSpec[]
  readonly rescorers: readonly unknown[]
  readonly from: number
  readonly size: number
  readonly totalUpTo: number | undefined
}

const DEFAULT_INDEX_OPTIONS = {
  ignore_unavailable: 'false',
  allow_no_indices: 'true',
  expand_wildcards: 'open',
}

/** The options of a search that cannot go together, in Elasticsearch's words. */
export function findProblems(request: Parsed, params: JsonObject): string[] {
  const given = Object.keys(params)
  const has = (name: string): boolean =>
    given.includes(name) && params[name] !== undefined && params[name] !== false
  const starts = ['search_after', 'search_before'].filter(has)
  if (typeof params.cursor === 'string') starts.push('cursor')
  const extensions = ['search_before', 'cursor'].filter(has)
  const rescores = request.rescorers.length > 0
  const problems: string[] = []

  if (has('scroll')) {
    if (request.totalUpTo !== Number.POSITIVE_INFINITY) {
      problems.push('disabling [track_total_hits] is not allowed in a scroll context')
    }
    if (request.from > 0) problems.push('using [from] is not allowed in a scroll context')
    if (request.size === 0) problems.push('[size] cannot be [0] in a scroll context')
    if (rescores) problems.push('using [rescore] is not allowed in a scroll context')
    for (const name of ['search_after', ...extensions].filter(has)) {
      problems.push(`[${name}] cannot be used in a scroll context`)
    }
    if (has('collapse')) problems.push('cannot use `collapse` in a scroll context')
    if (readBoolean(params.request_cache ?? false, 'request_cache')) {
      problems.push('[request_cache] cannot be used in a scroll context')
    }
  } else if (has('slice') && !has('pit')) {
    problems.push('[slice] can only be used with [scroll] or [point-in-time] requests')
  }

  if (request.from > 0) {
    for (const name of starts) problems.push(`[from] parameter must be set to 0 when [${name}] is used`)
  }
  if (starts.length > 1) problems.push(`[${starts.join('] and [')}] cannot be used together`)
  if (has('collapse'))
    for (const name of extensions) problems.push(`[${name}] cannot be used with [collapse]`)
  if (rescores) for (const name of extensions) problems.push(`[${name}] cannot be used with [rescore]`)

  if (has('pit')) {
    if (has('scroll')) problems.push('using [point in time] is not allowed in a scroll context')
    if (request.index.length > 0) {
      problems.push(
        '[indices] cannot be used with point in time. Do not specify any index with point in time.',
      )
    }
    if (RESOLVE_PARAMS.some((name) => isChanged(params, name))) {
      problems.push('[indicesOptions] cannot be used with point in time')
    }
    for (const name of ['routing', 'preference'].filter(has)) {
      problems.push(`[${name}] cannot be used with point in time`)
    }
  } else if (request.sort.some((key) => key.kind === 'shard-doc')) {
    problems.push('[_shard_doc] sort field cannot be used without [point in time]')
  }
  return problems
}

function isChanged(params: JsonObject, name: keyof typeof DEFAULT_INDEX_OPTIONS): boolean {
  const usual = DEFAULT_INDEX_OPTIONS[name]
  return String(params[name] ?? usual) !== usual
}
