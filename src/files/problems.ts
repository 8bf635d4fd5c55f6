import type { FilePlace } from '../api/types/import.js'
import { SortliteError } from '../common/errors.js'

export type { FilePlace }

/** A value, and where it was seen. */
export interface Sample {
  readonly text: string
  readonly place: FilePlace
}

export function placeText({ file, line, item }: FilePlace): string {
  return `${file}${line === undefined ? '' : `, line ${line}`}${item === undefined ? '' : `, item ${item}`}`
}

/** A value as a message shows it: in quotes, and cut if it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text)
}

/** Something that ends the whole import: a file that cannot be read, or can be read in two ways. */
export function importError(place: FilePlace, reason: string): SortliteError {
  return new SortliteError('import_exception', `${placeText(place)}: ${reason}`)
}

/** Something wrong with one row. Whoever catches it knows the place. */
export function rowError(reason: string, field?: string): SortliteError {
  return new SortliteError('import_exception', field === undefined ? reason : `field [${field}]: ${reason}`)
}

/** A refused row with its place: the one failure that `--rejects` gets past. */
export function badRow(place: FilePlace, error: SortliteError): SortliteError {
  const [, line, column] = /^\[(\d+):(\d+)\] /.exec(error.reason) ?? []
  const within = `${line === '1' ? '' : `line ${line}, `}character ${column} of the document`
  const syntax = error.type === 'x_content_parse_exception' && column ? `invalid JSON at ${within}: ` : ''
  return new SortliteError('bad_row_exception', `${placeText(place)}: ${syntax}${rowReason(error)}`)
}

/** The reason with its causes. It names no id, which may have been made up for a row that was never stored. */
function rowReason(error: SortliteError): string {
  const own = error.reason.replace(/^\[\d+:\d+\] /, '').replace(/ in document with id '.*?'(?=\.|$)/, '')
  const cause = error.cause && rowReason(error.cause)
  return cause && !own.includes(cause) ? `${own}: ${cause}` : own
}

export function checkInterruption(file: string, signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw importError({ file }, 'the import was interrupted')
}

/** The result of `read`, or the reason why it refuses the record. */
export function orRefusal<R, T>(read: (record: R) => T, record: R): T | SortliteError {
  try {
    return read(record)
  } catch (error) {
    if (error instanceof SortliteError) return error
    throw error
  }
}
