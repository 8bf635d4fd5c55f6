import { illegalArgument } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import { parseQuery, resolveQuery } from '../../dsl/queries/parse-query.js'
import type { InnerHitsRequest, QueryContext } from '../../dsl/queries/query.js'
import { ALL, bool, type Clause } from '../../dsl/resolved/clause.js'
import type { ResolveContext } from '../../dsl/resolved/context.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { Field } from '../../schema/fields/field.js'
import type { SearchRequest } from '../parse/search-request.js'
import { resolveCollapseField } from '../run/collapse.js'
import { type Listing, type NamedQuery, resolveInnerHits } from './listing.js'
import { resolveContext, type Scope } from './scope.js'
import type { Shard } from './shard.js'
import { sliceClause } from './slice.js'

/** A search resolved against one index. Whatever does not fit the mapping has failed by now, rows or none. */
export interface IndexSearch extends Listing {
  readonly shard: Shard
  /** Tells whether the index has changed since. */
  readonly nextSeqNo: number
  readonly collapseField: Field | undefined
}

export function resolveSearch(
  scope: Scope,
  request: SearchRequest,
  shard: Shard,
  reader: IndexReader,
): IndexSearch {
  const context = resolveContext(scope, reader)
  const named: NamedQuery[] = []
  const innerHits: InnerHitsRequest[] = []
  const listening: QueryContext = {
    ...context,
    nestedPath: '',
    onNamed: (name, clause, path) => named.push({ name, clause, path }),
    onInnerHits: (found) => innerHits.push(found),
  }

  let query = request.query ? resolveQuery(request.query, listening) : ALL
  const boost = scope.boosts.get(shard.name) ?? 1
  if (boost !== 1) query = { kind: 'boost', clause: query, boost }
  const filter: Clause[] = []
  if (request.postFilter) filter.push(resolveQuery(request.postFilter, listening))
  if (shard.aliasFilters) filter.push(aliasClause(scope, shard.aliasFilters, context))
  if (request.slice) filter.push(sliceClause(request.slice, request.pit !== undefined, context))
  if (filter.length > 0) query = bool({ must: [query], filter })
  if (request.minScore !== undefined) {
    query = { kind: 'function-score', clause: query, filters: [], minScore: Math.fround(request.minScore) }
  }

  const keys = request.sort.map((spec) => spec.resolve(context, shard.position))
  checkWindow(request, context)
  const seed = scope.seed + shard.position
  return {
    context,
    path: '',
    query,
    seed,
    keys,
    trackScores: request.trackScores,
    hit: request.hit,
    named,
    innerHits: resolveInnerHits(innerHits, { context, named, seed }, scope.session),
    shard,
    nextSeqNo: reader.state.nextSeqNo,
    collapseField: request.collapse && resolveCollapseField(request.collapse, context),
  }
}

function aliasClause({ session }: Scope, filters: Json[], context: ResolveContext): Clause {
  const any = filters.length === 1 ? filters[0] : { bool: { should: filters } }
  return resolveQuery(parseQuery(any ?? null, session), { ...context, nestedPath: '' })
}

function checkWindow({ from, size, scroll }: SearchRequest, { settings }: ResolveContext): void {
  const limit = settings.maxResultWindow
  if (from + size <= limit) return
  const excess = `must be less than or equal to: [${limit}] but was [${from + size}]`
  throw illegalArgument(
    scroll === undefined
      ? `Result window is too large, from + size ${excess}. See the scroll api for a more efficient way to request large data sets. This limit can be set by changing the [index.max_result_window] index level setting.`
      : `Batch size is too large, size ${excess}. Scroll batch sizes cost as much memory as result windows so they are controlled by the [index.max_result_window] index level setting.`,
  )
}
