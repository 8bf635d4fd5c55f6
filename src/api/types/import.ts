import type { Mappings } from './mappings.js'

/** How to read files. Whatever is absent is found out from each file, or asked for if it is in doubt. */
export interface ReadOptions {
  /** The format of text. Workbooks, Parquet, zip and gzip are known by their first bytes. */
  readonly format?:
    | 'ndjson'
    | 'json'
    | 'csv'
    | 'tsv'
    | 'bulk'
    | 'elasticdump'
    | 'response'
    | 'geojson'
    | undefined
  /** Such as `windows-1251` or `shift_jis`. */
  readonly encoding?: string | undefined
  /** The dotted path of the array that holds the documents in a JSON file; `.` takes each value whole. */
  readonly records?: string | undefined
  /** The name of a workbook's sheet, or its number from 1. */
  readonly sheet?: string | undefined
  /** The one character between a table's cells. */
  readonly delimiter?: string | undefined
  /** Whether `"` encloses a cell. With `false` it is a character like any other. */
  readonly quotes?: boolean | undefined
  /** The line of a table that has the column names. */
  readonly header?: number | undefined
  /** Column names for a table that has none, or in place of those on the `header` line. */
  readonly columns?: readonly string[] | undefined
  /** How many rows to leave out below the header, such as one of units. */
  readonly skip?: number | undefined
  /** How many rows to leave out at the end of a table. */
  readonly footer?: number | undefined
  /** What comes before a number's fraction. */
  readonly decimal?: 'point' | 'comma' | undefined
  /** The order of day, month and year in dates such as `03/04/2024`. */
  readonly dateOrder?: 'dmy' | 'mdy' | 'ymd' | undefined
  /** Values that count as missing in any field, such as `-999`. */
  readonly nulls?: readonly string[] | undefined
  /** The most that a zip archive, a workbook or a Parquet file may unpack to. */
  readonly maxUnpackedBytes?: number | undefined
  /** Ends the work after the current batch of rows. */
  readonly signal?: AbortSignal | undefined
}

/** A `geo_point` field to make of two others. */
export interface PointFields {
  readonly field: string
  readonly lat: string
  readonly lon: string
}

export interface ImportOptions extends ReadOptions {
  /** The index, which is created if need be. */
  readonly index: string
  /** The paths of the files. */
  readonly files: readonly string[]
  /** The field that holds each document's id. */
  readonly id?: string | undefined
  readonly points?: readonly PointFields[] | undefined
  /** The body of a create-index request. Fields that it lacks are inferred. */
  readonly mapping?:
    | { readonly mappings?: object; readonly settings?: object; readonly aliases?: object }
    | undefined
  /** Mapping types by field, such as `{ zip: 'keyword' }`. */
  readonly types?: Readonly<Record<string, string>> | undefined
  /** Leave new fields to Elasticsearch's dynamic mapping, in place of inference. */
  readonly dynamic?: boolean | undefined
  /** Carry on after a bad row, and write it to the file with this path. */
  readonly rejects?: string | undefined
  /** Put the files in the place of the index's documents and mapping. If the import fails, the index stays as it was. */
  readonly replace?: boolean | undefined
  /** Read and check everything, and change nothing. */
  readonly dryRun?: boolean | undefined
  readonly onProgress?: ((progress: ImportProgress) => void) | undefined
  /** Hears of each choice that was made in reading the files, such as a code page or a decimal comma. */
  readonly onNote?: ((note: string) => void) | undefined
  /** Hears why each row goes to the `rejects` file. */
  readonly onReject?: ((reason: string) => void) | undefined
}

export interface ImportProgress {
  /** `reading` is the first pass, which finds the fields' types. */
  readonly phase: 'reading' | 'storing' | 'indexing'
  /** The share of the input's bytes that this phase has passed, from 0 to 1. */
  readonly share: number
  /** The rows that this phase has passed. */
  readonly rows: number
}

/** Where a row starts. `item` counts from 1 within a JSON array, whose items may share one line. */
export interface FilePlace {
  readonly file: string
  readonly line?: number | undefined
  readonly item?: number | undefined
}

/** What an import did, or in a dry run would do. */
export interface ImportResult {
  /** Documents written, those that replaced another included. */
  readonly stored: number
  /** Documents that replaced one with the same id. */
  readonly replaced: number
  /** Documents that a bulk file deleted. */
  readonly deleted: number
  /** Rows that went to the `rejects` file. */
  readonly rejected: number
  /** How many documents the index had before. */
  readonly existing: number
  /** The last row that was stored. */
  readonly last?: FilePlace | undefined
  readonly milliseconds: number
  /** The index's mapping afterwards; absent if there is no index. */
  readonly mapping?: Mappings | undefined
  /** Each choice that was made in reading the files. */
  readonly notes: readonly string[]
}
