import { indexNotFound } from '../../common/errors.js'
import { type Definition, readDefinition, readState } from './definition.js'
import { IndexReader } from './index-reader.js'
import type { Connection } from './sqlite/connection.js'

/** Makes the readers of one index file, and reads again only what has changed. Call it within a transaction. */
export class Readers {
  private known: { readonly revision: number; readonly definition: Definition } | undefined
  private last: { readonly dataVersion: number; readonly reader: IndexReader } | undefined

  /** The reader on the file's own connection. It is the same object until the file is written. */
  latest(connection: Connection): IndexReader {
    const dataVersion = connection.dataVersion()
    if (this.last?.dataVersion !== dataVersion) this.last = { dataVersion, reader: this.open(connection) }
    return this.last.reader
  }

  /** A reader with a state of its own, for a writer or a snapshot. */
  open(connection: Connection): IndexReader {
    const state = readState(connection)
    const { revision } = state
    if (this.known?.revision !== revision) this.known = { revision, definition: readDefinition(connection) }
    const { definition } = this.known
    if (state.dropped) throw indexNotFound(definition.name)
    // Format 1 encodes its blocks in another way, so its values are read from the tables.
    if (definition.format === 1) state.packedBlocks = 0
    return new IndexReader(connection, definition, state)
  }

  /** Call it when the file's own connection has written, which leaves its data version as it is. */
  written(revision: number, definition: Definition): void {
    this.known = { revision, definition }
    this.last = undefined
  }

  /** Call it when a write has failed: its revision was rolled back, and another process may use that number. */
  forget(): void {
    this.known = undefined
    this.last = undefined
  }
}
