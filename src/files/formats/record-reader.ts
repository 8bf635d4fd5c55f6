import type { JsonObject } from '../../common/json.js'
import type { OnRead } from '../bytes/input-file.js'
import type { TextStyle } from '../bytes/text-file.js'
import type { Converters } from '../inference/converters.js'
import type { Survey, ValueSyntax } from '../inference/survey.js'
import type { FilePlace } from '../problems.js'

/** One row of a table or one JSON value, cut out of its file but not yet parsed. */
export interface FileRecord {
  readonly line: number
  readonly item?: number
}

/** The write that a record asks for. Only a bulk file has other actions than `index`. */
export interface Operation {
  readonly action: 'index' | 'create' | 'update' | 'delete'
  readonly id?: string
  readonly routing?: string
  /** The document; for `update`, the request's body. */
  readonly source: JsonObject
  /** The source as written, where the record has it in one piece and nothing in it was converted. */
  readonly text?: string
}

/** The text around the records of a file. With the records in any order, it makes a file of the same kind. */
export interface Frame {
  /** Equal for two files whose records can stand in one frame. */
  readonly kind: string
  readonly before: string
  readonly separator: string
  readonly after: string
  /** The whole text if there is no record. */
  readonly empty: string
  readonly style: TextStyle
}

export interface TableColumns {
  readonly delimiter: string
  /** Whether `"` encloses a cell. */
  readonly quotes: boolean
  /** The field of each column. */
  readonly names: readonly string[]
  /** Each column's name as the header spells it. */
  readonly headings: readonly string[]
}

/** One file in a known format. The methods that take a record throw the reason why it is bad. */
export interface RecordReader<R extends FileRecord = FileRecord> {
  readonly name: string
  readonly syntax: ValueSyntax
  /** Set for a table. Its cells are all text, so `operation` means nothing before `prepare`. */
  readonly table?: TableColumns
  /** The records in batches, from the start of the file on each call. */
  records(onRead?: OnRead): AsyncGenerator<R[]>
  observe(record: R, survey: Survey): void
  /** Takes the converters that came of this file's survey. */
  prepare(converters: Converters): void
  operation(record: R): Operation
  /** The record's own text in the file. */
  written(record: R): string
  /** The record's fields, with each value as the file spells it. */
  spelled(record: R): JsonObject
  /** The record in a form that can be read without the rest of its file, apart from a header. */
  standalone(record: R): string
  /** Known once `records` has run to its end. */
  frame(): Frame
}

export function placeOf(reader: RecordReader, { line, item }: FileRecord): FilePlace {
  return { file: reader.name, line, item }
}
