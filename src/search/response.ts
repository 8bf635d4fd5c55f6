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
  const section = { max_score: maxScore === undefined ? null : floatJson(maxScore), hits }
  const shown = totalJson(total, format)
  return shown === undefined ? section : { total: shown, ...section }
}

function totalJson(total: number, { totalUpTo, totalAsInt }: TotalFormat): Json | undefined {
  if (totalUpTo === undefined) return totalAsInt ? -1 : undefined
  if (totalAsInt) return total
  return total > totalUpTo ? { value: totalUpTo, relation: 'gte' } : { value: total, relation: 'eq' }
}

/** `started` is from `performance.now()`. */
export function searchResponse(
  started: number,
  shards: number,
  failures: readonly Failure[],
  hits: JsonObject,
): JsonObject {
  return { took: tookSince(started), timed_out: false, _shards: shardsJson(shards, failures), hits }
}

export function tookSince(started: number): number {
  return Math.floor(performance.now() - started)
}
