import type Database from 'better-sqlite3'
import { type Compilable, sql } from 'kysely'
import { LRUCache } from 'lru-cache'
import { toInt } from '../../common/values.js'
import { explainFileError, newerFormat, readOnlyFile } from './file-errors.js'
import { defineFunctions } from './functions.js'
import { type ConnectionOptions, type Format, type OpenedDatabase, openDatabase } from './open-database.js'
import { type Bound, Prepared } from './prepared.js'
import { compile, type SqlValue, type Statement } from './sql.js'

const BEGIN = { read: compile(sql`begin`), write: compile(sql`begin immediate`) }
const USER_VERSION = compile(sql`pragma user_version`)
const COMMIT = compile(sql`commit`)
const ROLLBACK = compile(sql`rollback`)

/** A builder's query, or one that `prepared` has declared with arguments. */
type Typed<Args extends unknown[], Row> = Prepared<Args, Row> | Compilable<Row>

interface CachedStatement {
  readonly statement: Database.Statement
  /** The names of its result columns, once a typed query has needed them. */
  names?: readonly string[]
}

/**
 * One SQLite file, which runs Kysely's queries synchronously and fails only with a `SortliteError`.
 *
 * `all`, `first` and `execute` take the builder's queries on the fixed tables. Their rows are objects, in
 * which an integer is a `number` wherever that is exact. `rows`, `row`, `each` and `run` take templates, for
 * SQL that names generated columns. Their rows are arrays, in which every integer is a `bigint`.
 */
export class Connection {
  readonly path: string
  readonly options: ConnectionOptions
  private readonly format: Format
  private readonly opened: OpenedDatabase
  private readonly bindable: (parameters: readonly unknown[]) => unknown[]
  private readonly statements = new LRUCache<string, CachedStatement>({
    max: 200,
    maxSize: 500_000,
    sizeCalculation: (_, text) => text.length,
  })

  /** With `create`, a missing or empty file is given the format's schema. */
  constructor(path: string, format: Format, options: ConnectionOptions, create = false) {
    this.path = path
    this.options = options
    this.format = format
    this.opened = this.guard(() => openDatabase(path, format, options, create))
    this.bindable = defineFunctions(this.opened.database)
  }

  all<Row, Args extends unknown[] = []>(query: Typed<Args, Row>, ...args: NoInfer<Args>): Row[] {
    const { sql: text, parameters } = bind(query, args)
    return this.guard(() => {
      const cached = this.prepare(text)
      return cached.statement.all(parameters).map((cells) => toRow<Row>(cached, cells as SqlValue[]))
    })
  }

  first<Row, Args extends unknown[] = []>(query: Typed<Args, Row>, ...args: NoInfer<Args>): Row | undefined {
    const { sql: text, parameters } = bind(query, args)
    return this.guard(() => {
      const cached = this.prepare(text)
      const cells = cached.statement.get(parameters) as SqlValue[] | undefined
      return cells && toRow<Row>(cached, cells)
    })
  }

  /** Runs an insert, update or delete that returns no rows. */
  execute<Args extends unknown[] = []>(query: Typed<Args, unknown>, ...args: NoInfer<Args>): void {
    const { sql: text, parameters } = bind(query, args)
    this.guard(() => this.prepare(text).statement.run(parameters))
  }

  /** Every row, as an array of cells. A template with `?` in it takes `parameters`. */
  rows<Row extends SqlValue[] = SqlValue[]>(query: Statement, parameters?: readonly unknown[]): Row[] {
    return this.runTemplate(query, parameters, (statement, bound) => statement.all(bound) as Row[])
  }

  /** The first row. */
  row<Row extends SqlValue[] = SqlValue[]>(
    query: Statement,
    parameters?: readonly unknown[],
  ): Row | undefined {
    return this.runTemplate(query, parameters, (statement, bound) => statement.get(bound) as Row | undefined)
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
    this.runTemplate(query, undefined, (statement, bound) => {
      for (const row of statement.iterate(bound)) visit(row as SqlValue[])
    })
  }

  /** Runs a statement that returns no rows. */
  run(query: Statement, parameters?: readonly unknown[]): void {
    this.runTemplate(query, parameters, (statement, bound) => statement.run(bound))
  }

  /** The file's format as of now: another process may have upgraded it. One that is too new is refused. */
  readFormat(): number {
    const found = this.number(USER_VERSION)
    const latest = this.format.migrations.length
    if (found > latest) throw newerFormat(this.path, found, latest)
    return found
  }

  /** What SQLite finds wrong with the file's pages; nothing if they are sound. */
  checkIntegrity(): string[] {
    return this.rows(sql`pragma integrity_check`).flatMap(([line]) => (line === 'ok' ? [] : String(line)))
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

  private runTemplate<T>(
    query: Statement,
    parameters: readonly unknown[] | undefined,
    use: (statement: Database.Statement, bound: readonly unknown[]) => T,
  ): T {
    const compiled = compile(query)
    return this.guard(() =>
      use(this.prepare(compiled.sql).statement, parameters ?? this.bindable(compiled.parameters)),
    )
  }

  private prepare(text: string): CachedStatement {
    let cached = this.statements.get(text)
    if (!cached) {
      const statement = this.opened.database.prepare(text).safeIntegers()
      if (statement.reader) statement.raw()
      cached = { statement }
      this.statements.set(text, cached)
    }
    return cached
  }

  private guard<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw explainFileError(error, this.path)
    }
  }
}

function bind<Args extends unknown[]>(query: Typed<Args, unknown>, args: Args): Bound {
  return query instanceof Prepared ? query.bind(args) : query.compile()
}

// better-sqlite3 can make objects itself, but they are slower both to make and to read.
function toRow<Row>(cached: CachedStatement, cells: readonly SqlValue[]): Row {
  cached.names ??= cached.statement.columns().map(({ name }) => name)
  const row: Record<string, unknown> = {}
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at]
    row[cached.names[at] as string] = typeof cell === 'bigint' ? toInt(cell) : cell
  }
  return row as Row
}
