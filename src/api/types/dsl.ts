// Queries and sorts share a file because each can hold the other: in a nested filter, and in inner hits.

import type {
  ByField,
  FieldValue,
  GeoPoint,
  Names,
  Numeric,
  OneOrMany,
  Optional,
  Script,
  SourceFilter,
} from './common.js'
import type { HighlightOf } from './highlight.js'
import type {
  CombinedFieldsQuery,
  FuzzyQuery,
  MatchBoolPrefixQuery,
  MatchQuery,
  MultiMatchQuery,
  Operator,
  PatternQuery,
  PhraseQuery,
  QueryOptions,
  QueryStringQuery,
  RegexpQuery,
  SimpleQueryStringQuery,
  TermsSetQuery,
} from './text-queries.js'

/** One query. Anything else of Elasticsearch's query language is refused by name. */
export interface Query extends Optional<QueryKinds> {}

/** A query inside another. The official client 9 has `undefined` in its type of a query. */
export type InnerQuery = Query | undefined

interface QueryKinds {
  match_all?: QueryOptions
  match_none?: QueryOptions

  term?: ByField<
    FieldValue | null | (QueryOptions & { value: FieldValue | null; case_insensitive?: boolean })
  >
  terms?: QueryOptions &
    Record<string, readonly (FieldValue | null)[] | TermsLookup | number | string | undefined>
  range?: ByField<RangeQuery>
  exists?: QueryOptions & { field: string }
  ids?: QueryOptions & { values?: Names }
  prefix?: ByField<string | PatternQuery>
  wildcard?: ByField<string | (Partial<PatternQuery> & { wildcard?: string })>
  regexp?: ByField<string | RegexpQuery>
  fuzzy?: ByField<FieldValue | FuzzyQuery>
  terms_set?: ByField<TermsSetQuery>

  match?: ByField<FieldValue | MatchQuery>
  match_bool_prefix?: ByField<string | MatchBoolPrefixQuery>
  match_phrase?: ByField<string | PhraseQuery>
  match_phrase_prefix?: ByField<string | (PhraseQuery & { max_expansions?: number })>
  multi_match?: MultiMatchQuery
  combined_fields?: CombinedFieldsQuery
  query_string?: QueryStringQuery
  simple_query_string?: SimpleQueryStringQuery

  bool?: BoolQuery
  constant_score?: QueryOptions & { filter: InnerQuery }
  dis_max?: QueryOptions & { queries: readonly InnerQuery[]; tie_breaker?: number }
  boosting?: QueryOptions & { positive: InnerQuery; negative: InnerQuery; negative_boost: number }
  nested?: NestedQuery

  /** The one member that is not an option names the field, and holds the centre. */
  geo_distance?: GeoOptions & { distance: string | number; distance_type?: 'arc' | 'plane' } & Record<
      string,
      GeoPoint | number | boolean | undefined
    >
  geo_bounding_box?: GeoOptions & Record<string, GeoBox | string | number | boolean | undefined>
  geo_polygon?: GeoOptions &
    Record<string, { points: readonly GeoPoint[] } | string | number | boolean | undefined>

  script?: QueryOptions & { script: Script }
  script_score?: QueryOptions & { query: InnerQuery; script: Script; min_score?: number }
  /** A bare list of functions is the official client's shorthand, which Elasticsearch itself refuses. */
  function_score?: FunctionScoreQuery | (FunctionScoreQuery['functions'] & FunctionScoreQuery)
  /** Another query, as JSON in Base64. */
  wrapper?: { query: string }
  /** Puts these documents first, in this order, where hits are sorted by score. */
  pinned?: QueryOptions & {
    organic: InnerQuery
    ids?: readonly string[] | undefined
    docs?: readonly { _id: string; _index?: string }[] | undefined
  }
  /** `pivot` is the distance or the time at which the score is halved, such as `2km` or `7d`. */
  distance_feature?: QueryOptions & { field: string; origin: FieldValue | GeoPoint; pivot: string | number }
  rank_feature?: RankFeatureQuery
}

