import { illegalArgument, validationError } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import {
  optional,
  readBoolean,
  readDuration,
  readInteger,
  readNumber,
  readObject,
  readString,
} from '../../common/read.js'
import { parseQuery } from '../../dsl/queries/parse-query.js'
import type { ParsedQuery } from '../../dsl/queries/query.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import { parseSort } from '../../dsl/sort/sort.js'
import type { SortSpec } from '../../dsl/sort/sort-spec.js'
import { RESOLVE_PARAMS, type ResolveOptions, readNames, readResolveOptions } from '../../indices/resolve.js'
import { type Cursor, decodeCursor, sortFingerprint } from '../cursor.js'
import type { TotalFormat } from '../response.js'
import { SOURCE_PARAMS } from '../source-filter.js'
import {
  AGGREGATION_PARAMS,
  type AggregationsRequest,
  type DocumentKinds,
  parseAggregationsRequest,
} from './aggregations.js'
import { HIT_PARAMS, type HitOptions, parseHitOptions, showingField } from './hit-options.js'
import { type Collapse, parseCollapse } from './inner-hits.js'
import { unknownKey, unlessByRelevance } from './members.js'
import {
  type PagingValues,
  type PointInTime,
  parsePointInTime,
  parseSlice,
  parseSortValues,
  parseWindow,
  readKeepAlive,
  type Slice,
} from './paging.js'
import { checkParameters } from './parameters.js'
import { type IndexBoost, parseIndexBoosts, parseMainQuery, QUERY_PARAMS } from './query.js'
import { parseRescorers, type Rescorer } from './rescore.js'
import { findProblems } from './validate.js'

/** A search in which every spelling has been folded into one, and which no index has seen yet. */
export interface SearchRequest extends TotalFormat {
  readonly index: readonly string[]
  readonly indexOptions: ResolveOptions
  readonly pit: PointInTime | undefined
  /** The keep-alive in milliseconds, if the search opens a scroll. */
  readonly scroll: number | undefined
  readonly allowsPartial: boolean
  /** In milliseconds; negative for none, and `undefined` for the store's default. */
  readonly timeout: number | undefined
  /** `search_type=dfs_query_then_fetch` */
  readonly poolsStatistics: boolean

  /** `runtime_mappings`, which each index reads with its own settings. */
  readonly runtimeFields: JsonObject | undefined
  readonly query: ParsedQuery | undefined
  readonly postFilter: ParsedQuery | undefined
  readonly minScore: number | undefined
  readonly slice: Slice | undefined
  readonly indexBoosts: readonly IndexBoost[]
  readonly collapse: Collapse | undefined
  readonly rescorers: readonly Rescorer[]
  /** How many matches each index collects at most. */
  readonly terminateAfter: number | undefined

  /** Empty when the hits go by relevance and show no `sort`. */
  readonly sort: readonly SortSpec[]
  readonly from: number
  readonly size: number
  readonly start: PagingValues | Cursor | undefined
  /** The sort's fingerprint, if the response is to carry cursors. */
  readonly cursorSort: string | undefined

  readonly trackScores: boolean
  readonly namedScores: boolean
  readonly hit: HitOptions
  readonly aggregations: AggregationsRequest | undefined
}

const EXTENSIONS = ['search_before', 'cursor']

const PARAMS = new Set([
  ...RESOLVE_PARAMS,
  ...QUERY_PARAMS,
  ...SOURCE_PARAMS,
  ...HIT_PARAMS,
  ...EXTENSIONS,
  ...AGGREGATION_PARAMS,
  'allow_partial_search_results',
  'collapse',
  'from',
  'include_named_queries_score',
  'index',
  'indices_boost',
  'min_score',
  'pit',
  'post_filter',
  'rescore',
  'rest_total_hits_as_int',
  'runtime_mappings',
  'scroll',
  'search_after',
  'search_type',
  'size',
  'slice',
  'sort',
  'terminate_after',
  'timeout',
  'track_scores',
  'track_total_hits',
])

