import type { Json, JsonObject } from '../../common/json.js'
import type { Range, Storage, Value } from '../../common/values.js'
import type { Analyzer } from '../analysis/analyzer.js'

/** What a field's `Value`s mean. */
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

/** Lucene's sort type, which decides the sentinels and which indices can merge. */
export type SortType = 'INT' | 'LONG' | 'FLOAT' | 'DOUBLE' | 'STRING'

export interface RangeRequest {
  readonly from?: { readonly value: Json; readonly inclusive: boolean }
  readonly to?: { readonly value: Json; readonly inclusive: boolean }
  readonly format?: string
  readonly timeZone?: string
  /** What `now` means in date math, in epoch milliseconds. */
  readonly now: number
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
  /** On `text` fields: how a query's text becomes tokens. */
  readonly searchAnalyzer?: Analyzer
  /** On `icu_collation_keyword` fields: the order of the values. */
  readonly collate?: (a: string, b: string) => number

  /**
   * One value of a document as the field holds it (on `text`, before analysis), or `undefined` where there
   * is none, as for a `null` without `null_value`. Throws the cause if the value is malformed.
   */
  parse(value: Json): Value | undefined
  /** Throws Elasticsearch's error unless sorts and scripts may read the values. */
  assertDocValues(indexName: string): void
  /** Throws Elasticsearch's error unless queries may search the field. */
  assertSearchable(): void
  /** The values that a `term` query finds: often one, a span for a date or CIDR block, or none. */
  termRange(value: Json, now: number): Range | undefined
  /** On whole-number fields: throws for a number out of range, which `term` passes over but `terms` refuses. */
  assertListable?(value: Json): void
  /** The values that a `range` query finds, or `undefined` for none. */
  range(request: RangeRequest): Range | undefined
  /** Text as the field would index it, for prefixes and wildcards. */
  normalize(text: string): string
  /** A value as `docvalue_fields` shows it. Throws at once if the type takes no such format. */
  formatter(format?: string): (value: Value) => Json
  /** What `fields` shows for a member of `_source`: arrays flattened, malformed values left out. */
  fetcher(format?: string): (source: Json) => Json[]
}
