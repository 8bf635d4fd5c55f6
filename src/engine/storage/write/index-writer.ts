import { isDeepStrictEqual } from 'node:util'
import type { Int } from '../../../common/values.js'
import type { Mapping } from '../../../schema/mapping/mapping.js'
import type { IndexedObject } from '../../../schema/mapping/parsed-document.js'
import { saveDeletions } from '../blocks/deletions.js'
import { storeFullBlocks } from '../blocks/stored-blocks.js'
import { type Definition, type State, saveMapping, saveState, storedMapping } from '../definition.js'
import { type DocumentRow, IndexReader } from '../index-reader.js'
import { ROOT } from '../layout.js'
import { endPeriod } from '../past-mappings.js'
import { prepared } from '../prepared.js'
import { addCodebook, needsCodebook } from '../sources.js'
import { rowLimit } from '../sql.js'
import type { Connection } from '../sqlite/connection.js'
import { tables } from '../tables.js'
import { completeIndexes, createIndex, dropIndex, dropIndexes, ID_INDEX } from '../value-indexes.js'
import { insertRows } from './insert-rows.js'
import { ID_CELL, readRows, VERSION_CELL } from './new-rows.js'
import { isAt, type RowBatch } from './row-batch.js'
import { ValueWriter } from './value-writer.js'

export interface NewDocument {
  readonly id: string
  readonly version: Int
  /** Valid JSON text. */
  readonly source: string
  /** From `parseDocument`: children before their parents, the root last. */
  readonly objects: readonly IndexedObject[]
}

/** Elasticsearch's `index.gc_deletes`: for this long, versions go on from a deleted document's. */
const TOMBSTONE_MS = 60_000

/** Above this many documents, building every index again may cost more than a load would save. */
const DEFERRABLE_DOCS = 200_000

/** A load may leave many blocks for its end, and a write in the meantime must not have to pack them all. */
const BLOCKS_DURING_LOAD = 2

const READ_TOMBSTONE = prepared((id: string, since: number) =>
  tables.selectFrom('tombstones').select('version').where('id', '=', id).where('deleted', '>=', since),
)
const ANY_TOMBSTONE = prepared(() => tables.selectFrom('tombstones').select('id').limit(rowLimit(1)))
const WRITE_TOMBSTONE = prepared((id: string, version: Int, deleted: number) =>
  tables.replaceInto('tombstones').values({ id, version, deleted }),
)
const EXPIRE_TOMBSTONES = prepared((before: number) =>
  tables.deleteFrom('tombstones').where('deleted', '<', before),
)

/** One write transaction. It reads its own writes; if anything throws out of it, none of them happened. */
export class IndexWriter extends IndexReader {
  /** How many full blocks the commit may pack. */
  blocksToPack: number
  private readonly original: Definition
  private readonly values: ValueWriter
  /** Documents whose rows may still be in a buffer. */
  private readonly unflushed = new Set<string>()
  /** False until this transaction has made sure of it. A load may have dropped it. */
  private hasIdIndex = false
  private readonly now = Date.now()
  /** The numbers of the root documents that this transaction has deleted or replaced. */
  private readonly deleted: number[] = []

  constructor(connection: Connection, definition: Definition, state: State) {
    super(connection, definition, state)
    this.original = definition
    this.blocksToPack = this.hasIndexes ? Number.POSITIVE_INFINITY : BLOCKS_DURING_LOAD
    this.values = new ValueWriter(this)
  }

  override lookup(id: string): DocumentRow | undefined {
    if (this.unflushed.has(id.toWellFormed())) this.flush()
    if (!this.hasIndexes && !this.hasIdIndex) createIndex(this.connection, ID_INDEX)
    this.hasIdIndex = true
    return super.lookup(id)
  }

  /** The version of a document that was deleted within the last minute. */
  deletedVersion(id: string): Int | undefined {
    return this.connection.first(READ_TOMBSTONE, id.toWellFormed(), this.now - TOMBSTONE_MS)?.version
  }

  /** Takes an update of the mapping or the settings, which holds for the documents written from now on. */
  updateMapping(mapping: Mapping): void {
    if (isDeepStrictEqual(storedMapping(mapping), storedMapping(this.mapping))) return
    if (this.docCount > 0) endPeriod(this.connection, this.state.nextDoc, this.mapping)
    this.setMapping(mapping)
  }

  /** Takes the mapping that a document has made grow. Call it before `put`. */
  setMapping(mapping: Mapping): void {
    if (mapping !== this.mapping) this.definition = { ...this.definition, mapping }
  }

  /** Writes a document, at the end of document order. `replaces` is what `lookup` gave for its id. */
  put(document: NewDocument, replaces: DocumentRow | undefined, seqNo = this.state.nextSeqNo++): DocumentRow {
    if (replaces) this.erase(replaces)
    const span = document.objects.length - 1
    const row = {
      doc: this.state.nextDoc + span,
      span,
      id: document.id.toWellFormed(),
      version: document.version,
      seqNo,
    }
    this.learnCodebookIfDue()
    this.values.add(row, document.objects, document.source)
    this.unflushed.add(row.id)
    this.state.nextDoc = row.doc + 1
    this.state.docCount++
    return row
  }

