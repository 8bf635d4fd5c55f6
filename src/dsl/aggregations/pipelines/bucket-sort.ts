import { illegalArgument, validationError } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { readInteger } from '../../../common/read.js'
import { parseSort } from '../../sort/sort.js'
import { compareTuples, compareWithNaNLast } from '../buckets/order.js'
import { optionsOf } from '../options.js'
import type { Bucket } from '../results.js'
import { type BucketValue, bucketValue, parseGapPolicy } from './bucket-values.js'
import type { PipelineParser } from './pipeline.js'

/** Without `numberOf` it is the bucket's key. */
interface SortKey {
  readonly direction: number
  readonly numberOf: BucketValue | undefined
}

/** Sorts the buckets that the parent has chosen, and keeps a page of them. Ties keep the parent's order. */
export const parseBucketSort: PipelineParser = (body, context) => {
  const option = optionsOf('bucket_sort', body, ['sort', 'from', 'size', 'gap_policy'])
  const sort = option('sort', (json) => parseSort(json, context)) ?? []
  const from = option('from', atLeast(0, 'a non-negative')) ?? 0
  const size = option('size', atLeast(1, 'a positive'))
  if (sort.length === 0 && size === undefined && from === 0) {
    throw validationError(
      `[${context.name}] is configured to perform nothing. Please set either of [sort, size, from] to use bucket_sort`,
    )
  }
  const policy = parseGapPolicy(option)
  const keys = sort.map(({ name, order }) => ({
    direction: order === 'asc' ? 1 : -1,
    numberOf: name === '_key' ? undefined : bucketValue(name, policy),
  }))
  return {
    kind: 'parent',
    needs: 'buckets',
    paths: sort.map(({ name }) => name),
    prepare: () => (buckets) =>
      (keys.length > 0 ? sorted(buckets, keys) : buckets).slice(from, size && from + size),
  }
}

function atLeast(least: number, kind: string): (value: Json, name: string) => number {
  return (value, name) => {
    const number = readInteger(value, name)
    if (number < least) throw illegalArgument(`[${name}] must be ${kind} integer: [${number}]`)
    return number
  }
}

/** A bucket with a gap in one key goes last in it, and one with gaps in all keys is dropped. */
function sorted(buckets: readonly Bucket[], keys: readonly SortKey[]): Bucket[] {
  const rows = buckets
    .map((bucket) => ({
      bucket,
      values: keys.map(({ numberOf }) => (numberOf ? (numberOf(bucket) ?? Number.NaN) : 0)),
    }))
    .filter(({ values }) => !values.every(Number.isNaN))
  rows.sort((a, b) => {
    for (const [at, { direction, numberOf }] of keys.entries()) {
      const order = numberOf
        ? compareWithNaNLast(a.values[at] as number, b.values[at] as number, direction)
        : direction * compareTuples(a.bucket.key, b.bucket.key)
      if (order !== 0) return order
    }
    return 0
  })
  return rows.map(({ bucket }) => bucket)
}
