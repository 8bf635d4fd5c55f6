import type Database from 'better-sqlite3'
import { LRUCache } from 'lru-cache'
import { toInt } from '../../../common/values.js'
import type { SqlValue } from '../sql.js'

/** A statement whose rows are arrays, in which every integer is a `bigint`. */
export class CachedStatement {
  readonly statement: Database.Statement
  private names: readonly string[] | undefined

  constructor(database: Database.Database, text: string) {
    this.statement = database.prepare(text).safeIntegers()
    if (this.statement.reader) this.statement.raw()
  }

  /** One of its rows as an object. better-sqlite3 can make objects itself, but they are slower to make and to read. */
  toObject<Row>(cells: readonly SqlValue[]): Row {
    this.names ??= this.statement.columns().map(({ name }) => name)
    const row: Record<string, unknown> = {}
    for (let at = 0; at < cells.length; at++) {
      const cell = cells[at]
      row[this.names[at] as string] = typeof cell === 'bigint' ? toInt(cell) : cell
    }
    return row as Row
  }
}

/** The statements that a connection has run lately, by their text. */
export function statementCache(): LRUCache<string, CachedStatement> {
  return new LRUCache({ max: 200, maxSize: 500_000, sizeCalculation: (_, text) => text.length })
}
