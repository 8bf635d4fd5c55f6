// Follows a `buckets_path` from a bucket to a number.

import { illegalArgument, type SortliteError, validationError } from '../../../common/errors.js'
import { entriesOf, isObject, type Json } from '../../../common/json.js'
import { readList, readString } from '../../../common/read.js'
import type { ParseContext } from '../../resolved/context.js'
import type { BucketVariables } from '../../scripts/aggregation-scripts.js'
import { parseScript, type Script } from '../../scripts/script.js'
import { type Options, readWord, required } from '../options.js'
import { isBucketKey, namesOf, parsePath } from '../paths.js'
import type { Bucket, Result, SingleBucketResult } from '../results.js'

/** What stands for the value of an empty bucket, and for one that is NaN or infinite. */
export type GapPolicy = 'skip' | 'insert_zeros' | 'keep_values'

export function parseGapPolicy(option: Options): GapPolicy {
  return option('gap_policy', readWord('skip', 'insert_zeros', 'keep_values')) ?? 'skip'
}

/** Reads a `buckets_path` that is one path, alone or in a list. */
export function parseOnePath(option: Options, aggregation: string): string {
  const read = (json: Json, key: string): string[] => readList(json).map((path) => readString(path, key))
  const [path, second] = required(option('buckets_path', read), 'buckets_path')
  if (path !== undefined && second === undefined) return path
  throw validationError(`buckets_path must contain a single entry for aggregation [${aggregation}]`)
}

/** Reads the `buckets_path` of a script: a path for each of its `params`. */
function parseNamedPaths(option: Options): (readonly [name: string, path: string])[] {
  const read = (json: Json, key: string): (readonly [string, string])[] => {
    if (isObject(json)) return entriesOf(json).map(([name, path]) => [name, readString(path, key)])
    return readList(json).map((path, at) => [
      Array.isArray(json) ? `_value${at}` : '_value',
      readString(path, key),
    ])
  }
  return required(option('buckets_path', read), 'buckets_path')
}

/** What `bucket_script` and `bucket_selector` share: a script, and the paths that fill its `params`. */
export function parseScripted(
  option: Options,
  context: ParseContext,
): { script: Script; policy: GapPolicy; paths: string[]; variablesOf(bucket: Bucket): BucketVariables } {
  const named = parseNamedPaths(option)
  const script = required(
    option('script', (json) => parseScript(json, context)),
    'script',
  )
  const policy = parseGapPolicy(option)
  const inputs = named.map(([name, path]) => [name, bucketValue(path, policy)] as const)
  const variablesOf = (bucket: Bucket): BucketVariables =>
    inputs.map(([name, numberOf]) => [name, numberOf(bucket)])
  return { script, policy, paths: named.map(([, path]) => path), variablesOf }
}

/** A bucket's value: NaN for a gap, and `undefined` if it lacks the aggregation, as the first lacks a derivative. */
export type BucketValue = (bucket: Bucket) => number | undefined

export function bucketValue(path: string | readonly string[], policy: GapPolicy): BucketValue {
  const names = typeof path === 'string' ? namesOf(parsePath(path)) : path
  if (names.length === 1 && names[0] === '_count') return ({ count }) => count
  return (bucket) => {
    const value = inBucket(bucket, names)
    if (value === undefined || (Number.isFinite(value) && (bucket.count > 0 || policy === 'keep_values')))
      return value
    return policy === 'insert_zeros' ? 0 : Number.NaN
  }
}

function inBucket(
  bucket: Bucket | SingleBucketResult,
  [name, ...rest]: readonly string[],
): number | undefined {
  if (name === undefined) throw notANumber('got a bucket')
  if (name === '_count' && rest.length === 0) return bucket.count
  if (name === '_key' && 'key' in bucket) {
    const [key, second] = bucket.key
    if (typeof key === 'string' || second !== undefined)
      throw notANumber('got: [String] at aggregation [_key]')
    return Number(key ?? Number.NaN)
  }
  const result = bucket.results.get(name)
  return result && inResult(result, name, rest)
}

function inResult(result: Result, name: string, path: readonly string[]): number | undefined {
  const [next, ...rest] = path
  switch (result.shape) {
    case 'bucket':
      return inBucket(result, path)
    case 'buckets': {
      if (next === '_bucket_count') return result.buckets.length
      if (!isBucketKey(next)) throw notANumber(`got: [Object[]] at aggregation [${name}]`)
      const bucket = result.buckets.find(({ label }) => label === next.slice(1, -1))
      return bucket && inBucket(bucket, rest)
    }
    case 'metric': {
      if (result.value !== undefined && (next ?? 'value') === 'value' && rest.length === 0)
        return result.value
      if (next === undefined)
        throw notANumber(`but [${name}] contains multiple values. Please specify which to use.`)
      // A dot in a metric's name, as in the percentile 99.9, is no step of the path.
      const value = result.named?.(path.join('.'))
      if (value === undefined) throw illegalArgument(`path not supported for [${name}]: [${path.join(', ')}]`)
      return value
    }
  }
}

function notANumber(found: string): SortliteError {
  return illegalArgument(
    `buckets_path must reference either a number value or a single value numeric metric aggregation, ${found}`,
  )
}
