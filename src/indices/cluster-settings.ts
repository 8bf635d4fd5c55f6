import { illegalArgument } from '../common/errors.js'
import type { Json } from '../common/json.js'
import { readBoolean, readDuration, readInteger } from '../common/read.js'

/** The cluster settings that have an effect, with their defaults. */
export const CLUSTER_DEFAULTS = {
  'indices.id_field_data.enabled': 'false',
  'action.auto_create_index': 'true',
  'action.destructive_requires_name': 'true',
  'search.default_search_timeout': '-1',
  'search.max_buckets': '65536',
} as const

export type ClusterSetting = keyof typeof CLUSTER_DEFAULTS

/** Settings about nodes and the placement of shards, which test suites set and a store only keeps. */
const WITHOUT_EFFECT =
  /^(cluster\.(routing|info|metadata)\.|cluster\.max_shards_per_node$|indices\.recovery\.|logger\.)/

/** Each dot in a name becomes a level of JSON when the settings are shown. */
const MAX_NAME_LENGTH = 255

export function checkClusterSetting(section: string, name: string, value: Json): void {
  if (value === null && name.includes('*')) return
  if (name.length > MAX_NAME_LENGTH)
    throw illegalArgument(`the name of a setting is longer than ${MAX_NAME_LENGTH} characters`)
  if (!Object.hasOwn(CLUSTER_DEFAULTS, name) && !WITHOUT_EFFECT.test(name)) {
    throw illegalArgument(`${section} setting [${name}], not recognized`)
  }
  if (value === null || WITHOUT_EFFECT.test(name)) return
  if (name === 'search.default_search_timeout') readDuration(value, name)
  else if (name === 'search.max_buckets') checkCount(value, name)
  else if (name !== 'action.auto_create_index') readBoolean(value, name)
  else if (typeof value !== 'string' || value.split(',').some((pattern) => /^[+-]?$/.test(pattern.trim()))) {
    throw illegalArgument(
      `Can't parse [${value}] for setting [${name}] must be either [true, false, or a comma separated list of index patterns]`,
    )
  }
}

function checkCount(value: Json, name: string): void {
  if (readInteger(value, name) < 0)
    throw illegalArgument(`Failed to parse value [${value}] for setting [${name}] must be >= 0`)
}
