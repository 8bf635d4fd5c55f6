import { type Write, writeDocument } from '../../actions/documents/document-writer.js'
import { SortliteError } from '../../common/errors.js'
import type { IndexFile } from '../../engine/storage/index-file.js'
import type { FileRecord } from '../formats/record-reader.js'

export interface Refusal {
  readonly row: FileRecord
  readonly error: SortliteError
}

/** What one transaction did. */
export interface Loaded {
  readonly results: Record<'created' | 'updated' | 'deleted' | 'not_found' | 'noop', number>
  readonly refusals: Refusal[]
  /** The last row that was not refused. */
  last?: FileRecord
}

export interface LoadOptions {
  toWrite(row: FileRecord): Write
  /** Go on after a refused row. Otherwise the rows before it are stored and the rest are not. */
  readonly carriesOn: boolean
  /** Let documents add fields. Otherwise the first that would undoes the batch. */
  readonly mayGrow: boolean
  /** Leave the value indexes to `IndexFile.finishLoad`. */
  readonly isLarge: boolean
}

const NEW_FIELD = new Error('a document has a field that the mapping lacks')

/** Stores rows in one transaction. `undefined` says that nothing was stored, because of a new field. */
export function loadBatch(
  file: IndexFile,
  rows: readonly FileRecord[],
  options: LoadOptions,
): Loaded | undefined {
  const { toWrite, carriesOn, mayGrow, isLarge } = options
  const loaded: Loaded = {
    results: { created: 0, updated: 0, deleted: 0, not_found: 0, noop: 0 },
    refusals: [],
  }
  try {
    file.write((writer) => {
      const { mapping } = writer
      mapping.settings.assertAllows('documents', writer.name)
      if (isLarge) writer.deferIndexes()
      for (const row of rows) {
        const write = orRefusal(toWrite, row)
        const written = write instanceof SortliteError ? write : writeDocument(writer, write)
        if (writer.mapping !== mapping && !mayGrow) throw NEW_FIELD
        if (written instanceof SortliteError) {
          loaded.refusals.push({ row, error: written })
          if (!carriesOn) return
        } else {
          loaded.results[written.result]++
          loaded.last = row
        }
      }
    })
    return loaded
  } catch (error) {
    if (error === NEW_FIELD) return undefined
    throw error
  }
}

export function orRefusal<T>(read: (row: FileRecord) => T, row: FileRecord): T | SortliteError {
  try {
    return read(row)
  } catch (error) {
    if (error instanceof SortliteError) return error
    throw error
  }
}
