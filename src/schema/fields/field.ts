import type { Json, JsonObject } from '../../common/json.js'
import type { Range, Storage, Value } from '../../common/values.js'
import type { Analyzer } from '../analysis/analyzer.js'

/**
 * What a field's `Value`s mean. Code outside this folder asks the field about its behaviour instead, and
 * looks at the kind only to demand one (a geo query needs points) or in an exhaustive switch.
 */
export type ValueKind =
  /** long, integer, short, byte: an `Int`. */
  | 'long'
  /** An `Int`, shifted down by 2^63. */
  | 'unsigned_long'
  /** double, float, half_float, scaled_float: the double that doc values read back as. */
  | 'double'
  /** 1 or 0. */
  | 'boolean'
  /** Epoch milliseconds, an `Int`. */
  | 'date'
  /** Epoch nanoseconds, an `Int`. */
  | 'date_nanos'
  /** keyword, icu_collation_keyword and metadata such as `_id`: the text after any normalizer. */
  | 'keyword'
  /** A token. */
  | 'text'
  /** The 16 bytes as 32 lower-case hex digits. */
  | 'ip'
  /** An `Int`: see `encodePoint`. */
  | 'geo_point'
  /** Base64 text. */
  | 'binary'
  /** Text whose bytes are in the order of the values, and which `formatter` turns back: a version, a range. */
  | 'encoded'

/** Lucene's sort type, which decides the sentinels and which indices can merge. */
export type SortType = 'INT' | 'LONG' | 'FLOAT' | 'DOUBLE' | 'STRING'

export interface RangeRequest {
  readonly from?: { readonly value: Json; readonly inclusive: boolean }
  readonly to?: { readonly value: Json; readonly inclusive: boolean }
  readonly format?: string
  readonly timeZone?: string
  /** How a document's range must lie to the query's. Only range fields tell them apart. Default: `intersects`. */
  readonly relation?: 'intersects' | 'contains' | 'within'
  /** What `now` means in date math, in epoch milliseconds. */
  readonly now: number
}

/** The values that a query finds: those in the range that pass the test, if there is one. */
export interface ValueMatch extends Range {
  readonly accepts?: (value: Value) => boolean
}

/** Where a field's values come from. */
export type Origin =
  | { readonly kind: 'column' }
  /** `_index` */
  | { readonly kind: 'index-name' }
  /** Every document has this value, or none has any. */
  | { readonly kind: 'constant'; readonly value: string | undefined }
  | KeyOrigin
  | RuntimeOrigin
  /**
   * Only `_source` holds them, because sortlite lacks what `missing` names. If `listed`, the documents that
   * have a value name the field in `_field_names`.
   */
  | { readonly kind: 'unindexed'; readonly missing: string; readonly listed: boolean }

/** One key of a field that takes any keys, such as `labels.team` of the `flattened` field `labels`. */
export interface KeyOrigin {
  readonly kind: 'key'
  /** Holds every key's values, each as the key's `prefix` followed by the value's text. */
  readonly entries: Field
  readonly prefix: string
  /** Whether the key also has a column of its own, as the first keys that an index meets do. */
  readonly hasColumn: boolean
}

/** A runtime field. Without a script, it reads `_source` under its own name. */
export interface RuntimeOrigin {
  readonly kind: 'runtime'
  readonly script?: { readonly source: string; readonly params: JsonObject }
  /** On a member of a `composite`: the name under which the script emits its values. */
  readonly member?: string
  /** `on_script_error: continue` */
  readonly ignoresErrors: boolean
}

/** What the values of a range field hold. */
export interface Interval {
  /** A field of the ends' type, which shows them and reads them as doubles. */
  readonly bound: Field
  /** The lowest and the highest value in a range. An open end is the type's extreme. */
  ends(value: Value): readonly [from: Value, to: Value]
}

/** How a match is turned into a score. A similarity that sortlite lacks is refused once a score is needed. */
export type Similarity =
  | { readonly kind: 'BM25'; readonly k1: number; readonly b: number }
  /** Every matching term or phrase scores its boost. */
  | { readonly kind: 'boolean' }
  | { readonly kind: 'unsupported'; readonly name: string }

/** What Elasticsearch would keep of a field's terms. sortlite stores all of it, and must use no more than this. */
export interface Scoring {
  readonly similarity: Similarity
  /** Without norms, every document's length counts as 1. */
  readonly norms: boolean
  /** Without frequencies, a term counts once in a document, also toward its length and the average length. */
  readonly frequencies: boolean
  /** Without positions, a phrase query is an error. */
  readonly positions: boolean
}

