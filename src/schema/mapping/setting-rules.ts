import { illegalArgument } from '../../common/errors.js'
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

function oneOf(...choices: string[]): Check {
  return (text, name) => {
    if (choices.includes(text.toLowerCase())) return
    throw illegalArgument(
      `unknown value [${text}] for setting [${name}], must be one of [${choices.join(', ')}]`,
    )
  }
}

const anything: Check = () => undefined
const limit = whole(0, 2 ** 63)

const FIXED_AT_CREATION: Record<string, Check> = {
  'analysis.*': anything,
  'mapping.coerce': readBoolean,
  'mapping.ignore_above': whole(0),
  'mapping.ignore_malformed': readBoolean,
  'mapping.source.mode': oneOf('stored', 'disabled', 'synthetic'),
  mode: oneOf('standard', 'logsdb', 'time_series', 'lookup'),
  'query.parse.allow_unmapped_fields': readBoolean,
  'query_string.lenient': readBoolean,
  'similarity.*': anything,
  'sort.field': anything,
  'sort.missing': anything,
  'sort.mode': anything,
  'sort.order': anything,

  // These only concern a cluster, how Lucene lays out its files, or something that sortlite refuses anyway.
  'allocation.existing_shards_allocator': anything,
  'bloom_filter_for_id_field.enabled': readBoolean,
  codec: anything,
  data_path: anything,
  'failure_store.version': whole(0),
  fast_refresh: readBoolean,
  'fielddata.cache': oneOf('node', 'none'),
  format: whole(0),
  load_fixed_bitset_filters_eagerly: readBoolean,
  'logsdb.add_host_name_field': readBoolean,
  'logsdb.route_on_sort_fields': readBoolean,
  'logsdb.sort_on_host_name': readBoolean,
  'mapping.semantic_text.use_legacy_format': readBoolean,
  'mapping.synthetic_source_keep': oneOf('none', 'arrays'),
  number_of_routing_shards: whole(1),
  number_of_shards: whole(1, 1024),
  'percolator.map_unmapped_fields_as_text': readBoolean,
  'queries.cache.enabled': readBoolean,
  'recovery.type': anything,
  'recovery.use_synthetic_source': readBoolean,
  routing_partition_size: whole(1),
  routing_path: anything,
  'shard.check_on_startup': anything,
  'soft_deletes.*': anything,
  'store.*': anything,
  'time_series.es87tsdb_codec.enabled': readBoolean,
  'time_series.start_time': anything,
  'xpack.ccr.following_index': readBoolean,
}

const DYNAMIC: Record<string, Check> = {
  'blocks.metadata': readBoolean,
  'blocks.read': readBoolean,
  'blocks.read_only': readBoolean,
  'blocks.read_only_allow_delete': readBoolean,
  'blocks.write': readBoolean,
  default_pipeline: anything,
  final_pipeline: anything,
  hidden: readBoolean,
  'mapping.depth.limit': whole(1, MAX_MAPPING_DEPTH),
  'mapping.field_name_length.limit': whole(1, 2 ** 63),
  'mapping.nested_fields.limit': limit,
  'mapping.nested_objects.limit': limit,
  'mapping.total_fields.ignore_dynamic_beyond_limit': readBoolean,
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
  'dense_vector.hnsw_filter_heuristic': oneOf('acorn', 'fanout'),
  'esql.stored_fields_sequential_proportion': anything,
  flush_after_merge: anything,
  force_memory_term_dictionary: readBoolean,
  gc_deletes: readDuration,
  'highlight.*': anything,
  'indexing.slowlog.*': anything,
  look_ahead_time: readDuration,
  look_back_time: readDuration,
  'mapping.dimension_fields.limit': limit,
  'mapping.synthetic_source.skip_ignored_source_read': readBoolean,
  'mapping.synthetic_source.skip_ignored_source_write': readBoolean,
  max_adjacency_matrix_filters: whole(2),
  max_refresh_listeners: whole(0),
  max_regex_length: whole(1),
  max_rescore_window: whole(1),
  max_shingle_diff: whole(0),
  max_slices_per_scroll: whole(1),
  'merge.*': anything,
  number_of_replicas: whole(0),
  optimize_auto_generated_id: readBoolean,
  priority: whole(0),
  refresh_interval: readDuration,
  'requests.cache.enable': readBoolean,
  'routing.allocation.*': anything,
  'routing.rebalance.enable': anything,
  'search.idle.after': readDuration,
  'search.slowlog.*': anything,
  'search.throttled': readBoolean,
  'shard_limit.group': oneOf('normal', 'frozen'),
  'time_series.end_time': anything,
  top_metrics_max_size: whole(1),
  'translog.*': anything,
  'unassigned.node_left.delayed_timeout': readDuration,
  'warmer.enabled': readBoolean,
  'write.wait_for_active_shards': anything,

  // No policy runs here, so an index stays as it is.
  'lifecycle.indexing_complete': readBoolean,
  'lifecycle.name': anything,
  'lifecycle.origination_date': whole(-1, 2 ** 63),
  'lifecycle.parse_origination_date': readBoolean,
  'lifecycle.prefer_ilm': readBoolean,
  'lifecycle.rollover_alias': anything,
  'lifecycle.skip': readBoolean,
  'lifecycle.step.wait_time_threshold': readDuration,
}

const LISTS = /^index\.(analysis\.|sort\.|store\.preload$|routing_path$|query\.default_field$)/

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
