// How an aggregation, or any other code that works on many documents at once, sees an index.
//
// An index is a list of blocks. A block holds the documents of a run of document numbers as rows 0, 1, 2...,
// and each field as a column of codes. The arrays that these methods return are lent: they must not be
// changed, and they are valid until the engine moves on to the next block.
import type { Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { Clause } from './clause.js'
import type { PerDocument } from './doc-cursor.js'

/** Rows of one block, ascending and without repeats. */
export type Rows = Int32Array

/** Whole numbers from 0, in the narrowest array that holds them. */
export type Codes = Uint8Array | Uint16Array | Int32Array

/** The values of some rows in one array. Those of the `i`th row run from `starts[i]` up to `starts[i + 1]`. */
export interface ValueLists<Values> {
  readonly values: Values
  readonly starts: Int32Array
}

/**
 * One field in one block. Each value is kept as a code from 1 to `maxCode`, and codes are in the order of
 * their values. Codes mean nothing outside their block, and those of numbers may have wide gaps.
 */
export interface BlockColumn {
  /** Without `starts`, the code of each row, or 0 if it has no value. With it, all codes, row after row. */
  readonly codes: Codes
  /** Present if some row has several values. Row `r` has `codes[starts[r]]` up to `codes[starts[r + 1]]`. */
  readonly starts: Codes | undefined
  /** 0 if no row has a value. Otherwise `value(1)` is the lowest value, and `value(maxCode)` the highest. */
  readonly maxCode: number
  /** Present if the values are whole numbers, and each code stands for this much more than the one before. */
  readonly step?: number | undefined
  value(code: number): Value
  /** For a column without `starts`: whether some row has no value. */
  hasGaps(): boolean
  /** The lowest code whose value is at least `value`, or `maxCode + 1` if there is none. */
  ceiling(value: Value): number
  /** Each row's lowest value as a double, or NaN if it has none. Not for text. */
  lowest(rows: Rows): Float64Array
  /** All the codes of each row, ascending. */
  codesOf(rows: Rows): ValueLists<Int32Array>
  /** The values of these codes as doubles, and NaN for the code 0. Not for text. */
  numbers(codes: Int32Array): Float64Array
  /** The points of these codes, for a `geo_point` field. */
  points(codes: Int32Array): { readonly lats: Float64Array; readonly lons: Float64Array }
}

/** The root documents of a run of document numbers, or their nested objects at one path. */
export interface Block {
  /** The nested path of the rows, or '' for root documents. */
  readonly path: string
  /** The number of rows. Some may be of deleted documents, which no list of matches includes. */
  readonly size: number
  /** The row's document number. */
  doc(row: number): number
  /** For a `text` field, the values are its distinct tokens. */
  column(field: Field): BlockColumn
  /** The block of the same documents at another nested path, or at '' for the roots. */
  at(path: string): Block
  /** Row `r` has the rows from `starts[r]` up to `starts[r + 1]` of `at(path)`, a path below this one. */
  childStarts(path: string): Codes
  /** For each row, the row of `at(path)` that contains it. `path` lies above this one. */
  ancestors(path: string): Codes
}

/** Prepares clauses and code, once for a search, to run on the blocks of one index. */
export interface BlockReader {
  /** Visits each block of root documents that has matches, in document order. */
  forEachMatch(query: Clause, visit: (block: Block, rows: Rows) => void): void
  /** Returns what keeps the rows that match, in blocks at `path`. */
  filter(clause: Clause, path: string): (block: Block, rows: Rows) => Rows
  /** Returns what scores rows that match, in blocks at `path`. */
  scorer(clause: Clause, path: string): (block: Block, rows: Rows) => Float64Array
  /** Returns what runs the code on one row. The code sees `score` as `_score`. */
  bind<T>(code: PerDocument<T>): (block: Block, row: number, score?: number) => T
}