export function parseSearchRequest(
  params: JsonObject,
  context: ParseContext,
  documentKinds: DocumentKinds,
): SearchRequest {
  checkParameters(params, PARAMS)
  if (context.strict) refuseExtensions(params)

  const { from, size } = parseWindow(params)
  const pit = optional(params.pit, 'pit', parsePointInTime)
  const scroll = optional(params.scroll, 'scroll', readKeepAlive)
  const values = parseSortValues(params)
  const written = params.sort === undefined ? [] : parseSort(params.sort, context)
  const sort = pit ? withTieBreak(written, values, context) : written
  const { cursor = false } = params
  const cursorSort = cursor === false ? undefined : sortFingerprint(params.sort ?? [], sort)
  const collapse = params.collapse === undefined ? undefined : parseCollapse(params.collapse, context)
  const totalAsInt = optional(params.rest_total_hits_as_int, 'rest_total_hits_as_int', readBoolean) ?? false

  const request: SearchRequest = {
    index: optional(params.index, 'index', readNames) ?? [],
    indexOptions: readResolveOptions(params),
    pit,
    scroll,
    allowsPartial:
      optional(params.allow_partial_search_results, 'allow_partial_search_results', readBoolean) ?? true,
    timeout: optional(params.timeout, 'timeout', readDuration),
    poolsStatistics: optional(params.search_type, 'search_type', readPoolsStatistics) ?? false,
    runtimeFields: optional(params.runtime_mappings, 'runtime_mappings', readObject),
    query: parseMainQuery(params, context),
    postFilter: params.post_filter === undefined ? undefined : parseQuery(params.post_filter, context),
    minScore: optional(params.min_score, 'min_score', readNumber),
    slice: optional(params.slice, 'slice', parseSlice),
    indexBoosts: optional(params.indices_boost, 'indices_boost', parseIndexBoosts) ?? [],
    collapse,
    rescorers: params.rescore === undefined ? [] : parseRescorers(params.rescore, context),
    terminateAfter: optional(params.terminate_after, 'terminate_after', readTerminateAfter),
    sort: unlessByRelevance(sort),
    from,
    size,
    start: cursorSort && cursor !== true ? decodeCursor(cursor, cursorSort) : values,
    cursorSort,
    trackScores: optional(params.track_scores, 'track_scores', readBoolean) ?? false,
    totalUpTo: parseTotalUpTo(
      params.track_total_hits ?? (scroll !== undefined || totalAsInt || DEFAULT_TOTAL),
    ),
    totalAsInt,
    namedScores:
      optional(params.include_named_queries_score, 'include_named_queries_score', readBoolean) ?? false,
    hit: showingField(parseHitOptions(params, context), collapse?.field),
    aggregations: parseAggregationsRequest(params, context, documentKinds),
  }

  if (totalAsInt && Number.isFinite(request.totalUpTo)) {
    throw illegalArgument(
      `[rest_total_hits_as_int] cannot be used if the tracking of total hits is not accurate, got ${request.totalUpTo}`,
    )
  }
  const problems = findProblems(request, params)
  if (problems.length > 0) throw validationError(...problems)
  return request
}

function refuseExtensions(params: JsonObject): void {
  for (const name of EXTENSIONS) if (params[name] !== undefined) throw unknownKey(name, params[name])
}

/** A point in time adds `_shard_doc` to any sort, unless the given sort values show that the client does not know. */
function withTieBreak(sort: SortSpec[], start: PagingValues | undefined, context: ParseContext): SortSpec[] {
  const last = sort.at(-1)
  if (!last || last.kind === 'shard-doc' || (start && start.values.length !== sort.length + 1)) return sort
  return [...sort, ...parseSort('_shard_doc', context)]
}

export const DEFAULT_TOTAL = 10_000

function parseTotalUpTo(value: Json): number | undefined {
  if (value === true || value === 'true') return Number.POSITIVE_INFINITY
  if (value === false || value === 'false') return undefined
  const upTo = readInteger(value, 'track_total_hits')
  if (upTo < -1)
    throw illegalArgument(`[track_total_hits] parameter must be positive or equals to -1, got ${upTo}`)
  if (upTo === 2 ** 31 - 1) return Number.POSITIVE_INFINITY
  return upTo === -1 ? undefined : upTo
}

/** 0 means no limit. */
function readTerminateAfter(value: Json, name: string): number | undefined {
  const count = readInteger(value, name)
  if (count < 0) throw illegalArgument('terminateAfter must be > 0')
  return count === 0 ? undefined : count
}

function readPoolsStatistics(value: Json, name: string): boolean {
  const type = readString(value, name)
  if (type === 'query_then_fetch' || type === 'dfs_query_then_fetch') return type !== 'query_then_fetch'
  throw illegalArgument(`No search type for [${type}]`)
}
