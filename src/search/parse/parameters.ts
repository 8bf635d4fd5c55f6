import { illegalArgument, type SortliteError, unsupported } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { readBoolean, readInteger, readString } from '../../common/read.js'
import { readNames } from '../../indices/resolve.js'
import { refuseFeature, unknownKey } from './members.js'

type Check = (value: Json, name: string) => unknown

const atLeast =
  (least: number, problem: string): Check =>
  (value, name) => {
    if (readInteger(value, name) < least) throw illegalArgument(problem)
  }

/** Parameters that steer a cluster. None can change the answer of one local shard, so each is only checked. */
const CLUSTER_PARAMS = new Map<string, Check>([
  ['batched_reduce_size', atLeast(2, 'batchedReduceSize must be >= 2')],
  ['ccs_minimize_roundtrips', readBoolean],
  ['ignore_throttled', readBoolean],
  ['max_concurrent_shard_requests', atLeast(1, 'maxConcurrentShardRequests must be >= 1')],
  ['pre_filter_shard_size', atLeast(1, 'preFilterShardSize must be >= 1')],
  ['preference', checkPreference],
  ['request_cache', readBoolean],
  ['routing', readNames],
  ['stats', readNames],
  ['typed_keys', readBoolean],
])

const REFUSED_FEATURES = new Set([
  'explain',
  'ext',
  'force_synthetic_source',
  'knn',
  'profile',
  'rank',
  'retriever',
  'sub_searches',
  'suggest',
  'suggest_field',
  'suggest_mode',
  'suggest_size',
  'suggest_text',
])

function checkPreference(value: Json, name: string): void {
  const preference = readString(value, name)
  const [kind = ''] = preference.split(':')
  if (!kind.startsWith('_') || ['_local', '_only_local', '_prefer_nodes'].includes(kind)) return
  if (kind === '_shards' || kind === '_only_nodes') throw unsupported(`the preference [${kind}]`)
  throw illegalArgument(`no Preference for [${kind}]`)
}

/** Checks every parameter that is not among those that the caller reads itself. */
export function checkParameters(
  params: JsonObject,
  read: ReadonlySet<string>,
  refusal: (key: string, value: Json) => SortliteError = unknownKey,
): void {
  for (const key of Object.keys(params)) {
    const value = params[key]
    if (value === undefined || read.has(key)) continue
    const check = CLUSTER_PARAMS.get(key)
    if (check) check(value, key)
    else if (REFUSED_FEATURES.has(key)) refuseFeature(key, value)
    else throw refusal(key, value)
  }
}