/** A mapped leaf field, with its type's behaviour. */
export interface Field {
  /** The full path. An alias resolves to its target, so this is never an alias's name. */
  readonly name: string
  /** The mapping's type, such as `half_float`. */
  readonly type: string
  readonly kind: ValueKind
  readonly storage: Storage
  readonly sortType: SortType
  /** The field's own object in the mapping, for parameters such as `format` and `store`. */
  readonly definition: JsonObject
  /** The path of the closest nested object above the field, or '' where there is none. */
  readonly nestedPath: string
  /** Whether Elasticsearch would keep an inverted index. Without one, a `term` query has a constant score. */
  readonly indexed: boolean
  /** Whether sorts, scripts and aggregations may read the values. `assertDocValues` says why not. */
  readonly hasDocValues: boolean
  /** Whether the values are split into tokens, which are stored as postings with their positions. */
  readonly tokenized: boolean
  /** Whether the values are plain text, so that prefixes, wildcards and collations apply to them. */
  readonly textual: boolean
  /** Whether the values are numbers, dates or booleans, which `toDouble` reads. */
  readonly numeric: boolean
  /** On dates: what the values count since the epoch. */
  readonly dateUnit?: 'millis' | 'nanos'
  /** Whether a `match` query applies, and a pattern in a list of fields finds this one. */
  readonly matchable: boolean
  /** Whether an object in a document is one value of the field, as a point or a range is. */
  readonly takesObjects: boolean
  /** Whether hits may be collapsed on it. */
  readonly collapsible: boolean
  readonly origin: Origin
  /** Whether no column holds the values, as for a runtime field. Read them with `fieldValues` of `dsl/scripts`. */
  readonly computed: boolean
  /** Whether a `term` query is scored by the similarity. Otherwise its score is constant. */
  readonly scoresTerms: boolean
  readonly scoring: Scoring
  /** On tokenized fields: how a document's text becomes tokens. */
  readonly indexAnalyzer?: Analyzer
  /** On tokenized fields: the positions left empty between two values. */
  readonly positionGap?: number
  /** On tokenized fields: how a query's text becomes tokens. */
  readonly searchAnalyzer?: Analyzer
  /** On tokenized fields: the same for a phrase. */
  readonly quoteAnalyzer?: Analyzer
  /** On tokenized fields: those that hold each run of 2, 3, ... words as one term, and answer exact phrases. */
  readonly shingleFields?: readonly Field[]
  /** On range fields. */
  readonly interval?: Interval
  /** On a `rank_feature` and on a key of `rank_features`, whose value is the number that Lucene scores with. */
  readonly feature?: { readonly positiveImpact: boolean }
  /** On `icu_collation_keyword` fields: the order of the values. */
  readonly collate?: (a: string, b: string) => number

  /**
   * One value of a document as the field holds it (on `text`, before analysis), or `undefined` where there
   * is none, as for a `null` without `null_value`. Throws the cause if the value is malformed.
   */
  parse(value: Json): Value | undefined
  /** Whether an array in a document is one value of the field, such as `[lon, lat]`, and not a list of values. */
  isOneValue(array: Json[]): boolean
  /** On `numeric` fields: a value as score functions and aggregations see it. Dates read as milliseconds. */
  toDouble(value: Value): number
  /** Throws Elasticsearch's error unless sorts and scripts may read the values. */
  assertDocValues(indexName: string): void
  /** Throws Elasticsearch's error if the values have no order, as points have none. */
  assertSortable(): void
  /** Throws Elasticsearch's error unless queries may search the field. */
  assertSearchable(): void
  /** The values that a `term` query finds: often one, a span for a date or CIDR block, or none. */
  termRange(value: Json, now: number): ValueMatch | undefined
  /** On number fields: throws for a number out of range, which `term` passes over but `terms` refuses. */
  assertListable?(value: Json): void
  /** The values that a `range` query finds, or `undefined` for none. */
  range(request: RangeRequest): ValueMatch | undefined
  /** Throws Elasticsearch's error for a query on patterns, such as `wildcard`, that this field does not take. */
  assertPattern?(query: string): void
  /** On fields that are not `textual` but take patterns: the text that a pattern is matched with. */
  patternText?(value: Value): string
  /** Text as the field would index it, for prefixes and wildcards. */
  normalize(text: string): string
  /** A value as `docvalue_fields` shows it. Throws at once if the type takes no such format. */
  formatter(format?: string): (value: Value) => Json
  /** What `fields` shows for a member of `_source`: arrays flattened, malformed values left out. */
  fetcher(format?: string): (source: Json) => Json[]
}
