// `stats_bucket`, and `min_bucket`, `max_bucket`, `sum_bucket` and `avg_bucket`, which each show one of its numbers.
import { illegalArgument } from '../../../common/errors.js'
import { readString } from '../../../common/read.js'
import { valueResult } from '../metrics/metric.js'
import { statsResult } from '../metrics/stats.js'
import type { Stats } from '../metrics/summary.js'
import { optionsOf } from '../options.js'
import { isBucketKey, namesOf, type PathStep, parsePath } from '../paths.js'
import type { Bucket, MetricResult, Results } from '../results.js'
import { numberFormat, type ValueFormat } from '../values/format.js'
import { bucketValue, parseGapPolicy, parseOnePath } from './bucket-values.js'
import type { PipelineParser } from './pipeline.js'

interface Sample {
  readonly label: string
  readonly value: number
}

export const parseStatsBucket = summarizing((stats, format) => statsResult('stats_bucket', stats, format))

export function parseBucketStatistic(name: 'sum' | 'avg'): PipelineParser {
  return summarizing((stats, format) => valueResult('simple_value', stats[name], format))
}

/** These also list the `keys` of the buckets that have the value. */
export function parseExtremeBucket(name: 'min' | 'max'): PipelineParser {
  return summarizing((stats, format, samples) => {
    const result = valueResult('bucket_metric_value', stats[name], format)
    const keys = samples.filter(({ value }) => value === stats[name]).map(({ label }) => label)
    return { ...result, json: { ...result.json, keys } }
  })
}

function summarizing(
  show: (stats: Stats, format: ValueFormat, samples: readonly Sample[]) => MetricResult,
): PipelineParser {
  return (body, { type, name }) => {
    const option = optionsOf(type, body, ['buckets_path', 'gap_policy', 'format'])
    const path = parseOnePath(option, name)
    const steps = parsePath(path)
    const policy = parseGapPolicy(option)
    const format = numberFormat(option('format', readString))
    return {
      kind: 'sibling',
      paths: [path],
      compute(siblings) {
        const { buckets, rest } = findBuckets(siblings, steps)
        const numberOf = bucketValue(rest, policy)
        const samples = buckets
          .map((bucket) => ({ label: bucket.label, value: numberOf(bucket) ?? Number.NaN }))
          .filter(({ value }) => !Number.isNaN(value))
        return show(statsOf(samples), format, samples)
      },
    }
  }
}

/** Follows the path to the buckets that are summed up. `rest` leads from each of them to its value. */
function findBuckets(
  siblings: Results,
  steps: readonly PathStep[],
): { buckets: readonly Bucket[]; rest: string[] } {
  const [{ name, key }, ...later] = steps as [PathStep, ...PathStep[]]
  const result = siblings.get(name)
  if (result?.shape === 'bucket') return findBuckets(result.results, later)
  if (result?.shape !== 'buckets')
    throw illegalArgument(`Cannot find an aggregation with buckets named [${name}]`)
  if (!isBucketKey(key)) return { buckets: result.buckets, rest: namesOf(steps).slice(1) }
  const bucket = result.buckets.find(({ label }) => label === key.slice(1, -1))
  if (!bucket)
    throw illegalArgument(
      `missing bucket [${key.slice(1, -1)}] for agg [${name}] while extracting bucket path`,
    )
  return findBuckets(bucket.results, later)
}

function statsOf(samples: readonly Sample[]): Stats {
  let [min, max, sum] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0]
  for (const { value } of samples) {
    min = Math.min(min, value)
    max = Math.max(max, value)
    sum += value
  }
  return { count: samples.length, min, max, avg: sum / samples.length, sum }
}
