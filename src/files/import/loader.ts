// Stores the batches of an import in order. A large import uses two threads: this one reads the documents and
// makes them into rows, and a `WriterThread` inserts the rows. A batch that does more than store documents in
// the fields that the index has, or that another writer gets ahead of, is stored by this thread alone.

import type { Definition } from '../../engine/storage/definition.js'
import type { IndexFile } from '../../engine/storage/index-file.js'
import { buildWhilePacking } from '../../engine/storage/write/build-while-packing.js'
import type { ExpectedState } from '../../engine/storage/write/row-batch.js'
import { WriterThread } from '../../engine/storage/write/writer-thread.js'
import type { FileRecord } from '../formats/record-reader.js'
import { buildRows, type Loaded, type LoadOptions, loadBatch } from './load.js'

/** From this much input on, building the indexes once at the end is quicker than keeping them up. */
const DEFERRING_BYTES = 2 * 1024 * 1024
/** From this much input on, a second thread saves more time than its start takes. */
const THREADED_BYTES = 8 * 1024 * 1024
/** So many batches may wait for the other thread, which evens out the pauses of both. */
const MAX_SENT = 4
/** A megabyte of short lines is so many records that a few such batches would take hundreds of megabytes. */
const MAX_BATCH_ROWS = 8192

export interface LoadTask extends Omit<LoadOptions, 'mayGrow' | 'isLarge' | 'packsLast'> {
  readonly rows: readonly FileRecord[]
  /** Hears what the batch did, once it is committed. It may throw, to end the import. */
  account(loaded: Loaded): void
}

export interface LoaderOptions {
  /** The index's file as of now. */
  file(): IndexFile
  readonly inputBytes: number
  /** Says that `finish` will be called, so the blocks can wait until then, when a core is free for them. */
  readonly willFinish?: boolean
  /** Whether documents may add fields as they come. */
  mayGrow(): boolean
  /** Called when a document has a new field and may not add it. Afterwards `mayGrow` must be true. */
  onNewField(): Promise<void>
}

interface Sent {
  readonly task: LoadTask
  readonly loaded: Loaded
  /** How many documents the batch replaced, or `undefined` if it was not stored. */
  readonly replaced: Promise<number | undefined>
}

export class Loader {
  private readonly options: LoaderOptions
  private readonly starting: Promise<void> | undefined
  /** Absent until it has started, and for good if it cannot. */
  private thread: WriterThread | undefined
  private readonly sent: Sent[] = []
  /** The index as it will be once the sent batches are stored. */
  private expected: { definition: Definition; position: ExpectedState } | undefined

  constructor(options: LoaderOptions) {
    this.options = options
    if (options.inputBytes < THREADED_BYTES) return
    const file = options.file()
    this.starting = WriterThread.start(file.path, file.options).then((thread) => {
      this.thread = thread
    })
  }

  /** The batch may still be on its way when this returns. */
  async add(task: LoadTask): Promise<void> {
    for (let from = 0; from < task.rows.length; from += MAX_BATCH_ROWS) {
      const part = { ...task, rows: task.rows.slice(from, from + MAX_BATCH_ROWS) }
      const isSent = this.send(part)
      await this.settle(isSent ? MAX_SENT : 0)
      if (!isSent) await this.storeHere(part)
    }
  }

  /** Waits until all batches are stored, and builds the indexes that were put off. */
  async finish(onIndexing: () => void): Promise<void> {
    await this.settle(0)
    onIndexing()
    const { file } = this.options
    if (this.thread) await buildWhilePacking(file, this.thread)
    file().finishLoad()
  }

  /** Call it after a failure too: the batches that were sent before it still count. */
  async close(): Promise<void> {
    try {
      await this.settle(0)
    } finally {
      await this.starting
      await this.thread?.close()
    }
  }

  private send(task: LoadTask): boolean {
    const { thread, expected } = this
    const built = thread && expected && buildRows(expected.definition, expected.position, task.rows, task)
    if (!built) return false
    const replaced = thread.run('append', {
      batch: built.batch,
      followsLast: this.sent.length > 0,
      packsLast: this.options.willFinish === true,
    })
    this.sent.push({ task, loaded: built.loaded, replaced })
    expected.position = built.batch.end
    return true
  }

  /** Accounts for the oldest batches, until no more than `most` are left. */
  private async settle(most: number): Promise<void> {
    const { sent } = this
    while (sent.length > most) {
      const { task, loaded, replaced } = sent.shift() as Sent
      const count = await replaced.catch((error: unknown) => {
        sent.length = 0
        throw error
      })
      if (count === undefined) {
        // The thread refuses every batch that follows a refused one.
        for (const each of [task, ...sent.splice(0).map((later) => later.task)]) await this.storeHere(each)
        return
      }
      loaded.results.created -= count
      loaded.results.updated += count
      task.account(loaded)
    }
  }

  private async storeHere(task: LoadTask): Promise<void> {
    const { file, mayGrow, onNewField, inputBytes, willFinish: packsLast = false } = this.options
    const isLarge = inputBytes >= DEFERRING_BYTES
    const store = (): Loaded | undefined =>
      loadBatch(file(), task.rows, { ...task, mayGrow: mayGrow(), isLarge, packsLast })
    let loaded = store()
    for (; !loaded; loaded = store()) await onNewField()
    task.account(loaded)
    if (this.starting)
      this.expected = file().read(({ definition, state }) => ({ definition, position: state }))
  }
}
