import { type CompiledQuery, sql } from 'kysely'
import { LRUCache } from 'lru-cache'
import type { Connection } from './connection.js'
import { compile } from './sql.js'

/** Crossing into SQLite costs more than a row does, so rows go in this many at a time. */
const ROWS_PER_INSERT = 64

const inserts = new LRUCache<string, CompiledQuery>({ max: 100 })

/** Rows on their way into one table, with a cell for each of its columns. */
export class RowBuffer {
  readonly width: number
  /** The rows, one after another. */
  readonly cells: unknown[] = []
  private readonly connection: Connection
  private readonly table: string

  constructor(connection: Connection, table: string, width: number) {
    this.connection = connection
    this.table = table
    this.width = width
  }

  /** Call after each row's cells are complete. */
  endRow(): void {
    if (this.cells.length < this.width * ROWS_PER_INSERT) return
    this.connection.run(this.insert(ROWS_PER_INSERT), this.cells)
    this.cells.length = 0
  }

  add(...row: unknown[]): void {
    this.cells.push(...row)
    this.endRow()
  }

  flush(): void {
    const { cells, width } = this
    for (let at = 0; at < cells.length; at += width)
      this.connection.run(this.insert(1), cells.slice(at, at + width))
    cells.length = 0
  }

  private insert(rows: number): CompiledQuery {
    const name = `${this.table} ${this.width} ${rows}`
    let query = inserts.get(name)
    if (!query) {
      const row = `(${Array(this.width).fill('?').join(', ')})`
      // Any failure ends the whole transaction, and `or fail` spares SQLite a journal for each statement.
      query = compile(
        sql`insert or fail into ${sql.raw(this.table)} values ${sql.raw(Array(rows).fill(row).join(', '))}`,
      )
      inserts.set(name, query)
    }
    return query
  }
}
