import type { SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import type { Place } from './problems.js'

export const FORMATS = ['ndjson', 'json', 'csv', 'tsv', 'bulk', 'elasticdump', 'response', 'geojson'] as const
export type Format = (typeof FORMATS)[number]

export const DECIMAL_MARKS = ['point', 'comma'] as const
export type DecimalMark = (typeof DECIMAL_MARKS)[number]

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const
export type DateOrder = (typeof DATE_ORDERS)[number]

/** How to read the files. Whatever is absent is found out from each file, or asked for if it is in doubt. */
export interface ReadOptions {
  readonly format?: Format
  readonly encoding?: string
  /** The dotted path of the array that holds the documents in a JSON file. */
  readonly records?: string
  readonly delimiter?: string
  /** The line of a table that has the column names. */
  readonly header?: number
  /** Column names for a table that has none, or in place of those on the `header` line. */
  readonly columns?: readonly string[]
  /** Rows to leave out below the header, such as one of units. */
  readonly skip?: number
  /** Rows to leave out at the end of a table. */
  readonly footer?: number
  readonly decimal?: DecimalMark
  readonly dateOrder?: DateOrder
}

/** A `geo_point` field to make of two others. */
export interface PointFields {
  readonly field: string
  readonly lat: string
  readonly lon: string
}

export interface ImportOptions extends ReadOptions {
  readonly index: string
  /** Paths, with `-` for `stdin`. */
  readonly files: readonly string[]
  readonly stdin: AsyncIterable<Uint8Array>
  /** The field that holds each document's id. */
  readonly id?: string
  readonly points?: readonly PointFields[]
  /** The body of a create-index request. */
  readonly mapping?: JsonObject
  /** Mapping types by field. */
  readonly types?: ReadonlyMap<string, string>
  /** Leave new fields to Elasticsearch's dynamic mapping. */
  readonly dynamic?: boolean
  /** Carry on after a bad row, and write it to this file. */
  readonly rejects?: string
  /** Ends the import after the current batch. */
  readonly signal?: AbortSignal
  onProgress?(progress: Progress): void
  /** Hears of each row that goes to the `rejects` file. */
  onReject?(message: string): void
}

export interface Progress {
  readonly phase: 'reading' | 'storing' | 'indexing'
  /** The share of the input's bytes that this phase has passed, from 0 to 1. */
  readonly share: number
  readonly rows: number
}

export interface ImportSummary {
  /** Documents written, those that replaced another included. */
  readonly stored: number
  readonly replaced: number
  readonly deleted: number
  readonly rejected: number
  /** The last row that was stored. */
  readonly last?: Place
  readonly milliseconds: number
  /** The index's mapping afterwards; absent if there is no index. */
  readonly mapping?: JsonObject
  /** Each choice that was made in reading the files. */
  readonly notes: readonly string[]
  /** What ended the import early. */
  readonly failure?: SortliteError
}
