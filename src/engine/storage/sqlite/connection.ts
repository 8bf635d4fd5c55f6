import type Database from 'better-sqlite3'
import { type Compilable, sql } from 'kysely'
import { defineFunctions } from '../functions.js'
import { type BoundSql, Prepared } from '../prepared.js'
import { compile, type SqlValue, type Statement } from '../sql.js'
import { explainFileError, newerFormat, readOnlyFile } from './file-errors.js'
import type { Format } from './format.js'
import { Handle } from './handle.js'
import { copyDatabase, waitingAtMost } from './open-database.js'
import { BRIEF_WAIT_MS, type ConnectionOptions } from './options.js'
import { CachedStatement, statementCache } from './statements.js'

const BEGIN = { read: 'begin', write: 'begin immediate' }
const USER_VERSION = compile(sql`pragma user_version`)

/** A builder's query, or one that `prepared` has declared with arguments. */
type Typed<Args extends unknown[], Row> = Prepared<Args, Row> | Compilable<Row>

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
  private readonly handle: Handle
  private bindable = (parameters: readonly unknown[]): readonly unknown[] => parameters
  /** How often the file has been opened. */
  private openings = 0
  private readDataVersion: Database.Statement | undefined
  private isSnapshot = false
  private readonly statements = statementCache()

  /** With `create`, a missing or empty file is given the format's schema. */
  constructor(path: string, format: Format, options: ConnectionOptions, create = false) {
    this.path = path
    this.options = options
    this.format = format
    const onOpen = (database: Database.Database): void => {
      this.statements.clear()
      this.readDataVersion = undefined
      this.bindable = defineFunctions(database)
      this.openings++
    }
    this.handle = this.explained(() => new Handle(path, format, options, create, onOpen))
  }

  all<Row, Args extends unknown[] = []>(query: Typed<Args, Row>, ...args: NoInfer<Args>): Row[] {
    const { sql: text, parameters } = bind(query, args)
    return this.explained(() => {
      const cached = this.prepare(text)
      return cached.statement.all(parameters).map((cells) => cached.toObject<Row>(cells as SqlValue[]))
    })
  }

  first<Row, Args extends unknown[] = []>(query: Typed<Args, Row>, ...args: NoInfer<Args>): Row | undefined {
    const { sql: text, parameters } = bind(query, args)
    return this.explained(() => {
      const cached = this.prepare(text)
      const cells = cached.statement.get(parameters) as SqlValue[] | undefined
      return cells && cached.toObject<Row>(cells)
    })
  }

  /** Runs an insert, update or delete that returns no rows. */
  execute<Args extends unknown[] = []>(query: Typed<Args, unknown>, ...args: NoInfer<Args>): void {
    const { sql: text, parameters } = bind(query, args)
    this.explained(() => this.prepare(text).statement.run(parameters))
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

  /** As `each`, for a statement with one column of numbers, which come without an array or a `bigint` each. */
  eachNumber(query: Statement, visit: (value: number) => void): void {
    const { sql: text, parameters } = compile(query)
    this.explained(() => {
      const statement = this.handle.database.prepare<unknown[], number>(text).pluck().safeIntegers(false)
      for (const value of statement.iterate(this.bindable(parameters))) visit(value)
    })
  }

  /** Runs a statement that returns no rows. */
  run(query: Statement, parameters?: readonly unknown[]): void {
    this.runTemplate(query, parameters, (statement, bound) => statement.run(...bound))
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
    if (this.handle.inTransaction) return work()
    return this.explained(() => {
      if (mode === 'write') return this.handle.write(() => this.runTransaction(mode, work))
      this.handle.beforeRead()
      return this.runTransaction(mode, work)
    })
  }

  /** Starts a read transaction that lasts until the connection closes. */
  beginSnapshot(): void {
    this.explained(() => this.control(BEGIN.read))
    // The transaction takes its view of the file at its first read.
    this.readFormat()
    this.handle.afterSnapshot()
    this.isSnapshot = true
  }

  /** A number that changes whenever another connection commits. */
  dataVersion(): number {
    const version = this.explained(() => {
      if (!this.handle.inTransaction) this.handle.beforeRead()
      this.readDataVersion ??= this.handle.database.prepare('pragma data_version').pluck()
      return this.readDataVersion.get() as number
    })
    // Each opening counts anew, in 32 bits.
    return this.openings * 2 ** 32 + (version >>> 0)
  }

  assertWritable(): void {
    if (this.options.readonly) throw readOnlyFile(this.path, 'the store was opened with [readonly]')
  }

  /** Writes a consistent, compact copy that needs no log. `target` must not exist. */
  copyTo(target: string): void {
    this.explained(() => this.handle.beforeRead())
    try {
      copyDatabase(this.handle.database, target, this.options)
    } catch (error) {
      throw explainFileError(error, target)
    }
  }

  /** Runs `work` with SQLite set up for building indexes. */
  tunedForSorting(work: () => void, cores: 'one' | 'all' = 'all'): void {
    const cacheSize = this.number(sql`pragma cache_size`)
    const mapped = this.number(sql`pragma mmap_size`)
    // SQLite sorts runs as large as its cache. Small ones stay in the processor's cache.
    // Threads save up to a third of the time if a core is idle, but make more work: each tie compares whole keys.
    const threads = cores === 'all' ? 2 : 0
    // Mapping the tables would gain little here, and would count their whole size as the process's memory.
    this.handle.database.exec(`pragma threads = ${threads}; pragma cache_size = -1000; pragma mmap_size = 0`)
    try {
      work()
    } finally {
      this.handle.database.exec(
        `pragma threads = 0; pragma cache_size = ${cacheSize}; pragma mmap_size = ${mapped}`,
      )
    }
  }

  /** Gives free pages back to the file system. */
  vacuum(): void {
    this.assertWritable()
    this.explained(() => this.handle.write(() => this.run(sql`vacuum`)))
  }

  /** Moves the log's pages into the file and cuts the log to nothing, unless a reader still needs it. */
  emptyLog(): void {
    const checkpoint = (): void => void this.row(sql`pragma wal_checkpoint(truncate)`)
    this.explained(() =>
      this.handle.write(() => waitingAtMost(this.handle.database, BRIEF_WAIT_MS, checkpoint)),
    )
  }

  close(): void {
    this.statements.clear()
    this.explained(() => this.handle.close())
  }

  private runTransaction<T>(mode: 'read' | 'write', work: () => T): T {
    this.control(BEGIN[mode])
    try {
      const result = work()
      this.control('commit')
      return result
    } catch (error) {
      // After some failures, a full disk among them, SQLite has rolled back already.
      if (this.handle.inTransaction) this.control('rollback')
      throw error
    }
  }

  /** Every search begins and commits, so these skip the layers that a template passes through. */
  private control(text: string): void {
    this.prepare(text).statement.run()
  }

  private runTemplate<T>(
    query: Statement,
    parameters: readonly unknown[] | undefined,
    use: (statement: Database.Statement, bound: readonly unknown[]) => T,
  ): T {
    const compiled = compile(query)
    return this.explained(() =>
      use(this.prepare(compiled.sql).statement, parameters ?? this.bindable(compiled.parameters)),
    )
  }

  private prepare(text: string): CachedStatement {
    if (this.isSnapshot) this.handle.duringSnapshot()
    const { database } = this.handle
    let cached = this.statements.get(text)
    if (!cached) {
      cached = new CachedStatement(database, text)
      this.statements.set(text, cached)
    }
    return cached
  }

  private explained<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw explainFileError(error, this.path)
    }
  }
}

function bind<Args extends unknown[]>(query: Typed<Args, unknown>, args: Args): BoundSql {
  return query instanceof Prepared ? query.bind(args) : query.compile()
}
