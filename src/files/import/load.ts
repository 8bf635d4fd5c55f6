import { autoId } from '../../actions/documents/auto-id.js'
import { type Write, writeDocument } from '../../actions/documents/document-writer.js'
import { readSource } from '../../actions/documents/source.js'
import { SortliteError } from '../../common/errors.js'
import type { Definition } from '../../engine/storage/definition.js'
import type { IndexFile } from '../../engine/storage/index-file.js'
import { type ExpectedState, type RowBatch, RowBatchBuilder } from '../../engine/storage/write/row-batch.js'
import { parseDocument } from '../../schema/mapping/document-parser.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { FileRecord } from '../formats/record-reader.js'
import { orRefusal } from '../problems.js'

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
  /** Leave the blocks to it too. */
  readonly packsLast: boolean
}

const NEW_FIELD = new Error('a document has a field that the mapping lacks')

function nothingLoaded(): Loaded {
  return { results: { created: 0, updated: 0, deleted: 0, not_found: 0, noop: 0 }, refusals: [] }
}

/** Stores rows in one transaction. `undefined` says that nothing was stored, because of a new field. */
export function loadBatch(
  file: IndexFile,
  rows: readonly FileRecord[],
  options: LoadOptions,
): Loaded | undefined {
  const { toWrite, carriesOn, mayGrow, isLarge, packsLast } = options
  const loaded = nothingLoaded()
  try {
    file.write((writer) => {
      const { mapping } = writer
      mapping.settings.assertAllows('documents', writer.name)
      if (isLarge) writer.deferIndexes()
      if (packsLast && !writer.hasIndexes) writer.blocksToPack = 0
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

/**
 * Makes records into the rows of the tables without touching the file, and counts each document as created.
 * `undefined` says that the batch needs `loadBatch`.
 */
export function buildRows(
  definition: Definition,
  position: ExpectedState,
  rows: readonly FileRecord[],
  { toWrite, carriesOn }: Pick<LoadOptions, 'toWrite' | 'carriesOn'>,
): { batch: RowBatch; loaded: Loaded } | undefined {
  const builder = new RowBatchBuilder(definition, position)
  const loaded = nothingLoaded()
  const add = (row: FileRecord): boolean => addWrite(builder, definition.mapping, toWrite(row))
  for (const row of rows) {
    const added = orRefusal(add, row)
    if (added === true) {
      loaded.results.created++
      loaded.last = row
    } else if (added !== false && carriesOn && added.status < 500) loaded.refusals.push({ row, error: added })
    else return undefined
  }
  return { batch: builder.finish(), loaded }
}

/** Returns false for a write whose outcome depends on the documents that are stored, or that adds a field. */
function addWrite(builder: RowBatchBuilder, mapping: Mapping, write: Write): boolean {
  if (write.kind !== 'index' && (write.kind !== 'create' || write.id !== undefined)) return false
  const { id = autoId(), document, routing, condition } = write
  if (condition || id === '' || (routing === undefined && mapping.routingRequired)) return false
  const { json, text } = typeof document === 'function' ? document() : readSource(document)
  const parsed = parseDocument(mapping, id, json, routing)
  return parsed.mapping === mapping && builder.add(id, write.id !== undefined, text, parsed.objects)
}
