import type { FieldValue, GeoPoint, Names, OneOrMany } from './common.js'

type Dynamic = boolean | 'true' | 'false' | 'strict'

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
  doc_values?: boolean
  /** Stands in for an explicit `null`. */
  null_value?: Value | null
}

interface ParsedOptions<Value = FieldValue> extends ValueOptions<Value> {
  ignore_malformed?: boolean
}

interface ObjectOptions {
  properties?: Record<string, Property>
  dynamic?: Dynamic
  enabled?: boolean
}

/** A field of a mapping. */
export type Property =
  | (ValueOptions & { type: 'keyword'; ignore_above?: number; normalizer?: string })
  | (LeafOptions & {
      type: 'text'
      analyzer?: string
      search_analyzer?: string
      fielddata?: boolean
      position_increment_gap?: number
    })
  | (ParsedOptions & {
      type: 'long' | 'integer' | 'short' | 'byte' | 'double' | 'float' | 'half_float'
      coerce?: boolean
    })
  | (ParsedOptions & { type: 'scaled_float'; scaling_factor: number; coerce?: boolean })
  | (ParsedOptions & { type: 'unsigned_long' | 'boolean' | 'ip' })
  | (ParsedOptions & { type: 'date' | 'date_nanos'; format?: string; locale?: string })
  | (ParsedOptions<GeoPoint> & { type: 'geo_point'; ignore_z_value?: boolean })
  | (ValueOptions & {
      type: 'icu_collation_keyword'
      language?: string
      country?: string
      strength?: 'primary' | 'secondary' | 'tertiary'
      numeric?: boolean
    })
  | { type: 'binary'; doc_values?: boolean; store?: boolean }
  | { type: 'alias'; path: string }
  | (ObjectOptions & { type?: 'object' })
  | (ObjectOptions & { type: 'nested'; include_in_parent?: boolean; include_in_root?: boolean })

/** How to map a new field that fits. */
export interface DynamicTemplate {
  match_mapping_type?: OneOrMany<string>
  unmatch_mapping_type?: OneOrMany<string>
  match?: OneOrMany<string>
  unmatch?: OneOrMany<string>
  path_match?: OneOrMany<string>
  path_unmatch?: OneOrMany<string>
  mapping: Property | Record<string, unknown>
}

export interface Mappings {
  properties?: Record<string, Property>
  /** What to do with a field that is not mapped yet: add it (the default), skip it, or refuse the document. */
  dynamic?: Dynamic
  dynamic_templates?: readonly Record<string, DynamicTemplate>[]
  dynamic_date_formats?: readonly string[]
  date_detection?: boolean
  numeric_detection?: boolean
  _routing?: { required: boolean }
  _meta?: Record<string, unknown>
}

/** Nested or with dots, with or without `index`. Responses give every value as text. */
export interface IndexSettings {
  index?: IndexSettings
  max_result_window?: number | string | null
  max_terms_count?: number | string | null
  sort?: { field: Names; order?: Names; mode?: Names; missing?: Names }
  analysis?: {
    [kind in 'analyzer' | 'normalizer' | 'char_filter' | 'tokenizer' | 'filter']?: Record<
      string,
      Record<string, unknown>
    >
  }
  [setting: string]: unknown
}
