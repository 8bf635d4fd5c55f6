// What aggregations answer. A search names the types that it expects in its second type argument.
import type { Long } from './common.js'
import type { SortValue } from './dsl.js'

export interface WithMeta {
  meta?: Record<string, unknown>
}

/** Of `min`, `max`, `sum`, `avg`, `weighted_avg`, `value_count`, `cardinality`, and the pipelines with one value. */
export interface ValueAggregate extends WithMeta {
  /** `null` where there are no values to compute it from. */
  value: number | null
  value_as_string?: string
  /** Of `min_bucket` and `max_bucket`: the buckets that have the value. */
  keys?: string[]
  /** Of a `derivative` with a `unit`. */
  normalized_value?: number | null
}

type WithTexts<Numbers> = Numbers & { [Name in keyof Numbers & string as `${Name}_as_string`]?: string }

/** Of `stats` and `stats_bucket`. */
export type StatsAggregate = WithMeta & { count: number } & WithTexts<
    Record<'min' | 'max' | 'avg', number | null> & { sum: number }
  >

type Estimate = '' | '_population' | '_sampling'

/** The sampling figures of a single value are the text `NaN`. */
export type ExtendedStatsAggregate = StatsAggregate &
  WithTexts<
    Record<'sum_of_squares' | `${'variance' | 'std_deviation'}${Estimate}`, number | 'NaN' | null>
  > & {
    std_deviation_bounds: Record<`${'upper' | 'lower'}${Estimate}`, number | 'NaN' | null>
  }

/** With `keyed: false`, `values` is a list. */
export interface PercentilesAggregate extends WithMeta {
  values:
    | Record<string, number | string | null>
    | { key: number; value: number | null; value_as_string?: string }[]
}

interface LatLon {
  lat: number
  lon: number
}

export interface GeoBoundsAggregate extends WithMeta {
  bounds?: { top_left: LatLon; bottom_right: LatLon }
}

export interface GeoCentroidAggregate extends WithMeta {
  count: number
  location?: LatLon
}

export interface TopMetricsAggregate extends WithMeta {
  top: { sort: SortValue[]; metrics: Record<string, Long | null> }[]
}

/** Of `filter`, `missing`, `global`, `nested` and `reverse_nested`. `Sub` names the sub-aggregations. */
export type SingleBucketAggregate<Sub = Record<string, unknown>> = WithMeta & { doc_count: number } & Sub

type KeyPart = Long | boolean | null

/** A list for `multi_terms`, and an object by the names of the sources for `composite`. */
type BucketKey = Long | KeyPart[] | Record<string, KeyPart>

interface BucketMembers {
  doc_count: number
  key_as_string?: string
  /** Of ranges. */
  from?: number
  to?: number
  from_as_string?: string
  to_as_string?: string
}

export type Bucket<Key = BucketKey, Sub = Record<string, unknown>> = BucketMembers & { key: Key } & Sub

/**
 * Of the kinds with many buckets.
 *
 * ```ts
 * type Facets = { brands: import('sortlite').BucketsAggregate<string> }
 * const { aggregations } = store.search<Product, Facets>({ aggs: { brands: { terms: { field: 'brand' } } } })
 * aggregations?.brands.buckets.map(({ key, doc_count }) => `${key} (${doc_count})`) // ['oak (2)', 'elm (1)']
 * ```
 */
export interface BucketsAggregate<Key = BucketKey, Sub = Record<string, unknown>> extends WithMeta {
  buckets: Bucket<Key, Sub>[]
  /** Of `terms` and `multi_terms`: the sum of the counts of the terms that are not shown. */
  sum_other_doc_count?: number
  doc_count_error_upper_bound?: number
  /** Of `composite`: the `after` of the next page. */
  after_key?: Key
  /** Of `auto_date_histogram`. */
  interval?: string
}

/** Of named `filters`, and of ranges and histograms with `keyed: true`. */
export interface KeyedBucketsAggregate<Sub = Record<string, unknown>> extends WithMeta {
  buckets: Record<string, BucketMembers & { key?: Long } & Sub>
}
