import { INDEX_MIGRATIONS } from '../../../migrations/index/index.js'
import { indexNotFound, SortliteError } from '../../common/errors.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import { Connection } from './connection.js'
import { type Definition, insertDefinition, readDefinition, readState, type State } from './definition.js'
import { IndexReader } from './index-reader.js'
import { IndexWriter } from './index-writer.js'
import { isRunning } from './loader.js'
import type { ConnectionOptions, Format } from './open-database.js'
import { createIndex, valueIndexes } from './value-indexes.js'

/** The application id spells "SLix". */
export const INDEX_FORMAT: Format = { name: 'index', applicationId: 0x534c6978, migrations: INDEX_MIGRATIONS }

/** An index as it was when the snapshot was taken, whatever is written or deleted later. */
export interface Snapshot {
  readonly reader: IndexReader
  close(): void
}

/** One index: a SQLite file that other processes may be using too. */
export class IndexFile {
  private readonly connection: Connection
  private known: { readonly revision: number; readonly definition: Definition } | undefined
  private writer: IndexWriter | undefined

  private constructor(connection: Connection) {
    this.connection = connection
  }

  /** Makes a new file. To be safe from a kill, make it under another name, close it and rename it. */
  static create(
    path: string,
    { name, uuid, mapping }: { name: string; uuid: string; mapping: Mapping },
    options: ConnectionOptions,
  ): IndexFile {
    const connection = new Connection(path, INDEX_FORMAT, options, true)
    return new IndexFile(connection).closedOnFailure((file) =>
      connection.transaction('write', () => {
        insertDefinition(connection, name, uuid, mapping)
        file.write((writer) => {
          writer.addSortColumns()
          for (const index of valueIndexes(writer.definition)) createIndex(connection, index)
        })
      }),
    )
  }

  /** Opens a file, and finishes a load that was killed before it had built its indexes. */
  static open(path: string, options: ConnectionOptions): IndexFile {
    return new IndexFile(new Connection(path, INDEX_FORMAT, options)).closedOnFailure((file) => {
      const { loader, dropped } = readState(file.connection)
      if (loader !== null && !dropped && !options.readonly && !isRunning(loader)) file.tryToFinishLoad()
    })
  }

  get path(): string {
    return this.connection.path
  }

  /** Whether the index has been deleted, here or by another process. All else then throws `index_not_found`. */
  isDropped(): boolean {
    return readState(this.connection).dropped
  }

  /** Runs `work` on the latest state of the index. */
  read<T>(work: (reader: IndexReader) => T): T {
    if (!this.writer) return this.connection.transaction('read', () => work(this.readerOn(this.connection)))
    this.writer.flush()
    return work(this.writer)
  }

  /** Runs `work` as one transaction, after any other process's. It is durable when this returns. */
  write<T>(work: (writer: IndexWriter) => T): T {
    if (this.writer) return work(this.writer)
    try {
      return this.connection.transaction('write', () => {
        const { definition, state } = this.readerOn(this.connection)
        const writer = new IndexWriter(this.connection, definition, state)
        this.writer = writer
        const result = work(writer)
        writer.finish()
        this.known = { revision: state.revision, definition: writer.definition }
        return result
      })
    } catch (error) {
      // The revision was rolled back, and another process may give its number to another change.
      this.known = undefined
      throw error
    } finally {
      this.writer = undefined
    }
  }

  /** Holds a read transaction on a connection of its own, which outlives this object. */
  snapshot(): Snapshot {
    const connection = new Connection(this.path, INDEX_FORMAT, this.connection.options)
    try {
      connection.begin('read')
      return { reader: this.readerOn(connection), close: () => connection.close() }
    } catch (error) {
      connection.close()
      throw error
    }
  }

  /** Builds the indexes that `deferIndexes` put off, one transaction each so that other writers get a turn. */
  finishLoad(): void {
    const pending = this.read((reader) => (reader.hasIndexes ? [] : valueIndexes(reader.definition)))
    if (pending.length === 0) return
    this.connection.tunedForSorting(() => {
      for (const index of pending) this.write(() => createIndex(this.connection, index))
      this.write((writer) => writer.buildIndexes())
    })
  }

  /** Marks the index as deleted for every process that has it open. The caller removes the file. */
  drop(): void {
    this.write((writer) => {
      writer.state.dropped = true
    })
  }

  /** Gives the space of deleted documents back. */
  compact(): void {
    this.finishLoad()
    this.write((writer) => writer.repack())
    this.connection.vacuum()
  }

  /** Writes a consistent copy that needs no WAL files. `target` must not exist. */
  copyTo(target: string): void {
    this.connection.copyTo(target)
  }

  close(): void {
    this.connection.close()
  }

  /** Searches are right without the indexes, so a full disk must not keep the file from being read. */
  private tryToFinishLoad(): void {
    try {
      this.finishLoad()
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
    }
  }

  private readerOn(connection: Connection): IndexReader {
    const state = readState(connection)
    const definition = this.definitionAt(connection, state)
    if (state.dropped) throw indexNotFound(definition.name)
    // Format 1 encodes its blocks in another way, so its values are read from the tables.
    if (definition.format === 1) state.packedBlocks = 0
    return new IndexReader(connection, definition, state)
  }

  private definitionAt(connection: Connection, { revision }: State): Definition {
    if (this.known?.revision !== revision) this.known = { revision, definition: readDefinition(connection) }
    return this.known.definition
  }

  private closedOnFailure(prepare: (file: IndexFile) => void): IndexFile {
    try {
      prepare(this)
      return this
    } catch (error) {
      this.close()
      throw error
    }
  }
}
