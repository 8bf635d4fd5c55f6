import type { Explanation } from '../../search/explain/explanation.js'
import type {
  BucketsAggregate,
  ExtendedStatsAggregate,
  GeoBoundsAggregate,
  GeoCentroidAggregate,
  KeyedBucketsAggregate,
  PercentilesAggregate,
  SingleBucketAggregate,
  StatsAggregate,
  TopMetricsAggregate,
  ValueAggregate,
  WithMeta,
} from './aggregates.js'
import type { Aggregations } from './aggregations.js'
import type {
  Duration,
  ErrorDetails,
  FieldValue,
  Filtered,
  IndexOptions,
  Long,
  Names,
  OneOrMany,
  Optional,
  ShardStatistics,
  WithBody,
} from './common.js'
import type { HitOptions, InnerHits, Query, QueryStringOptions, Sort, SortValue } from './dsl.js'
import type { RuntimeFields } from './mappings.js'

export interface SearchBody extends Optional<SearchMembers> {}

interface SearchMembers extends HitOptions {
  query?: Query
  sort?: Sort
  from?: number
  /** Default: 10. */
  size?: number
  /** The `sort` of the last hit of the page before. */
  search_after?: readonly (FieldValue | null)[]
  /** Extension: the hits just before this `sort`, in the normal order. */
  search_before?: readonly (FieldValue | null)[]
  /** Extension: `true` to start paging by cursor, then a response's `cursor.next` or `cursor.previous`. */
  cursor?: boolean | string
  /** Count every match, none, or up to a number. Default: 10,000. */
  track_total_hits?: boolean | number
  track_scores?: boolean
  /** Counts and metrics of the matches. */
  aggs?: Aggregations
  aggregations?: Aggregations
  /** Narrows the hits, but not what the aggregations see. */
  post_filter?: Query
  min_score?: number
  /** Fields that are computed for this search only. */
  runtime_mappings?: RuntimeFields
  collapse?: { field: string; inner_hits?: OneOrMany<InnerHits>; max_concurrent_group_searches?: number }
  indices_boost?: readonly Record<string, number>[]
  pit?: { id: string; keep_alive?: Duration }
  slice?: { id: number; max: number; field?: string }
  /** Stops the search after this long; see `timed_out`. Default: `search.default_search_timeout`, or none. */
  timeout?: Duration
  /** Each index collects only its first matches, in the order of their last writes, and sorts those. */
  terminate_after?: number
  /** Scores the best hits of each index again, with a second query. */
  rescore?: OneOrMany<Rescore>
}

interface Rescore {
  /** How many hits of each index are scored again. Default: 10. */
  window_size?: number
  query?: {
    rescore_query: Query | undefined
    query_weight?: number
    rescore_query_weight?: number
    score_mode?: 'total' | 'multiply' | 'avg' | 'max' | 'min'
  }
}

interface SearchTarget extends IndexOptions {
  /** Names, aliases, wildcards and `-exclusions`. Default: every index. */
  index?: Names
  preference?: string
  routing?: string
}

interface SearchOptions extends SearchTarget {
  search_type?: 'query_then_fetch' | 'dfs_query_then_fetch'
  /** Whether the other indices answer when one fails. Default: true. */
  allow_partial_search_results?: boolean
  request_cache?: boolean
  /** Puts each aggregation's type before its name, as in `sterms#brands`. */
  typed_keys?: boolean
}

export type SearchRequest = WithBody<
  SearchOptions &
    QueryStringOptions & {
      /** Opens a scroll that lives this long between calls. */
      scroll?: Duration
      _source_includes?: Names
      _source_excludes?: Names
      rest_total_hits_as_int?: boolean
      include_named_queries_score?: boolean
    },
  SearchBody
>

/** A search without paging. `size` is how many hits are read at a time. */
export type ScanRequest = WithBody<
  SearchOptions & QueryStringOptions & { _source_includes?: Names; _source_excludes?: Names },
  Pick<
    SearchBody,
    | keyof HitOptions
    | 'query'
    | 'sort'
    | 'size'
    | 'search_after'
    | 'track_scores'
    | 'post_filter'
    | 'min_score'
    | 'runtime_mappings'
    | 'slice'
    | 'timeout'
    | 'terminate_after'
  >