  /**
   * Writes the documents of a batch, and returns how many of them replaced another. It writes nothing and
   * returns `undefined` if the index is no longer as the batch expects.
   */
  append({ start, end, parts, hasGivenIds }: RowBatch): number | undefined {
    if (!isAt(this.state, start)) return undefined
    const before = this.docCount
    this.learnCodebookIfDue()
    for (const part of parts) {
      const rows = readRows(part)
      if (hasGivenIds) this.continueVersions(rows.cells.roots)
      insertRows(this, rows)
    }
    const replaced = before - this.docCount
    this.state.nextDoc = end.nextDoc
    this.state.nextSeqNo = end.nextSeqNo
    this.state.docCount += end.nextSeqNo - start.nextSeqNo
    return replaced
  }

  /** Deletes what `lookup` gave, if anything, remembers the version, and returns the sequence number. */
  remove(id: string, version: Int, found: DocumentRow | undefined): number {
    if (found) this.erase(found)
    this.connection.execute(EXPIRE_TOMBSTONES, this.now - TOMBSTONE_MS)
    this.connection.execute(WRITE_TOMBSTONE, id.toWellFormed(), version, this.now)
    return this.state.nextSeqNo++
  }

  /**
   * Starts a large load: the value indexes go until `IndexFile.finishLoad`, and searches scan meanwhile.
   * It does nothing in an index that is large already, unless forced.
   */
  deferIndexes(force = false): void {
    if (!this.hasIndexes || (this.docCount > DEFERRABLE_DOCS && !force)) return
    this.flush()
    dropIndexes(this.connection, this.definition)
    // Documents with generated ids need no look-up. The first that does builds this index again.
    if (this.docCount === 0) dropIndex(this.connection, ID_INDEX)
    this.hasIdIndex = false
    this.state.loader = 'loading'
  }

  buildIndexes(): void {
    if (this.hasIndexes) return
    this.flush()
    completeIndexes(this.connection, this.definition)
    this.state.loader = null
    this.blocksToPack = Number.POSITIVE_INFINITY
  }

  /** Gives the fields of `index.sort.*` their columns, which their composite index needs from the start. */
  addSortColumns(): void {
    for (const { field } of this.mapping.settings.sort) {
      const mapped = this.mapping.field(field)
      if (mapped) this.values.columnFor(mapped, ROOT)
    }
  }

  /** Drops the packed blocks. The commit packs them again, without the documents deleted since. */
  repack(): void {
    const blockGeneration = this.definition.blockGeneration + 1
    this.connection.execute(tables.deleteFrom('blocks'))
    this.connection.execute(tables.deleteFrom('deletions'))
    this.connection.execute(tables.updateTable('definition').set({ block_generation: blockGeneration }))
    this.definition = { ...this.definition, blockGeneration }
    this.state.packedBlocks = 0
    this.blocksToPack = Number.POSITIVE_INFINITY
    this.deleted.length = 0
  }

  /** Makes everything written so far visible to SQL. */
  flush(): void {
    this.values.flush()
    this.unflushed.clear()
  }

  /** The last step before the commit. */
  finish(): void {
    const { connection, state } = this
    this.flush()
    storeFullBlocks(this, this.blocksToPack)
    saveDeletions(connection, this.deleted, state.nextSeqNo)
    if (this.mapping !== this.original.mapping) saveMapping(connection, this.mapping)
    if (this.definition !== this.original) state.revision++
    saveState(connection, state)
  }

  private learnCodebookIfDue(): void {
    if (!needsCodebook(this.definition.codebooks, this.state.nextSeqNo)) return
    this.flush()
    this.definition = {
      ...this.definition,
      codebooks: addCodebook(this.connection, this.definition.codebooks, this.state.nextDoc),
    }
  }

  /** Erases the documents that new rows of `roots` replace, and gives those rows the next versions. */
  private continueVersions(cells: unknown[]): void {
    const hasTombstones = this.connection.first(ANY_TOMBSTONE) !== undefined
    for (let at = 0; at < cells.length; at += this.layout.widths.roots) {
      const id = cells[at + ID_CELL] as string
      const found = this.lookup(id)
      if (found) this.erase(found)
      const version = found?.version ?? (hasTombstones ? this.deletedVersion(id) : undefined)
      if (version !== undefined) cells[at + VERSION_CELL] = BigInt(version) + 1n
    }
  }

  private erase(row: DocumentRow): void {
    if (this.unflushed.has(row.id)) this.flush()
    this.values.remove(row)
    this.deleted.push(row.doc)
    this.state.docCount--
  }
}
