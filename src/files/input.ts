import type { JsonObject } from '../common/json.js'
import type { CellField } from './cells.js'
import type { Place } from './problems.js'
import type { Survey } from './survey.js'

/** One record of a file, cut out but not yet understood. */
export interface Row {
  readonly line: number
  readonly item?: number
}

/** What a row asks for. */
export interface Entry {
  readonly action: 'index' | 'create' | 'update' | 'delete'
  readonly id?: string
  readonly routing?: string
  /** The document; for `update`, the request's body. */
  readonly source: JsonObject
  /** The source as written, where the row has it in one piece. */
  readonly text?: string
}

/** One file in a known format. `observe` and `entry` throw the reason why a row is bad. */
export interface Input<R extends Row = Row> {
  readonly name: string
  /** Set for a table. Its cells are converted for their fields, so its rows mean nothing before a survey. */
  readonly delimiter?: string
  /** What goes above this file's rows in a file of refused rows. */
  readonly heading?: string
  rows(onRead?: (bytes: number) => void): AsyncGenerator<R[]>
  observe(row: R, survey: Survey): void
  /** Hears what the survey of this file found, and the fields that came of it. */
  prepare?(survey: Survey, fieldOf: (name: string) => CellField | undefined): void
  entry(row: R): Entry
  /** The row as it goes into a file of refused rows. */
  written(row: R): string
}

/** The text of one file, from its start on each call. */
export type TextReader = (onRead?: (bytes: number) => void) => AsyncGenerator<string>

export function placeOf(input: Input, { line, item }: Row): Place {
  return { file: input.name, line, item }
}