/** A search box's text beside the body, as in a URL: `q: 'title:rain AND year:>2000'`. */
export interface QueryStringOptions {
  q?: string
  df?: string
  default_operator?: Operator
  analyzer?: string
  analyze_wildcard?: boolean
  lenient?: boolean
}

interface TermsLookup {
  index: string
  id: string
  path: string
  routing?: string
}

interface RangeQuery extends QueryOptions {
  gt?: FieldValue | null
  gte?: FieldValue | null
  lt?: FieldValue | null
  lte?: FieldValue | null
  format?: string
  time_zone?: string
  /** For a field of a range type. Default: `intersects`. */
  relation?: 'within' | 'contains' | 'intersects'
}

export interface BoolQuery extends QueryOptions {
  must?: OneOrMany<InnerQuery>
  filter?: OneOrMany<InnerQuery>
  should?: OneOrMany<InnerQuery>
  must_not?: OneOrMany<InnerQuery>
  minimum_should_match?: number | string
}

interface NestedQuery extends QueryOptions {
  path: string
  query: InnerQuery
  score_mode?: 'avg' | 'max' | 'min' | 'sum' | 'none'
  ignore_unmapped?: boolean
  inner_hits?: InnerHits
}

interface GeoOptions extends QueryOptions {
  validation_method?: 'strict' | 'coerce' | 'ignore_malformed'
  ignore_unmapped?: boolean
}

type GeoBox =
  | { top_left: GeoPoint; bottom_right: GeoPoint }
  | { top_right: GeoPoint; bottom_left: GeoPoint }
  | { top: number; left: number; bottom: number; right: number }
  | { wkt: string }

type Decay = Record<
  string,
  { origin?: unknown; scale?: unknown; offset?: unknown; decay?: number } | 'min' | 'max' | 'avg' | 'sum'
>

interface ScoreFunction {
  weight?: number
  field_value_factor?: {
    field: string
    factor?: number
    missing?: number
    modifier?: 'none' | 'log' | 'log1p' | 'log2p' | 'ln' | 'ln1p' | 'ln2p' | 'square' | 'sqrt' | 'reciprocal'
  }
  script_score?: { script: Script }
  random_score?: { seed?: Numeric | string; field?: string }
  gauss?: Decay
  exp?: Decay
  linear?: Decay
}

interface FunctionScoreQuery extends QueryOptions, ScoreFunction {
  query?: InnerQuery
  functions?: readonly (Optional<ScoreFunction> & { filter?: InnerQuery })[]
  score_mode?: 'multiply' | 'sum' | 'avg' | 'first' | 'max' | 'min'
  boost_mode?: 'multiply' | 'replace' | 'sum' | 'avg' | 'max' | 'min'
  max_boost?: number
  min_score?: number
}

/** It takes one of the four curves. Default: `saturation`. */
interface RankFeatureQuery extends QueryOptions {
  field: string
  saturation?: { pivot?: number }
  log?: { scaling_factor: number }
  sigmoid?: { pivot: number; exponent: number }
  linear?: object
}

type FieldAndFormat = string | { field: string; format?: string; include_unmapped?: boolean }

/**
 * Asks for fragments of each hit's text with the query's matches marked.
 *
 * ```ts
 * const { hits } = store.search({ index: 'books', query: { match: { title: 'fox' } }, highlight: { fields: { title: {} } } })
 * hits.hits[0]?.highlight // { title: ['The quick <em>fox</em>'] }
 * ```
 */
export type Highlight = HighlightOf<Query>

/** What each hit shows. */
export interface HitOptions {
  _source?: SourceFilter
  fields?: readonly FieldAndFormat[]
  docvalue_fields?: readonly FieldAndFormat[]
  stored_fields?: Names
  script_fields?: Record<string, { script: Script; ignore_failure?: boolean }>
  version?: boolean
  seq_no_primary_term?: boolean
  highlight?: Highlight
}

/** The nested objects, or the members of a collapsed group, to show with a hit. */
export interface InnerHits extends HitOptions {
  name?: string
  from?: number
  size?: number
  sort?: Sort
  track_scores?: boolean
  ignore_unmapped?: boolean
}

