// A store presents itself as a cluster of one node, in which each index is one shard.

import { illegalArgument } from '../../common/errors.js'
import { doubleJson } from '../../common/java-numbers.js'
import type { Json, JsonObject } from '../../common/json.js'
import { optional, readString } from '../../common/read.js'
import { attempt } from '../../indices/folder.js'
import type { Action } from '../action.js'
import { isThere, TIMEOUTS } from '../params.js'
import { targetIndices } from '../targets.js'

const CLUSTER_NAME = 'sortlite'

const HEALTH_PARAMS = [
  'expand_wildcards',
  'level',
  'local',
  'wait_for_status',
  'wait_for_nodes',
  'wait_for_active_shards',
  'wait_for_events',
  'wait_for_no_initializing_shards',
  'wait_for_no_relocating_shards',
  ...TIMEOUTS,
]

/** Clients and tools choose their dialect by `version`, so it names the Elasticsearch whose answers these are. */
export const info: Action = {
  routes: ['GET /'],
  run() {
    return {
      name: 'sortlite',
      cluster_name: CLUSTER_NAME,
      cluster_uuid: '_na_',
      version: {
        number: '8.19.0',
        build_flavor: 'default',
        build_type: 'sortlite',
        build_hash: 'unknown',
        build_date: 'unknown',
        build_snapshot: false,
        lucene_version: '9.12.2',
        minimum_wire_compatibility_version: '7.17.0',
        minimum_index_compatibility_version: '7.0.0',
      },
      tagline: 'You Know, for Search',
    }
  },
}

export const ping: Action = {
  routes: ['HEAD /'],
  run() {
    return true
  },
}

/** An index is red if its file cannot be read. Nothing improves by waiting, so a `wait_for_*` that is not met times out at once. */
export const health: Action = {
  routes: ['GET /_cluster/health', 'GET /_cluster/health/{index}'],
  url: HEALTH_PARAMS,
  status: ({ timed_out }) => (timed_out ? 408 : 200),
  run({ folder }, params) {
    const level = optional(params.level, 'level', readString) ?? 'cluster'
    if (!['cluster', 'indices', 'shards'].includes(level))
      throw illegalArgument(
        `level parameter must be one of [cluster] or [indices] or [shards] but was [${level}]`,
      )
    const wanted = optional(params.wait_for_status, 'wait_for_status', readHealth) ?? 'red'

    let indices: string[] = []
    const exist = isThere(() => {
      indices = targetIndices(folder, params, { expandWildcards: 'all' })
      return true
    })
    const readable = new Set(indices.filter((index) => attempt(() => folder.mapping(index))))
    const isGreen = exist && readable.size === indices.length
    const hasShards =
      readable.size >=
      (params.wait_for_active_shards === 'all' ? indices.length : Number(params.wait_for_active_shards ?? 0))
    const hasNodes = oneNodeMeets(optional(params.wait_for_nodes, 'wait_for_nodes', readString) ?? '1')
    return {
      cluster_name: CLUSTER_NAME,
      status: isGreen ? 'green' : 'red',
      timed_out: !(exist && hasShards && hasNodes && (isGreen || wanted === 'red')),
      number_of_nodes: 1,
      number_of_data_nodes: 1,
      ...shardCounts(readable.size, indices.length - readable.size),
      delayed_unassigned_shards: 0,
      number_of_pending_tasks: 0,
      number_of_in_flight_fetch: 0,
      task_max_waiting_in_queue_millis: 0,
      active_shards_percent_as_number: doubleJson(
        indices.length === 0 ? 100 : (100 * readable.size) / indices.length,
      ),
      indices:
        level === 'cluster'
          ? undefined
          : Object.fromEntries(indices.map((index) => [index, indexHealth(readable.has(index), level)])),
    }
  },
}

export function readHealth(value: Json, name: string): string {
  const status = readString(value, name).toLowerCase()
  if (status === 'green' || status === 'yellow' || status === 'red') return status
  throw illegalArgument(`unknown cluster health status [${status}]`)
}

function indexHealth(isReadable: boolean, level: string): JsonObject {
  const status = isReadable ? 'green' : 'red'
  const counts = shardCounts(Number(isReadable), Number(!isReadable))
  const shards = level === 'shards' ? { 0: { status, primary_active: isReadable, ...counts } } : undefined
  return { status, number_of_shards: 1, number_of_replicas: 0, ...counts, shards }
}

function shardCounts(active: number, unassigned: number): JsonObject {
  return {
    active_primary_shards: active,
    active_shards: active,
    relocating_shards: 0,
    initializing_shards: 0,
    unassigned_shards: unassigned,
    unassigned_primary_shards: unassigned,
  }
}

/** Reads `2`, `>=2` and `ge(2)`. */
function oneNodeMeets(condition: string): boolean {
  const [, relation = '', digits] = /^(>=|<=|>|<|ge|le|gt|lt)?\(?(\d+)\)?$/.exec(condition) ?? []
  if (digits === undefined)
    throw illegalArgument(`failed to parse [wait_for_nodes] with value [${condition}]`)
  if (Number(digits) === 1) return /^$|[=e]$/.test(relation)
  return Number(digits) < 1 ? /^[>g]/.test(relation) : /^[<l]/.test(relation)
}
