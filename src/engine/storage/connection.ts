import type Database from 'better-sqlite3'
import { sql } from 'kysely'
import { LRUCache } from 'lru-cache'
import { explainFileError, readOnlyFile } from './file-errors.js'
import { defineFunctions } from './functions.js'
import { type ConnectionOptions, type Format, type OpenedDatabase, openDatabase } from './open-database.js'
import { compile, type SqlValue, type Statement } from './sql.js'

const BEGIN = { read: compile(sql`begin`), write: compile(sql`begin immediate`) }
const COMMIT = compile(sql`commit`)
const ROLLBACK = compile(sql`rollback`)

/**
 * One SQLite file, which runs Kysely's queries synchronously and fails only with a `SortliteError`.
 * A query that is compiled once, with `?` for its parameters, takes them as a second argument.
 */
export class Connection {
  readonly path: string
  readonly options: ConnectionOptions
  private readonly opened: OpenedDatabase
  private readonly bindable: (parameters: readonly unknown[]) => unknown[]
  private readonly statements = new LRUCache<string, Database.Statement>({
    max: 200,
    maxSize: 500_000,
    sizeCalculation: (_, text) => text.length,
  })

  /** With `create`, a missing or empty file is given the format's schema. */
  constructor(path: string, format: Format, options: ConnectionOptions, create = false) {
    this.path = path
    this.options = options
    this.opened = this.guard(() => openDatabase(path, format, options, create))
    this.bindable = defineFunctions(this.opened.database)
  }

  /** Every row, as an array of cells. */
  rows<Row extends SqlValue[] = SqlValue[]>(query: Statement, parameters?: readonly unknown[]): Row[] {
    return this.execute(query, parameters, (statement, bound) => statement.all(bound) as Row[])
  }

  /** The first row. */
  row<Row extends SqlValue[] = SqlValue[]>(
    query: Statement,
    parameters?: readonly unknown[],
  ): Row | undefined {
    return this.execute(query, parameters, (statement, bound) => statement.get(bound) as Row | undefined)
  }

  /** The first cell of the first row, as a number; 0 if there is none. */
  number(query: Statement, parameters?: readonly unknown[]): number {
    return Number(this.row(query, parameters)?.[0] ?? 0)
  }

  /** The JSON array of numbers in the first cell. */
  numbers(query: Statement): number[] {
    return JSON.parse(this.row<[string]>(query)?.[0] ?? '[]') as number[]
  }

  /** Hands over the rows one by one. `visit` cannot use the connection. */
  each(query: Statement, visit: (row: SqlValue[]) => void): void {
    this.execute(query, undefined, (statement, bound) => {
      for (const row of statement.iterate(bound)) visit(row as SqlValue[])
    })
  }

  /** Runs a statement that returns no rows. */
  run(query: Statement, parameters?: readonly unknown[]): void {
    this.execute(query, parameters, (statement, bound) => statement.run(bound))
  }

  /** SQLite's plan for a query: a line per step, indented by depth. */
  queryPlan(query: Statement): string[] {
    const compiled = compile(query)
    const depths = new Map<SqlValue, number>()
    return this.rows<[SqlValue, SqlValue, SqlValue, string]>({
      ...compiled,
      sql: `explain query plan ${compiled.sql}`,
    }).map(([id, parent, , detail]) => {
      const depth = (depths.get(parent) ?? -1) + 1
      depths.set(id, depth)
      return '  '.repeat(depth) + detail
    })
  }

  /** Runs `work` on one state of the file; a `write` waits for other writers. Inside another, it joins it. */
  transaction<T>(mode: 'read' | 'write', work: () => T): T {
    if (mode === 'write') this.assertWritable()
    if (this.opened.database.inTransaction) return work()
    this.begin(mode)
    try {
      const result = work()
      this.run(COMMIT)
      return result
    } catch (error) {
      // After some failures, a full disk among them, SQLite has rolled back already.
      if (this.opened.database.inTransaction) this.run(ROLLBACK)
      throw explainFileError(error, this.path)
    }
  }

  /** Starts a transaction that lasts until the connection closes. */
  begin(mode: 'read' | 'write'): void {
    this.run(BEGIN[mode])
  }

  assertWritable(): void {
    if (this.options.readonly) throw readOnlyFile(this.path, 'the store was opened with [readonly]')
  }

  /** Writes a consistent, compact copy that needs no WAL files. `target` must not exist. */
  copyTo(target: string): void {
    const { database } = this.opened
    // `query_only` forbids writing even another file.
    database.exec('pragma query_only = false')
    try {
      database.prepare('vacuum into ?').run(target)
    } catch (error) {
      throw explainFileError(error, target)
    } finally {
      database.exec(`pragma query_only = ${this.options.readonly === true}`)
    }
  }

  /** SQLite sorts runs as large as its cache; small ones, on both threads, build an index in half the time. */
  tunedForSorting(work: () => void): void {
    const { database } = this.opened
    const cacheSize = database.pragma('cache_size', { simple: true })
    database.exec('pragma threads = 2; pragma cache_size = -2000')
    try {
      work()
    } finally {
      database.exec(`pragma threads = 0; pragma cache_size = ${cacheSize}`)
    }
  }

  /** Gives free pages back to the file system. */
  vacuum(): void {
    this.assertWritable()
    this.run(sql`vacuum`)
    this.row(sql`pragma wal_checkpoint(passive)`)
  }

  close(): void {
    this.statements.clear()
    this.guard(() => this.opened.close())
  }

  private execute<T>(
    query: Statement,
    parameters: readonly unknown[] | undefined,
    use: (statement: Database.Statement, bound: readonly unknown[]) => T,
  ): T {
    const compiled = compile(query)
    return this.guard(() => use(this.prepare(compiled.sql), parameters ?? this.bindable(compiled.parameters)))
  }

  private prepare(text: string): Database.Statement {
    let statement = this.statements.get(text)
    if (!statement) {
      statement = this.opened.database.prepare(text).safeIntegers()
      if (statement.reader) statement.raw()
      this.statements.set(text, statement)
    }
    return statement
  }

  private guard<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw explainFileError(error, this.path)
    }
  }
}
