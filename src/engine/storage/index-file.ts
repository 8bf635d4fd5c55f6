import { INDEX_MIGRATIONS } from '../../../migrations/index/index.js'
import { SortliteError } from '../../common/errors.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import { SMALL_BLOCK } from './blocks/ranges.js'
import { unstoredRanges } from './blocks/stored-blocks.js'
import { insertDefinition, readState, type State, saveName } from './definition.js'
import type { IndexReader } from './index-reader.js'
import { LoadLock } from './locks/load-lock.js'
import { Readers } from './readers.js'
import { Connection } from './sqlite/connection.js'
import type { Format } from './sqlite/format.js'
import type { ConnectionOptions } from './sqlite/options.js'
import { LOG_SUFFIX, sizeOf } from './sqlite/side-files.js'
import { createIndex, ID_INDEX, type ValueIndex, valueIndexes } from './value-indexes.js'
import { IndexWriter } from './write/index-writer.js'

/** The application id spells "SLix". */
export const INDEX_FORMAT: Format = { name: 'index', applicationId: 0x534c6978, migrations: INDEX_MIGRATIONS }

/** An index as it was when the snapshot was taken, whatever is written or deleted later. */
export interface Snapshot {
  readonly reader: IndexReader
  close(): void
}

/** Hears how far the upgrade of an index has come. `share` ends at 1. */
export type UpgradeListener = (index: string, share: number) => void

const hasUnpackedBlocks = (state: State): boolean => unstoredRanges(state).length > 0

/** One index: a SQLite file that other processes may be using too. */
export class IndexFile {
  private readonly connection: Connection
  private readonly readers = new Readers()
  private writer: IndexWriter | undefined
  /** Held from the start of a large load until its indexes are built. */
  private readonly loadLock: LoadLock

  private constructor(connection: Connection) {
    this.connection = connection
    this.loadLock = new LoadLock(connection.path, connection.options)
  }

  /** Makes a new file. A kill can leave it incomplete, so the caller hides it until this returns. */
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

  /** Opens a file. Unless that is `readonly`, it finishes an upgrade, or a load that was killed. */
  static open(path: string, options: ConnectionOptions, onUpgrade?: UpgradeListener): IndexFile {
    return new IndexFile(new Connection(path, INDEX_FORMAT, options)).closedOnFailure((file) => {
      if (!options.readonly) file.finishInterruptedWork(onUpgrade)
    })
  }

  get path(): string {
    return this.connection.path
  }

  get options(): ConnectionOptions {
    return this.connection.options
  }

  /** Runs `work` on the latest state of the index. */
  read<T>(work: (reader: IndexReader) => T): T {
    if (!this.writer)
      return this.connection.transaction('read', () => work(this.readers.latest(this.connection)))
    this.writer.flush()
    return work(this.writer)
  }

  /** Runs `work` as one transaction, after any other process's. It is durable when this returns. */
  write<T>(work: (writer: IndexWriter) => T): T {
    if (this.writer) return work(this.writer)
    try {
      return this.connection.transaction('write', () => {
        const { definition, state } = this.readers.open(this.connection)
        const writer = new IndexWriter(this.connection, definition, state)
        this.writer = writer
        const wasLoading = !writer.hasIndexes
        const result = work(writer)
        if (!wasLoading && !writer.hasIndexes) this.loadLock.take()
        writer.finish()
        this.readers.written(state.revision, writer.definition)
        return result
      })
    } catch (error) {
      this.readers.forget()
      throw error
    } finally {
      this.writer = undefined
    }
  }

  /** Holds a read transaction on a connection of its own, which outlives this object. */
  snapshot(): Snapshot {
    const connection = new Connection(this.path, INDEX_FORMAT, this.connection.options)
    try {
      connection.beginSnapshot()
      return { reader: this.readers.open(connection), close: () => connection.close() }
    } catch (error) {
      connection.close()
      throw error
    }
  }

  /** The indexes that `deferIndexes` put off, some of which may have been built since. */
  deferredIndexes(): ValueIndex[] {
    return this.read((reader) => (reader.hasIndexes ? [] : [ID_INDEX, ...valueIndexes(reader.definition)]))
  }

  /** Builds one of them, in a transaction of its own so that other writers get a turn. */
  buildIndex(index: ValueIndex, cores: 'one' | 'all'): void {
    this.connection.tunedForSorting(
      () =>
        this.write((writer) => {
          writer.blocksToPack = 0
          createIndex(this.connection, index)
        }),
      cores,
    )
  }

  /** Does all that a load has put off. */
  finishLoad(): void {
    const deferred = this.deferredIndexes()
    if (deferred.length > 0) {
      this.loadLock.take()
      for (const index of deferred) this.buildIndex(index, 'all')
      this.packBlocks(undefined)
      this.connection.tunedForSorting(() => this.write((writer) => writer.buildIndexes()))
      this.emptyLog()
    }
    this.loadLock.release()
  }

  /** Marks the index as deleted for every process that has it open. The caller removes the file. */
  drop(): void {
    this.write((writer) => {
      writer.state.dropped = true
    })
  }

  /** Changes the name that the file holds. The caller renames the file. */
  rename(name: string): void {
    this.write((writer) => {
      saveName(this.connection, name)
      writer.definition = { ...writer.definition, name }
    })
  }

  /** Gives the space of deleted documents back. */
  compact(): void {
    this.finishLoad()
    this.write((writer) => writer.repack())
    this.connection.vacuum()
    this.emptyLog()
  }

  /** Call it after a transaction that may have been large: the log keeps the size of the largest. */
  emptyLog(): void {
    this.connection.emptyLog()
  }

  /** The size of the file and its log. */
  bytesOnDisk(): number {
    return sizeOf(this.path) + sizeOf(this.path + LOG_SUFFIX)
  }

  /** Writes a consistent copy that needs no log. `target` must not exist. */
  copyTo(target: string): void {
    this.connection.copyTo(target)
  }

  close(): void {
    this.loadLock.release()
    this.connection.close()
  }

  private finishInterruptedWork(onUpgrade: UpgradeListener | undefined): void {
    const { connection } = this
    const [format, state] = connection.transaction(
      'read',
      () => [connection.readFormat(), readState(connection)] as const,
    )
    if (state.dropped || format < INDEX_MIGRATIONS.length) return
    try {
      if (state.loader === null && hasUnpackedBlocks(state)) this.packBlocks(onUpgrade)
      if (state.loader !== null && !this.loadLock.isHeldByAnyone()) this.finishLoad()
    } catch (error) {
      // Searches are right without the blocks and the indexes, so a full disk must not keep them from running.
      if (!(error instanceof SortliteError)) throw error
      this.loadLock.release()
    }
  }

  /** One transaction for each block, so a kill loses only the one under way. */
  private packBlocks(onUpgrade: UpgradeListener | undefined): void {
    for (let isDone = false; !isDone; ) {
      const { name, state } = this.write((writer) => {
        writer.blocksToPack = 1
        return writer
      })
      isDone = !hasUnpackedBlocks(state)
      const share = isDone ? 1 : (state.packedBlocks * SMALL_BLOCK) / state.nextDoc
      onUpgrade?.(name, share)
    }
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
