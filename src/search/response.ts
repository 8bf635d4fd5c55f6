import { floatJson } from '../common/java-numbers.js'
import type { Json, JsonObject } from '../common/json.js'
import { type Failure, shardsJson } from './failures.js'

export interface Totals {
  readonly total: number
  readonly maxScore: number | undefined
}

/** How a response shows its total. */
export interface TotalFormat {
  /** How far matches are counted; `undefined` for not at all. */
  readonly totalUpTo: number | undefined
  /** `rest_total_hits_as_int` */
  readonly totalAsInt: boolean
}

/** The `hits` object of a response or of an entry in `inner_hits`. */
export function hitsJson(hits: JsonObject[], { total, maxScore }: Totals, format: TotalFormat): JsonObject {
  const max_score = maxScore === undefined ? null : floatJson(maxScore)
  const shown = totalJson(total, format)
  return shown === undefined ? { max_score, hits } : { total: shown, max_score, hits }
}

function totalJson(total: number, { totalUpTo, totalAsInt }: TotalFormat): Json | undefined {
  if (totalUpTo === undefined) return totalAsInt ? -1 : undefined
  if (totalAsInt) return total
  return total > totalUpTo ? { value: totalUpTo, relation: 'gte' } : { value: total, relation: 'eq' }
}

/** How complete an answer is. */
export interface Outcome {
  /** How many indices were searched, whatever came of it. */
  readonly shardCount: number
  readonly failures: readonly Failure[]
  /** The indices that ran out of time. Their part of the answer is missing. */
  readonly timedOut: readonly string[]
  /** Whether `terminate_after` stopped an index; `undefined` if the request has none. */
  readonly terminatedEarly: boolean | undefined
}

/** `started` is from `performance.now()`. */
export function searchResponse(started: number, outcome: Outcome, hits: JsonObject): JsonObject {
  const response: JsonObject = { took: tookSince(started), timed_out: outcome.timedOut.length > 0 }
  if (outcome.terminatedEarly !== undefined) response.terminated_early = outcome.terminatedEarly
  response._shards = shardsJson(outcome.shardCount, outcome.failures)
  response.hits = hits
  return response
}

export function tookSince(started: number): number {
  return Math.floor(performance.now() - started)
}
