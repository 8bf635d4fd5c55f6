import { illegalArgument, unsupported } from '../../common/errors.js'
import { readBoolean, readDuration } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'

/** A setting's value as Elasticsearch keeps it. */
export type SettingValue = string | string[]

interface SettingRule {
  /** Whether it may change on an open index. */
  readonly dynamic: boolean
  readonly check: Check
}

type Check = (text: string, name: string) => unknown

const INT_MAX = 2 ** 31 - 1

/** An object takes two levels of a mapping's JSON, which must itself stay within the limit on depth. */
export const MAX_MAPPING_DEPTH = 400

function whole(min: number, max = INT_MAX): Check {
  return (text, name) => {
    const failure = `Failed to parse value [${text}] for setting [${name}]`
    if (!/^[+-]?\d+$/.test(text)) throw illegalArgument(failure)
    if (Number(text) < min) throw illegalArgument(`${failure} must be >= ${min}`)
    if (Number(text) > max) throw illegalArgument(`${failure} must be <= ${max}`)
  }
}

/** A setting that would change answers, and so is taken only at the value that sortlite behaves by. */
function onlyAt(fallback?: string): Check {
  return (text, name) => {
    if (text !== fallback) throw unsupported(`the setting [${name}] with the value [${text}]`)
  }
}

const anything: Check = () => undefined
const limit = whole(0, 2 ** 63)

const FIXED_AT_CREATION: Record<string, Check> = {
  'analysis.*': anything,
  'mapping.coerce': readBoolean,
  'mapping.ignore_above': whole(0),
  'mapping.ignore_malformed': readBoolean,
  'sort.field': anything,
  'sort.missing': anything,
  'sort.mode': anything,
  'sort.order': anything,

  // These only concern a cluster.
  codec: anything,
  load_fixed_bitset_filters_eagerly: readBoolean,
  number_of_routing_shards: whole(1),
  number_of_shards: whole(1, 1024),
  'queries.cache.enabled': readBoolean,
  routing_partition_size: whole(1),
  'shard.check_on_startup': anything,
  'soft_deletes.*': anything,
  'store.*': anything,

  'mapping.source.mode': onlyAt('stored'),
  mode: onlyAt('standard'),
  'similarity.*': onlyAt(),
  'time_series.*': onlyAt(),
}

const DYNAMIC: Record<string, Check> = {
  'blocks.read_only': readBoolean,
  'blocks.read_only_allow_delete': readBoolean,
  'blocks.write': readBoolean,
  hidden: readBoolean,
  'mapping.depth.limit': whole(1, MAX_MAPPING_DEPTH),
  'mapping.field_name_length.limit': whole(1, 2 ** 63),
  'mapping.nested_fields.limit': limit,
  'mapping.nested_objects.limit': limit,
  'mapping.total_fields.limit': limit,
  max_docvalue_fields_search: whole(0),
  max_inner_result_window: whole(1),
  max_ngram_diff: whole(0),
  max_result_window: whole(1),
  max_script_fields: whole(0),
  max_terms_count: whole(1),
  'query.default_field': anything,

  // These only concern a cluster, or limit something that sortlite refuses anyway.
  'allocation.max_retries': whole(0),
  'analyze.max_token_count': whole(1),
  auto_expand_replicas: anything,
  compound_format: anything,
  gc_deletes: readDuration,
  'highlight.*': anything,
  'indexing.slowlog.*': anything,
  max_refresh_listeners: whole(0),
  max_regex_length: whole(1),
  max_rescore_window: whole(1),
  max_shingle_diff: whole(0),
  max_slices_per_scroll: whole(1),
  'merge.*': anything,
  number_of_replicas: whole(0),
  priority: whole(0),
  refresh_interval: readDuration,
  'requests.cache.enable': readBoolean,
  'routing.allocation.*': anything,
  'routing.rebalance.enable': anything,
  'search.idle.after': readDuration,
  'search.slowlog.*': anything,
  'translog.*': anything,
  'unassigned.node_left.delayed_timeout': readDuration,
  'write.wait_for_active_shards': anything,

  'blocks.metadata': onlyAt('false'),
  'blocks.read': onlyAt('false'),
  default_pipeline: onlyAt('_none'),
  final_pipeline: onlyAt('_none'),
  'lifecycle.*': onlyAt(),
  'mapping.total_fields.ignore_dynamic_beyond_limit': onlyAt('false'),
}

const LISTS = /^index\.(analysis\.|sort\.|store\.preload$|query\.default_field$)/

/** The rule of a setting, given by its full name. */
export function settingRule(name: string): SettingRule {
  for (const rules of [DYNAMIC, FIXED_AT_CREATION]) {
    const found = Object.entries(rules).find(([pattern]) => matchesPattern(`index.${pattern}`, name))
    if (found) return { dynamic: rules === DYNAMIC, check: found[1] }
  }
  throw illegalArgument(
    `unknown setting [${name}] please check that any required plugins are installed, or check the breaking changes documentation for removed settings`,
  )
}

export function checkSetting(name: string, value: SettingValue): void {
  const { check } = settingRule(name)
  if (!Array.isArray(value)) check(value, name)
  else if (!LISTS.test(name)) check(`[${value.join(', ')}]`, name)
}
