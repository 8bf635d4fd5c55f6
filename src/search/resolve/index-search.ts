import { illegalArgument } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import { boosted } from '../../dsl/queries/clauses/compound.js'
import { parseQuery, resolveQuery } from '../../dsl/queries/parse-query.js'
import type { InnerHitsRequest, QueryContext } from '../../dsl/queries/query.js'
import { ALL, bool, type Clause } from '../../dsl/resolved/clause.js'
import type { ResolveContext } from '../../dsl/resolved/context.js'
import { MatchMemory } from '../../engine/columns/match-memory.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { Field } from '../../schema/fields/field.js'
import type { HitOptions } from '../parse/hit-options.js'
import type { Rescorer } from '../parse/rescore.js'
import type { SearchRequest } from '../parse/search-request.js'
import { resolveCollapseField } from './collapse-field.js'
import { type HitList, type NamedQuery, resolveInnerHits } from './hit-list.js'
import { resolveRescorers } from './rescore.js'
import type { Shard } from './shard.js'
import { sliceClause } from './slice.js'
import { resolveContext, type SearchTask } from './task.js'

/** A search resolved against one index. Resolving reads no row, so a mistake fails on an empty index too. */
export interface IndexSearch extends HitList {
  readonly shard: Shard
  /** What the search may see of the index whatever its query: the alias's filter and the slice. */
  readonly indexFilters: readonly Clause[]
  /**
   * The matches before `post_filter`, which aggregations see. `query` is this same object or holds it, so
   * that the engine can find the matches once for the hits, the total and the aggregations.
   */
  readonly baseQuery: Clause
  /** Keeps those matches, if the search has aggregations. */
  readonly memory: MatchMemory | undefined
  readonly postFilter: Clause | undefined
  /** The index's next sequence number when the search was resolved. Every write changes it. */
  readonly nextSeqNo: number
  readonly collapseField: Field | undefined
  readonly rescorers: readonly Rescorer<Clause>[]
}

export function resolveSearch(
  task: SearchTask,
  request: SearchRequest,
  shard: Shard,
  reader: IndexReader,
): IndexSearch {
  const context = withRuntimeFields(resolveContext(task, reader), request)
  context.settings.assertAllows('reads', shard.name)
  checkSourceIsKept(request.hit, context)
  const named: NamedQuery[] = []
  const innerHits: InnerHitsRequest[] = []
  const listening: QueryContext = {
    ...context,
    onNamed: (name, clause, path) => named.push({ name, clause, path }),
    onInnerHits: (found) => innerHits.push(found),
  }

  const requestedQuery = request.query ? resolveQuery(request.query, listening) : ALL
  const postFilter = request.postFilter && resolveQuery(request.postFilter, listening)
  const indexFilters: Clause[] = []
  if (shard.aliasFilters) indexFilters.push(aliasClause(task, shard.aliasFilters, context))
  if (request.slice) indexFilters.push(sliceClause(request.slice, request.pit !== undefined, context))
  const boostedQuery = boosted(requestedQuery, task.boosts.get(shard.name) ?? 1)
  const baseQuery = withMinScore(filtered(boostedQuery, indexFilters), request.minScore)

  const keys = request.sort.map((spec) => spec.resolve(context, shard.position))
  checkWindow(request, context)
  const rescorers = resolveRescorers(request, listening)
  const seed = task.seed + shard.position
  return {
    context,
    path: '',
    requestedQuery,
    indexFilters,
    baseQuery,
    memory: request.aggregations && new MatchMemory(baseQuery),
    postFilter,
    query: postFiltered(baseQuery, postFilter),
    seed,
    keys,
    trackScores: request.trackScores,
    hit: request.hit,
    named,
    innerHits: resolveInnerHits(innerHits, { context, named, seed }, task.session),
    rescorers,
    shard,
    nextSeqNo: reader.state.nextSeqNo,
    collapseField: request.collapse && resolveCollapseField(request.collapse, context),
  }
}

function withRuntimeFields(context: QueryContext, { runtimeFields }: SearchRequest): QueryContext {
  return runtimeFields ? { ...context, mapping: context.mapping.withRuntimeFields(runtimeFields) } : context
}

function checkSourceIsKept({ source, fields }: HitOptions, { mapping, index }: ResolveContext): void {
  if (mapping.source.enabled) return
  const disabled = `_source is disabled in the mappings for index [${index.name}]`
  if (source.fetch && source.includes.length + source.excludes.length > 0)
    throw illegalArgument(`unable to fetch fields from _source field: ${disabled}`)
  const isInSource = (name: string): boolean => {
    const field = mapping.field(name)
    return field !== undefined && field.origin.kind !== 'constant' && mapping.sourcePaths(field).length > 0
  }
  const needed = fields.flatMap(({ pattern }) => mapping.fieldNames(pattern)).find(isInSource)
  if (needed) throw illegalArgument(`Unable to retrieve the requested [fields] since ${disabled}`)
}

/** Whether the reader sees the index as it was when the search was resolved. */
export function isUnchanged(reader: IndexReader, { context, nextSeqNo }: IndexSearch): boolean {
  return reader.uuid === context.index.uuid && reader.state.nextSeqNo === nextSeqNo
}

/** The search with one more filter, which its hits and its aggregations both obey. */
export function withFilter(search: IndexSearch, filter: Clause): IndexSearch {
  const baseQuery = filtered(search.baseQuery, [filter])
  return { ...search, baseQuery, query: postFiltered(baseQuery, search.postFilter) }
}

function postFiltered(baseQuery: Clause, postFilter: Clause | undefined): Clause {
  return filtered(baseQuery, postFilter ? [postFilter] : [])
}

function filtered(clause: Clause, filter: readonly Clause[]): Clause {
  return filter.length === 0 ? clause : bool({ must: [clause], filter })
}

function withMinScore(clause: Clause, minScore: number | undefined): Clause {
  if (minScore === undefined) return clause
  return { kind: 'function-score', clause, filters: [], minScore: Math.fround(minScore) }
}

function aliasClause({ session }: SearchTask, filters: Json[], context: QueryContext): Clause {
  const any = filters.length === 1 ? filters[0] : { bool: { should: filters } }
  return resolveQuery(parseQuery(any ?? null, session), context)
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
