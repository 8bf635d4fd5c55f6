import type { ImportOptions, ImportResult, ReadOptions } from '../api/types/import.js'
import type { SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'

export type { ImportProgress, PointFields, ReadOptions } from '../api/types/import.js'

export type Format = NonNullable<ReadOptions['format']>
export type DecimalMark = NonNullable<ReadOptions['decimal']>
export type DateOrder = NonNullable<ReadOptions['dateOrder']>

export const FORMATS = [
  'ndjson',
  'json',
  'csv',
  'tsv',
  'bulk',
  'elasticdump',
  'response',
  'geojson',
] as const satisfies readonly Format[]
export const DECIMAL_MARKS = ['point', 'comma'] as const satisfies readonly DecimalMark[]
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const satisfies readonly DateOrder[]

/** The public options of an import, checked, and with exact JSON. */
export interface ImportRequest extends Omit<ImportOptions, 'mapping' | 'types'> {
  /** What the path `-` reads. Default: the standard input of the process. */
  readonly stdin?: AsyncIterable<Uint8Array>
  readonly mapping?: JsonObject
  readonly types?: ReadonlyMap<string, string>
}

export interface ImportSummary extends Omit<ImportResult, 'mapping'> {
  readonly mapping?: JsonObject
  /** What ended the import early. */
  readonly failure?: SortliteError
}

/** The rows that `footer` leaves out are held in memory. */
export const MAX_FOOTER_ROWS = 10_000

export const isDelimiter = (text: string): boolean => /^[^"\r\n]$/u.test(text)
