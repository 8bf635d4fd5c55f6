// The table `blocks`: every doc-value column again, packed so that JavaScript can loop over it. A stored block
// never changes, so it may hold documents that have been deleted since.

import type { State } from '../definition.js'
import type { IndexReader } from '../index-reader.js'
import { type Column, isMetadata, type Layout, ROOT, storageOf } from '../layout.js'
import { prepared } from '../prepared.js'
import type { Connection } from '../sqlite/connection.js'
import { corruptFile } from '../sqlite/file-errors.js'
import { tables } from '../tables.js'
import { fromBlob, toBlob } from './blob.js'
import { codeValues, type PackedColumn } from './pack.js'
import { blockRanges, type DocRange, LARGE_BLOCK, SMALL_BLOCK } from './ranges.js'
import { readDocs, readRowValues, textBytes } from './table-values.js'

/** The `col` under which a block lists the document numbers of a level. */
const DOCS = 0

/** A block's text column beyond this size is left to the tables, so that a write needs little memory. */
const MAX_TEXT_BYTES = 8 * 1024 * 1024
const NOT_PACKED = Buffer.alloc(0)

const WRITE = prepared((first_doc: number, level: number, col: number, data: Buffer) =>
  tables.insertInto('blocks').values({ first_doc, level, col, data }),
)
const READ = prepared((start: number, level: number, col: number) =>
  tables
    .selectFrom('blocks')
    .select('data')
    .where('first_doc', '=', start)
    .where('level', '=', level)
    .where('col', '=', col),
)
const DELETE_FROM = prepared((start: number) => tables.deleteFrom('blocks').where('first_doc', '>=', start))

/** Of the metadata only `_seq_no` is stored, because a seeded `random_score` reads it. */
const isPacked = (column: Column): boolean => !isMetadata(column) || column.field === '_seq_no'

export function storedColumns(layout: Layout): Column[] {
  return [...layout.columns, layout.column('_seq_no', ROOT) as Column]
}

export function storedRanges({ state }: IndexReader): DocRange[] {
  return blockRanges(0, state.packedBlocks * SMALL_BLOCK)
}

/** The blocks that have filled up since the last was stored. A large one replaces the small ones that it covers. */
export function unstoredRanges({ packedBlocks, nextDoc, loader }: State): DocRange[] {
  // A load will soon fill a large block, so it skips the small ones until it ends.
  const step = loader === null ? SMALL_BLOCK : LARGE_BLOCK
  const stored = packedBlocks * SMALL_BLOCK
  return blockRanges(stored - (stored % LARGE_BLOCK), nextDoc - (nextDoc % step)).filter(
    ({ end }) => end > stored,
  )
}

/** The rows of `blocks` for one range, as plain data. */
export interface PackedBlock {
  readonly range: DocRange
  /** The `blockGeneration` that it was packed in. */
  readonly generation: number
  readonly blobs: readonly { readonly level: number; readonly col: number; readonly data: Buffer }[]
}

/** Packs and stores up to `most` of those blocks. */
export function storeFullBlocks(writer: IndexReader, most: number): void {
  for (const range of unstoredRanges(writer.state).slice(0, most))
    storeBlock(writer, packBlock(writer, range))
}

/** It only reads, so it can run while another connection writes. */
export function packBlock({ connection, layout, definition }: IndexReader, range: DocRange): PackedBlock {
  const levels = readDocs(connection, range)
  const numbers = levels.flatMap((docs, level) =>
    docs?.length ? { level, col: DOCS, data: packDocs(docs) } : [],
  )
  const values = storedColumns(layout).flatMap((column) => {
    const docs = levels[column.level]
    const data =
      docs?.length && column.firstDoc < range.end ? packColumn(connection, column, docs) : undefined
    return data ? { level: column.level, col: column.id, data } : []
  })
  return { range, generation: definition.blockGeneration, blobs: [...numbers, ...values] }
}

/** Does nothing if another writer has stored the block first, or has packed all blocks anew since it was packed. */
export function storeBlock({ connection, definition, state }: IndexReader, block: PackedBlock): void {
  const { start, end } = block.range
  const [next] = unstoredRanges(state)
  if (next?.start !== start || next.end !== end || block.generation !== definition.blockGeneration) return
  connection.execute(DELETE_FROM, start)
  for (const { level, col, data } of block.blobs) connection.execute(WRITE, start, level, col, data)
  state.packedBlocks = end / SMALL_BLOCK
}

function packDocs(docs: Int32Array): Buffer {
  const rows = docs.map((_, row) => row)
  return toBlob(codeValues(docs, 'integer'), rows, rows.length)
}

function packColumn(connection: Connection, column: Column, docs: Int32Array): Buffer | undefined {
  if (storageOf(column) === 'text' && textBytes(connection, column, docs) > MAX_TEXT_BYTES) return NOT_PACKED
  const { values, rows } = readRowValues(connection, column, docs)
  return rows.length > 0 ? toBlob(values, rows, docs.length) : undefined
}

/** The document numbers of a level, as a column; `undefined` if the block has none there. */
export function readStoredDocs(
  connection: Connection,
  range: DocRange,
  level: number,
): PackedColumn | undefined {
  const blob = connection.first(READ, range.start, level, DOCS)?.data
  return blob && unpack(connection, range, blob)
}

/** `empty` if no row has a value, and `not packed` if the values must be read from the tables. */
export function readStoredColumn(
  connection: Connection,
  range: DocRange,
  column: Column,
): PackedColumn | 'empty' | 'not packed' {
  if (!isPacked(column)) return 'not packed'
  const blob = connection.first(READ, range.start, column.level, column.id)?.data
  if (!blob) return 'empty'
  return blob.length === 0 ? 'not packed' : unpack(connection, range, blob)
}

function unpack(connection: Connection, range: DocRange, blob: Buffer): PackedColumn {
  try {
    return fromBlob(blob)
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    throw corruptFile(connection.path, `has a damaged packed block at document number ${range.start}`)
  }
}
