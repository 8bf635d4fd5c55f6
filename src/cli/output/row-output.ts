import type { RecordReader } from '../../files/formats/record-reader.js'
import type { Survey } from '../../files/inference/survey.js'
import type { RowText } from '../../files/sort/file-sorter.js'
import type { ChosenRows } from '../../files/sort/row-store.js'

export const ROW_FORMATS = ['table', 'json', 'ndjson', 'csv', 'tsv'] as const
export type RowFormat = (typeof ROW_FORMATS)[number]

/** One way to write rows. Each row is made into text as it is read, and those texts are printed in order. */
export interface RowOutput {
  /** Whether it needs a survey of every field, and not only of those that are searched. */
  readonly needsTypes?: boolean
  rowText(surveys: ReadonlyMap<RecordReader, Survey>): RowText
  print(chosen: ChosenRows): Promise<void>
}

export interface RowChoices {
  /** Default: that of the files. */
  readonly format: RowFormat | undefined
  /** The names and wildcards of `--fields`. */
  readonly fields: readonly string[] | undefined
  /** Whether the search names a field, so that a table should find room for it. */
  isNamed(field: string): boolean
}
