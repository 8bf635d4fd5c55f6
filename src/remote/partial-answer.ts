import { isObject, type Json, type JsonObject } from '../common/json.js'
import { readList } from '../common/read.js'

const countsOf = (json: Json | undefined): JsonObject => (isObject(json) ? json : {})

/** The entries of a response's `_shards.failures`. */
export const listedFailures = (response: JsonObject): readonly Json[] =>
  readList(countsOf(response._shards).failures ?? [])

/** Why a search response may lack hits, other than for its `listedFailures`. Empty if nothing says so. */
export function unlistedGaps(response: JsonObject): string[] {
  const gaps: string[] = []
  if (response.timed_out === true) gaps.push('the search timed out')
  // A shard that is unavailable has no entry among the failures, and like failures share one.
  const shards = countsOf(response._shards)
  if (Number(shards.total) - Number(shards.successful) > listedFailures(response).length)
    gaps.push(`only ${shards.successful} of ${shards.total} shards answered`)
  const clusters = countsOf(response._clusters)
  if (Number(clusters.successful) < Number(clusters.total))
    gaps.push(`only ${clusters.successful} of ${clusters.total} clusters answered in full`)
  return gaps
}
