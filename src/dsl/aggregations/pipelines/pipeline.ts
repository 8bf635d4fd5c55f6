// What every kind of pipeline implements. A pipeline reads no document, only the results of other aggregations.
import type { JsonObject } from '../../../common/json.js'
import type { BucketScriptContext } from '../../scripts/aggregation-scripts.js'
import type { AggregationParseContext } from '../aggregation.js'
import type { Bucket, MetricResult, Results } from '../results.js'

export type PipelineParser = (body: JsonObject, context: AggregationParseContext) => Pipeline

export type Pipeline = SiblingPipeline | ParentPipeline

/** Sums up the buckets of an aggregation beside it, as `max_bucket` does. */
export interface SiblingPipeline {
  readonly kind: 'sibling'
  /** Its `buckets_path`s. */
  readonly paths: readonly string[]
  compute(siblings: Results): MetricResult
}

/** Works on the buckets of the aggregation that it is in, as `derivative` and `bucket_sort` do. */
export interface ParentPipeline {
  readonly kind: 'parent'
  readonly paths: readonly string[]
  /** What the parent's buckets must be: any, those of a histogram, or those with the empty ones among them. */
  readonly needs: 'buckets' | 'series' | 'full series'
  prepare(context: BucketScriptContext): BucketStep
}

/** Returns the buckets that stay. `add` gives a bucket the pipeline's own result. */
export type BucketStep = (
  buckets: readonly Bucket[],
  add: (bucket: Bucket, result: MetricResult) => void,
) => readonly Bucket[]
