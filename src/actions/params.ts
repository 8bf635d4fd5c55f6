import { illegalArgument, SortliteError, unsupported, validationError } from '../common/errors.js'
import type { Json, JsonObject } from '../common/json.js'
import { optional, readBoolean, readDuration, readInteger, readString } from '../common/read.js'
import { type Int, LONG_MAX, LONG_MIN, toInt } from '../common/values.js'
import { readNames } from '../indices/resolve.js'

/** How long to wait for a cluster. */
export const TIMEOUTS = ['master_timeout', 'timeout'] as const

/** Which node answers a read of the cluster's state, and how long to wait for it. */
export const CLUSTER_READ = ['local', 'master_timeout'] as const

type Check = (value: Json, name: string) => unknown

/**
 * Parameters whose demand a store always meets: a write is visible at once, there is one copy of one shard,
 * and nothing waits for another node. All that is left is to refuse the values that Elasticsearch refuses.
 */
const ALWAYS_MET = new Map<string, Check>([
  ['master_timeout', readDuration],
  ['timeout', readDuration],
  ['local', readBoolean],
  ['realtime', readBoolean],
  ['preference', readString],
  ['refresh', readRefresh],
  ['wait_for_active_shards', checkActiveShards],
  ['include_source_on_error', readBoolean],
  ['force', readBoolean],
  ['wait_if_ongoing', readBoolean],
  ['flush', readBoolean],
  ['only_expunge_deletes', readBoolean],
  ['max_num_segments', readInteger],
  ['wait_for_no_initializing_shards', readBoolean],
  ['wait_for_no_relocating_shards', readBoolean],
  ['wait_for_events', readString],
  ['include_unloaded_segments', readBoolean],
  ['pri', readBoolean],
  ['cause', readString],
])

/** Elasticsearch's parameters that would change the outcome, unless they hold the harmless value that is given here. */
const REFUSED = new Map<string, string>([
  ['pipeline', '_none'],
  ['list_executed_pipelines', 'false'],
  ['force_synthetic_source', 'false'],
  ['include_defaults', 'false'],
  ['wait_for_completion', 'true'],
  ['requests_per_second', '-1'],
  ['reopen', 'false'],
])

/**
 * Refuses every parameter that `known` does not list, and those of `REFUSED` that `supported` does not list.
 * `unknown` makes the error for the former, where Elasticsearch has a special one.
 */
export function checkParams(
  params: JsonObject,
  action: string,
  known: readonly string[],
  unknown?: (key: string, value: Json) => SortliteError,
  supported: readonly string[] = [],
): void {
  for (const key of Object.keys(params)) {
    const value = params[key]
    if (value === undefined) continue
    if (!known.includes(key)) {
      throw (
        unknown?.(key, value) ??
        illegalArgument(`request [${action}] contains unrecognized parameter: [${key}]`)
      )
    }
    if (value !== '') ALWAYS_MET.get(key)?.(value, key)
    if (
      REFUSED.has(key) &&
      !supported.includes(key) &&
      (typeof value === 'object' || String(value) !== REFUSED.get(key))
    ) {
      throw unsupported(`[${key}] in [${action}]`)
    }
  }
}

/** Whether the response should say `forced_refresh`. */
export function readRefresh(value: Json | undefined): boolean {
  const policy = optional(value, 'refresh', readString) ?? 'false'
  if (policy === 'true' || policy === '') return true
  if (policy === 'false' || policy === 'wait_for') return false
  throw illegalArgument(`Unknown value for refresh: [${policy}].`)
}

function checkActiveShards(value: Json, name: string): void {
  const text = readString(value, name)
  if (/^-\d+$/.test(text)) throw illegalArgument('shard count cannot be a negative value')
  if (!/^(all|\d+)$/.test(text)) throw illegalArgument(`cannot parse ActiveShardCount[${text}]`)
}

/** A flag that is off by default. In a URL, its bare name turns it on. */
export function flag(params: JsonObject, name: string): boolean {
  return params[name] === '' || (optional(params[name], name, readBoolean) ?? false)
}

export function names(params: JsonObject, name: string): string[] {
  return optional(params[name], name, readNames) ?? []
}

export function requiredNames(params: JsonObject, name: string): string[] {
  const list = names(params, name)
  if (list.length === 0) throw validationError(`${name} is missing`)
  return list
}

export function requiredString(params: JsonObject, name: string): string {
  const value = params[name] ?? ''
  if (value === '') throw validationError(`${name} is missing`)
  return readString(value, name)
}

export function readLong(value: Json, name: string): Int {
  const text = readString(value, name)
  const long = /^[+-]?\d{1,19}$/.test(text) ? BigInt(text) : undefined
  if (long === undefined || long > LONG_MAX || long < LONG_MIN) {
    throw illegalArgument(`Failed to parse long parameter [${name}] with value [${text}]`)
  }
  return toInt(long)
}

/** The answer to an `exists` call: what `check` says, or false where it ends in a 404. */
export function isThere(check: () => boolean): boolean {
  try {
    return check()
  } catch (error) {
    if (error instanceof SortliteError && error.status === 404) return false
    throw error
  }
}

export const ACKNOWLEDGED = { acknowledged: true } as const
