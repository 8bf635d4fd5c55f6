import type { FieldValue, GeoPoint, Numeric, OneOrMany, Optional, Script } from './common.js'
import type { HitOptions, InnerQuery, Query, Sort, SortOrder } from './dsl.js'

/** Aggregations by the names under which the response gives them. */
export type Aggregations = Readonly<Record<string, Aggregation>>

/** One kind of aggregation, and for a kind with buckets the `aggs` that run in each bucket. */
export interface Aggregation extends Optional<BucketKinds & MetricKinds & PipelineKinds> {
  aggs?: Aggregations
  aggregations?: Aggregations
  /** Comes back unchanged in the response. */
  meta?: Readonly<Record<string, unknown>>
}

interface BucketKinds {
  terms?: ValueSource & TopTerms & TermFilter
  multi_terms?: TopTerms & { terms: readonly (ValueSource & { time_zone?: string })[] }
  rare_terms?: ValueSource & TermFilter & { max_doc_count?: number; precision?: number }
  filter?: Query
  filters?: {
    filters?: Readonly<Record<string, InnerQuery>> | readonly InnerQuery[]
    other_bucket?: boolean
    other_bucket_key?: string
    keyed?: boolean
  }
  missing?: ValueSource
  global?: object
  nested?: { path?: string }
  reverse_nested?: { path?: string }
  range?: ValueSource & Ranges
  date_range?: ValueSource & Ranges & { time_zone?: string }
  geo_distance?: FieldSource & Ranges & { origin?: GeoPoint; unit?: string; distance_type?: 'arc' | 'plane' }
  histogram?: ValueSource & Series & { interval?: number; offset?: number }
  date_histogram?: ValueSource & Series & DateIntervals
  auto_date_histogram?: ValueSource & {
    buckets?: number
    minimum_interval?: 'second' | 'minute' | 'hour' | 'day' | 'month' | 'year' | null
    time_zone?: string
  }
  composite?: {
    sources?: readonly Readonly<Partial<Record<string, CompositeSource>>>[]
    size?: number
    /** The `after_key` of the page before. */
    after?: Readonly<Record<string, FieldValue | null>>
  }
  geohash_grid?: FieldSource & Grid & { size?: number; shard_size?: number }
  geotile_grid?: FieldSource & Grid & { size?: number; shard_size?: number }
}

interface MetricKinds {
  min?: ValueSource
  max?: ValueSource
  sum?: ValueSource
  avg?: ValueSource
  stats?: ValueSource
  extended_stats?: ValueSource & { sigma?: number }
  weighted_avg?: { value?: ValueSource; weight?: ValueSource; format?: string }
  value_count?: ValueSource
  /** Exact, whatever the `precision_threshold`. */
  cardinality?: Omit<ValueSource, 'format'> & { precision_threshold?: number }
  /** Exact, whatever the options of `tdigest` and `hdr`. */
  percentiles?: ValueSource & {
    percents?: OneOrMany<number>
    keyed?: boolean
    tdigest?: { compression?: number }
    hdr?: { number_of_significant_value_digits?: number }
  }
  geo_bounds?: FieldSource & { wrap_longitude?: boolean }
  geo_centroid?: FieldSource
  top_hits?: HitOptions & { sort?: Sort; from?: number; size?: number; track_scores?: boolean }
  top_metrics?: { metrics?: OneOrMany<{ field: string; missing?: FieldValue }>; sort?: Sort; size?: number }
}

interface PipelineKinds {
  bucket_script?: Pipeline & { script?: Script }
  bucket_selector?: Omit<Pipeline, 'format'> & { script?: Script }
  bucket_sort?: Pick<Pipeline, 'gap_policy'> & { sort?: Sort; from?: number; size?: number }
  cumulative_sum?: Omit<Pipeline, 'gap_policy'>
  derivative?: Pipeline & { unit?: string }
  min_bucket?: Pipeline
  max_bucket?: Pipeline
  sum_bucket?: Pipeline
  avg_bucket?: Pipeline
  stats_bucket?: Pipeline
}

interface FieldSource {
  field?: string
  /** Stands in for a document without a value. */
  missing?: FieldValue
}

interface ValueSource extends FieldSource {
  /** Gives the values. With `field`, it runs on each of the field's values, which is `_value`. */
  script?: Script
  /** The type of a script's values, such as `string`, `long`, `double` or `date`. */
  value_type?: string
  /** A date format, or for numbers a pattern such as `#,##0.00`. */
  format?: string
}

/** By `_count`, by `_key`, or by a path into the sub-aggregations, such as `sold>price.avg`. */
type BucketOrder = OneOrMany<Readonly<Partial<Record<string, SortOrder>>>>

interface TopTerms {
  /** Default: 10. */
  size?: number
  shard_size?: number
  min_doc_count?: number
  shard_min_doc_count?: number
  order?: BucketOrder
  show_term_doc_count_error?: boolean
  collect_mode?: 'depth_first' | 'breadth_first'
  execution_hint?: string
}

interface TermFilter {
  /** A regular expression, a list of terms, or one part of all terms. */
  include?: string | readonly FieldValue[] | { partition: number; num_partitions: number }
  exclude?: string | readonly FieldValue[]
}

type End = Numeric | string | Date | null

interface Ranges {
  /** Each holds its `from`, and not its `to`. */
  ranges?: readonly { key?: string; from?: End; to?: End }[]
  keyed?: boolean
}

interface Series {
  /** Default: 0, which fills the gaps with empty buckets. */
  min_doc_count?: number
  extended_bounds?: { min?: End; max?: End }
  hard_bounds?: { min?: End; max?: End }
  order?: BucketOrder
  keyed?: boolean
}

interface DateIntervals {
  /** One unit, such as `month` or `1M`. */
  calendar_interval?: string
  /** A length of time, such as `90m`. */
  fixed_interval?: string | number
  offset?: string | number
  time_zone?: string
}

interface Grid {
  precision?: number | string
  bounds?: object
}

interface CompositeSource {
  terms?: CompositeValues
  histogram?: CompositeValues & { interval: number }
  date_histogram?: CompositeValues & DateIntervals & { format?: string }
  geotile_grid?: CompositeValues & Grid
}

interface CompositeValues extends Omit<ValueSource, 'missing' | 'format'> {
  order?: SortOrder
  /** Gives a document without a value the key `null`. */
  missing_bucket?: boolean
  missing_order?: 'first' | 'last' | 'default'
}

interface Pipeline {
  buckets_path?: OneOrMany<string> | Readonly<Record<string, string>>
  gap_policy?: 'skip' | 'insert_zeros' | 'keep_values'
  format?: string
}
