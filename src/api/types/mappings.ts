import type { FieldValue, GeoPoint, Names, OneOrMany, Optional, Script } from './common.js'

type Dynamic = boolean | 'true' | 'false' | 'strict' | 'runtime'

/** An object is how Elasticsearch 9 tunes them. sortlite refuses it, as Elasticsearch 8 does. */
type DocValues = boolean | object

interface LeafOptions {
  /** Further ways to index the same value, such as `{ raw: { type: 'keyword' } }`. */
  fields?: Record<string, Property>
  copy_to?: Names
  index?: boolean
  store?: boolean
  meta?: Record<string, string>
}

interface ValueOptions<Value = FieldValue> extends LeafOptions {
  /** Sorts and scripts need it. Default: true. */
  doc_values?: DocValues
  /** Stands in for an explicit `null`. */
  null_value?: Value | null
}

interface ParsedOptions<Value = FieldValue> extends ValueOptions<Value> {
  ignore_malformed?: boolean
}

/** What a field keeps for scoring, and how it scores. */
interface ScoringOptions {
  norms?: boolean
  index_options?: 'docs' | 'freqs' | 'positions' | 'offsets'
  similarity?: string | null
  eager_global_ordinals?: boolean
}

interface TextOptions extends LeafOptions, ScoringOptions {
  analyzer?: string
  search_analyzer?: string
  search_quote_analyzer?: string
  term_vector?: string
}

interface ObjectOptions {
  properties?: Record<string, Property>
  dynamic?: Dynamic
  enabled?: boolean
  /** With `false`, a dot in a name is part of the name. */
  subobjects?: boolean | 'true' | 'false' | 'auto'
}

/** Types whose documents are stored, but which cannot be searched or sorted on. They take any parameter. */
type UnindexedType =
  | 'aggregate_metric_double'
  | 'completion'
  | 'dense_vector'
  | 'exponential_histogram'
  | 'geo_shape'
  | 'histogram'
  | 'murmur3'
  | 'percolator'
  | 'point'
  | 'rank_vectors'
  | 'semantic_text'
  | 'shape'
  | 'sparse_vector'
  | '{dynamic_type}'

/** The first form takes a value whose type is an interface, and the second a literal with any members. */
type WithAnyMembers<Known> = Known | (Known & Record<string, unknown>)

/** A field of a mapping. */
export type Property =
  | (ValueOptions &
      ScoringOptions & {
        type: 'keyword'
        ignore_above?: number
        normalizer?: string
        split_queries_on_whitespace?: boolean
      })
  | (ValueOptions & { type: 'wildcard' | 'counted_keyword' | 'version'; ignore_above?: number })
  | { type: 'constant_keyword'; value?: unknown }
  | (ValueOptions &
      ScoringOptions & {
        type: 'flattened'
        depth_limit?: number
        ignore_above?: number
        split_queries_on_whitespace?: boolean
      })
  | (TextOptions & {
      type: 'text'
      fielddata?: boolean
      position_increment_gap?: number
      index_phrases?: boolean
      index_prefixes?: { min_chars?: number; max_chars?: number } | null
    })
  | (LeafOptions & { type: 'match_only_text' })
  | (TextOptions & { type: 'search_as_you_type'; max_shingle_size?: number })
  | (ValueOptions & { type: 'token_count'; analyzer?: string; enable_position_increments?: boolean })
  | (ParsedOptions & {
      type: 'long' | 'integer' | 'short' | 'byte' | 'double' | 'float' | 'half_float'
      coerce?: boolean
    })
  | (ParsedOptions & { type: 'scaled_float'; scaling_factor?: number; coerce?: boolean })
  | (ParsedOptions & { type: 'unsigned_long' | 'boolean' | 'ip' })
  | (ParsedOptions & { type: 'date' | 'date_nanos'; format?: string; locale?: string })
  | (ParsedOptions<GeoPoint> & { type: 'geo_point'; ignore_z_value?: boolean })
  | (LeafOptions & {
      type: `${'integer' | 'long' | 'float' | 'double' | 'date' | 'ip'}_range`
      doc_values?: DocValues
      coerce?: boolean
      format?: string
    })
  | { type: 'rank_feature' | 'rank_features'; positive_score_impact?: boolean }
  | (ValueOptions & {
      type: 'icu_collation_keyword'
      language?: string
      country?: string
      strength?: 'primary' | 'secondary' | 'tertiary' | 'quaternary' | 'identical'
      numeric?: boolean
    })
  | { type: 'join'; relations?: Record<string, Names>; eager_global_ordinals?: boolean }
  | { type: 'binary'; doc_values?: DocValues; store?: boolean }
  | { type: 'alias'; path?: string }
  | (ObjectOptions & { type?: 'object' })
  | (ObjectOptions & { type?: 'passthrough'; priority?: number })
  | (ObjectOptions & { type: 'nested'; include_in_parent?: boolean; include_in_root?: boolean })
  | WithAnyMembers<{ type: UnindexedType } & Pick<LeafOptions, 'fields'> & Pick<ObjectOptions, 'properties'>>

/** A field that is computed at search time: by a script that calls `emit`, or else from `_source`. */
export interface RuntimeField {
  type:
    | 'boolean'
    | 'date'
    | 'double'
    | 'geo_point'
    | 'ip'
    | 'keyword'
    | 'long'
    | 'composite'
    | 'lookup'
    | 'geo_shape'
  script?: Script
  format?: string
  locale?: string
  on_script_error?: 'fail' | 'continue'
  /** The members of a `composite`. */
  fields?: Record<string, { type: RuntimeField['type'] }>
}

/** By name. `null` removes one from a mapping. */
export type RuntimeFields = Record<string, RuntimeField | null>

/** How to map a new field that fits. */
export interface DynamicTemplate
  extends Optional<{ mapping: Property | Record<string, unknown>; runtime: Partial<RuntimeField> }> {
  match_mapping_type?: OneOrMany<string>
  unmatch_mapping_type?: OneOrMany<string>
  match?: OneOrMany<string>
  unmatch?: OneOrMany<string>
  path_match?: OneOrMany<string>
  path_unmatch?: OneOrMany<string>
  match_pattern?: 'simple' | 'regex'
}

export interface Mappings extends Pick<ObjectOptions, 'enabled' | 'subobjects'> {
  properties?: Record<string, Property>
  runtime?: RuntimeFields
  /** What to do with a field that is not mapped yet: add it (the default), skip it, or refuse the document. */
  dynamic?: Dynamic
  dynamic_templates?: readonly Partial<Record<string, DynamicTemplate>>[]
  dynamic_date_formats?: readonly string[]
  date_detection?: boolean
  numeric_detection?: boolean
  /** What callers get to see of each document. */
  _source?: { enabled?: boolean; includes?: readonly string[]; excludes?: readonly string[] }
  _routing?: { required: boolean }
  _meta?: Record<string, unknown>
}

/** Nested or with dots, with or without `index`. Responses give every value as text. */
export interface IndexSettings {
  index?: IndexSettings
  max_result_window?: number | string | null
  max_terms_count?: number | string | null
  sort?: { field?: Names; order?: Names; mode?: Names; missing?: Names }
  analysis?: {
    [kind in 'analyzer' | 'normalizer']?: Record<
      string,
      WithAnyMembers<{ type?: string; tokenizer?: unknown; filter?: unknown }>
    >
  } & {
    [kind in 'char_filter' | 'tokenizer' | 'filter']?: Record<
      string,
      string | WithAnyMembers<{ type?: string }>
    >
  }
  [setting: string]: unknown
}