>

export interface Hit<T = unknown> {
  _index: string
  _id: string
  /** `null` when the sort does not need scores. */
  _score: number | null
  _source?: T
  /** One value per sort key. */
  sort?: SortValue[]
  fields?: Record<string, unknown[]>
  /** By field, the fragments with marked matches. Absent if no field has any. */
  highlight?: Record<string, string[]>
  inner_hits?: Record<string, { hits: Hits }>
  matched_queries?: string[] | Record<string, number>
  _nested?: NestedIdentity
  _routing?: string
  _ignored?: string[]
  _version?: Long
  _seq_no?: number
  _primary_term?: number
}

interface NestedIdentity {
  field: string
  offset: number
  _nested?: NestedIdentity
}

export interface TotalHits {
  value: number
  relation: 'eq' | 'gte'
}

export interface Hits<T = unknown, Total = TotalHits> {
  /** Absent with `track_total_hits: false`. */
  total?: Total
  max_score: number | null
  hits: Hit<T>[]
}

export interface TopHitsAggregate<T = unknown> extends WithMeta {
  hits: Hits<T>
}

/** The answer of any kind of aggregation. */
export type Aggregate =
  | ValueAggregate
  | StatsAggregate
  | ExtendedStatsAggregate
  | PercentilesAggregate
  | GeoBoundsAggregate
  | GeoCentroidAggregate
  | TopHitsAggregate
  | TopMetricsAggregate
  | SingleBucketAggregate
  | BucketsAggregate
  | KeyedBucketsAggregate

export interface SearchResponse<T = unknown, Total = TotalHits, Aggregates = Record<string, Aggregate>> {
  took: number
  /** If true, hits are missing and the total is too low. */
  timed_out: boolean
  /** With `terminate_after`: whether an index had more matches than it collected. */
  terminated_early?: boolean
  _shards: ShardStatistics
  hits: Hits<T, Total>
  /** By the names in the request's `aggs`. */
  aggregations?: Aggregates
  _scroll_id?: string
  pit_id?: string
  /** Extension: with `cursor`, the tokens of the pages after and before this one. */
  cursor?: { next?: string; previous?: string }
}

export type CountRequest = WithBody<
  SearchTarget & QueryStringOptions & { min_score?: number; terminate_after?: number; timeout?: Duration },
  { query?: Query | undefined }
>

export interface CountResponse {
  count: number
  terminated_early?: boolean
  _shards: ShardStatistics
}

/** Each search is a header, which may be `{}`, and then a body. */
export type MsearchRequest = SearchOptions &
  Filtered & { max_concurrent_searches?: number } & (
    | { searches: readonly (SearchOptions | SearchBody)[] }
    | { body: readonly (SearchOptions | SearchBody)[] }
  )

export interface MsearchResponse<T = unknown> {
  took: number
  responses: ((SearchResponse<T> & { status: number }) | { error: ErrorDetails; status: number })[]
}

export type ScrollRequest = WithBody<
  { rest_total_hits_as_int?: boolean },
  { scroll_id: string; scroll?: Duration }
>

export type ClearScrollRequest = WithBody<unknown, { scroll_id: Names | undefined }>

export interface OpenPointInTimeRequest extends SearchTarget {
  index: Names
  keep_alive: Duration
  /** Leaves out the indices that cannot match, by their mapping or their dates. It filters no documents. */
  index_filter?: Query | undefined
}

export interface OpenPointInTimeResponse {
  id: string
  _shards: ShardStatistics
}

export type ClosePointInTimeRequest = WithBody<unknown, { id: string }>

export interface FreedResponse {
  succeeded: boolean
  num_freed: number
}

export type ExplainSortRequest = SearchRequest & {
  /** Documents whose keys to show and compare. */
  ids?: readonly string[]
}

export type SortExplanation = Explanation<SortValue>