export type SortOrder = 'asc' | 'desc'

/** Which of a document's values counts. Default: `min` when ascending, `max` when descending. */
export type SortMode = 'min' | 'max' | 'sum' | 'avg' | 'median'

/** Where documents without a value go, or the value that stands in. */
export type Missing = '_first' | '_last' | (string & {}) | Exclude<FieldValue, string>

/** Which nested objects give their values to a key. */
export interface NestedSort {
  path: string
  filter?: InnerQuery
  max_children?: number
  nested?: NestedSort
}

interface KeyOptions {
  order?: SortOrder
  mode?: SortMode
  nested?: NestedSort
  /** @deprecated Use `nested.path`. */
  nested_path?: string
  /** @deprecated Use `nested.filter`. */
  nested_filter?: Query
  /** @deprecated Use `order`. */
  reverse?: boolean
}

/** The options of `Intl.Collator`, and its locale. */
export interface Collation
  extends Pick<
    Intl.CollatorOptions,
    'numeric' | 'sensitivity' | 'caseFirst' | 'ignorePunctuation' | 'usage' | 'localeMatcher'
  > {
  locale?: string
  collation?: string
}

export interface FieldSort extends KeyOptions {
  /** Default: `_last`, in either direction. */
  missing?: Missing
  /** The type to assume in an index that lacks the field. */
  unmapped_type?: string
  /** Casts the values, so that indices with different types merge. */
  numeric_type?: 'long' | 'double' | 'date' | 'date_nanos'
  /** How a date's sort value is printed. */
  format?: string
  /** Extension: a language's order for a keyword, as in `{ locale: 'sv', numeric: true }`. */
  collation?: Collation
  /** Extension: these values first, in this order; then all others; then missing. */
  ranking?: readonly FieldValue[]
  /** @deprecated Use `unmapped_type`. */
  ignore_unmapped?: boolean
}

type DistanceUnit =
  | 'm'
  | 'km'
  | 'cm'
  | 'mm'
  | 'mi'
  | 'yd'
  | 'ft'
  | 'in'
  | 'nmi'
  | 'NM'
  | 'meters'
  | 'kilometers'
  | 'centimeters'
  | 'millimeters'
  | 'miles'
  | 'yards'
  | 'feet'
  | 'inch'
  | 'nauticalmiles'

/** The one member that is not an option names the field, and holds the origin or origins. */
export interface GeoDistanceSort extends KeyOptions {
  unit?: DistanceUnit
  distance_type?: 'arc' | 'plane'
  validation_method?: 'STRICT' | 'COERCE' | 'IGNORE_MALFORMED' | 'strict' | 'coerce' | 'ignore_malformed'
  ignore_unmapped?: boolean
  /** Extension: where documents without a point go. Default: infinitely far. */
  missing?: Missing
  [field: string]: OneOrMany<GeoPoint> | NestedSort | Query | FieldValue | undefined
}

export interface ScriptSort extends KeyOptions {
  /** `long` is an extension, for exact 64-bit keys. */
  type?: 'number' | 'string' | 'version' | 'long'
  script: Script
  /** Extension: lets the script return `null`, and says where those documents go. */
  missing?: Missing
}

/** One or more keys by field name, which apply in written order. */
export interface SortKeys {
  _score?: SortOrder | { order?: SortOrder }
  _doc?: SortOrder | { order?: SortOrder }
  _geo_distance?: GeoDistanceSort
  _script?: ScriptSort
  [field: string]: SortOrder | FieldSort | GeoDistanceSort | ScriptSort | undefined
}

/**
 * Ties go by index name, then by the order of the last write. A lone string may be written as in a URL.
 *
 * ```ts
 * store.search({ index: 'shop', sort: [{ price: { order: 'desc', mode: 'avg' } }, 'name'] })
 * store.search({ index: 'shop', sort: 'price:desc,name' })
 * ```
 */
export type Sort = OneOrMany<string | SortKeys>

/** A hit's value for one key. Hand it back to `search_after` unchanged. */
export type SortValue = string | number | bigint | boolean | null
