// The answers of aggregations, as pipelines read and change them, and as a response shows them.
import { type Json, type JsonObject, setMember, writtenOrder } from '../../common/json.js'
import type { Value } from '../../common/values.js'

export type Result = MetricResult | SingleBucketResult | MultiBucketResult

/** By the names that the request gave. */
export type Results = Map<string, Result>

interface ResultBase {
  /** What `typed_keys` puts before the name, such as `sterms`. */
  readonly type: string
  readonly meta?: JsonObject
}

export interface MetricResult extends ResultBase {
  readonly shape: 'metric'
  readonly json: JsonObject
  /** Of a metric with a single value. */
  readonly value?: number
  /** One of the values by its name, such as the `avg` of `stats`. */
  named?(name: string): number | undefined
}

export interface SingleBucketResult extends ResultBase {
  readonly shape: 'bucket'
  readonly count: number
  readonly results: Results
}

export interface MultiBucketResult extends ResultBase {
  readonly shape: 'buckets'
  buckets: readonly Bucket[]
  /** Whether `buckets` is shown as an object by `label`, not as an array. */
  readonly keyed?: boolean
  /** The members beside `buckets`. */
  readonly json?: JsonObject
}

export interface BucketKey {
  /** What `_key` orders by: one value, or one for each field of the key. */
  readonly key: readonly (Value | null)[]
  /** The key as text. */
  readonly label: string
  /** The members before `doc_count`. */
  readonly json: JsonObject
}

export interface Bucket extends BucketKey {
  readonly count: number
  readonly results: Results
}

/** The `aggregations` of a response. */
export function resultsJson(results: Results, typedKeys: boolean): JsonObject {
  return withResults({}, results, typedKeys)
}

function withResults(head: JsonObject, results: Results, typedKeys: boolean): JsonObject {
  if (results.size === 0) return head
  const members = Object.entries(head)
  for (const [name, result] of results) {
    const json = resultJson(result, typedKeys)
    members.push([
      typedKeys ? `${result.type}#${name}` : name,
      result.meta ? { meta: result.meta, ...json } : json,
    ])
  }
  return objectOf(members)
}

function resultJson(result: Result, typedKeys: boolean): JsonObject {
  switch (result.shape) {
    case 'metric':
      return result.json
    case 'bucket':
      return withResults({ doc_count: result.count }, result.results, typedKeys)
    case 'buckets': {
      const show = ({ json, count, results }: Bucket): JsonObject =>
        withResults({ ...json, doc_count: count }, results, typedKeys)
      const { buckets, keyed, json } = result
      return {
        ...json,
        buckets: keyed ? objectOf(buckets.map((bucket) => [bucket.label, show(bucket)])) : buckets.map(show),
      }
    }
  }
}

/** An object that is written in this order, even where its keys are numbers. */
export function objectOf(members: readonly (readonly [string, Json | undefined])[]): JsonObject {
  const object: JsonObject = {}
  for (const [key, value] of members) setMember(object, key, value)
  const keys = members.map(([key]) => key)
  if (keys.some((key) => /^\d+$/.test(key))) writtenOrder.set(object, keys)
  return object
}
