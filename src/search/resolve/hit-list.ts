import { illegalArgument, unsupported } from '../../common/errors.js'
import type { InnerHitsRequest } from '../../dsl/queries/query.js'
import type { Clause } from '../../dsl/resolved/clause.js'
import type { ParseContext, ResolveContext } from '../../dsl/resolved/context.js'
import { SCORE_KEY, type SortKey } from '../../dsl/resolved/sort-key.js'
import type { ResolvedKey } from '../../dsl/sort/sort-spec.js'
import type { HitOptions } from '../parse/hit-options.js'
import { parseInnerHits } from '../parse/inner-hits.js'

/**
 * Which hits to list, in which order and with what in each, resolved against one mapping. It describes a
 * search's own hits, or the inner hits of a `nested` query.
 */
export interface HitList {
  readonly context: ResolveContext
  /** The nested path of the hits, or '' for documents. */
  readonly path: string
  /** The query as the request wrote it, without the filters and boosts that the search puts around it. */
  readonly requestedQuery: Clause
  /** What a hit must match, and what gives it its score. */
  readonly query: Clause
  readonly seed: number
  /** Empty when the hits go by relevance. */
  readonly keys: readonly ResolvedKey[]
  readonly trackScores: boolean
  readonly hit: HitOptions
  readonly named: readonly NamedQuery[]
  readonly innerHits: readonly NestedHitList[]
}

export interface NestedHitList extends HitList {
  readonly name: string
  readonly from: number
  readonly size: number
}

export interface NamedQuery {
  readonly name: string
  readonly clause: Clause
  readonly path: string
}

const BY_RELEVANCE = [SCORE_KEY]

/** The keys that the engine sorts by. */
export function sortKeysOf({ keys }: HitList): readonly SortKey[] {
  return keys.length > 0 ? keys : BY_RELEVANCE
}

/** Whether scores are computed. If they are not, `_score` is 0 in a sort script, as in Elasticsearch. */
export function computesScores(list: HitList): boolean {
  return list.trackScores || sortKeysOf(list).some(({ source }) => source.kind === 'score')
}

/** Whether `max_score` is set. A `_score` among other keys is not enough. */
export function tracksMaxScore({ keys, trackScores }: HitList): boolean {
  return trackScores || keys.length === 0
}

/** Arranges the `inner_hits` that a query reported, innermost first, as the tree that a hit shows. */
export function resolveInnerHits(
  requests: readonly InnerHitsRequest[],
  { context, named, seed }: Pick<HitList, 'context' | 'named' | 'seed'>,
  parsing: ParseContext,
): NestedHitList[] {
  if (requests.length === 0) return []
  const pending: NestedHitList[] = []
  const parentPaths = new Map<NestedHitList, string>()
  for (const { path, parentPath, clause, options } of requests) {
    const { name = path, from, size, sort, trackScores, hit, collapse } = parseInnerHits(options, parsing)
    if (collapse) throw unsupported('[collapse] in the [inner_hits] of a [nested] query')
    const limit = context.settings.maxInnerResultWindow
    if (from + size > limit) {
      throw illegalArgument(
        `Inner result window is too large, the inner hit definition's [${name}]'s from + size must be less than or equal to: [${limit}] but was [${from + size}]. This limit can be set by changing the [index.max_inner_result_window] index level setting.`,
      )
    }
    const outside = pending.findLastIndex((other) => !`${parentPaths.get(other)}.`.startsWith(`${path}.`))
    const innerHits = distinctlyNamed(pending.splice(outside + 1))
    const keys = sort.map((spec) => spec.resolve({ ...context, nestedPath: path }, 0))
    const list = {
      context,
      path,
      requestedQuery: clause,
      query: clause,
      seed,
      keys,
      trackScores,
      hit,
      named,
      innerHits,
      name,
      from,
      size,
    }
    parentPaths.set(list, parentPath)
    pending.push(list)
  }
  return distinctlyNamed(pending)
}

function distinctlyNamed(lists: NestedHitList[]): NestedHitList[] {
  const names = new Set<string>()
  for (const { name } of lists) {
    if (names.has(name)) throw illegalArgument(`[inner_hits] already contains an entry for key [${name}]`)
    names.add(name)
  }
  return lists
}
