import type { JsonObject } from '../../common/json.js'
import type { CellField } from '../inference/converters.js'
import type { Survey } from '../inference/survey.js'
import type { Place } from '../problems.js'

/** One record of a file, cut out but not yet understood. */
export interface FileRecord {
  readonly line: number
  readonly item?: number
}

/** What a row asks for. */
export interface Operation {
  readonly action: 'index' | 'create' | 'update' | 'delete'
  readonly id?: string
  readonly routing?: string
  /** The document; for `update`, the request's body. */
  readonly source: JsonObject
  /** The source as written, where the row has it in one piece. */
  readonly text?: string
}

/** One file in a known format. `observe` and `operation` throw the reason why a row is bad. */
export interface RecordReader<R extends FileRecord = FileRecord> {
  readonly name: string
  /** Set for a table. Its cells are converted for their fields, so its rows mean nothing before a survey. */
  readonly delimiter?: string
  /** What goes above this file's rows in a file of refused rows. */
  readonly heading?: string
  rows(onRead?: (bytes: number) => void): AsyncGenerator<R[]>
  observe(row: R, survey: Survey): void
  /** Hears what the survey of this file found, and the fields that came of it. */
  prepare?(survey: Survey, fieldOf: (name: string) => CellField | undefined): void
  operation(row: R): Operation
  /** The row as it goes into a file of refused rows. */
  written(row: R): string
}

/** The text of one file, from its start on each call. */
export type TextReader = (onRead?: (bytes: number) => void) => AsyncGenerator<string>

export function placeOf(input: RecordReader, { line, item }: FileRecord): Place {
  return { file: input.name, line, item }
}
