import { copyFileSync, existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { corruptFile, errorCode, newerFormat } from './file-errors.js'
import { compile, type Statement } from './sql.js'

/** A kind of sortlite file. */
export interface Format {
  /** What an error calls it: `index` or `catalog`. */
  readonly name: string
  readonly applicationId: number
  /** The statements of each migration, in order. */
  readonly migrations: readonly (readonly Statement[])[]
}

/** What a power cut can lose: nothing, the last writes, or anything. A killed process loses nothing. */
export type Durability = 'full' | 'normal' | 'off'

export interface ConnectionOptions {
  readonly readonly?: boolean
  /** Default: `full`. */
  readonly durability?: Durability
  /** better-sqlite3's option of that name. */
  readonly nativeBinding?: string | object
}

export interface OpenedDatabase {
  readonly database: Database.Database
  close(): void
}

export const LOCK_WAIT_MS = 60_000
const MAPPED_BYTES = 0x7fff0000
const KEPT_WAL_BYTES = 16 * 1024 * 1024

/** Opens a file and migrates it. A file that is not ours, or is newer, is refused before any write. */
export function openDatabase(
  path: string,
  format: Format,
  options: ConnectionOptions,
  create: boolean,
): OpenedDatabase {
  try {
    const database = connect(path, format, options, create)
    return { database, close: () => database.close() }
  } catch (error) {
    const unwritable = /^SQLITE_(READONLY|CANTOPEN)/.test(errorCode(error))
    if (options.readonly && unwritable && existsSync(path)) return openCopy(path, format, options)
    throw error
  }
}

// Even to read a WAL file, SQLite must create two more beside it, and a read-only folder forbids that.
function openCopy(path: string, format: Format, options: ConnectionOptions): OpenedDatabase {
  const folder = mkdtempSync(join(tmpdir(), 'sortlite-'))
  const remove = (): void => rmSync(folder, { recursive: true, force: true })
  try {
    const copy = join(folder, 'copy.sqlite')
    for (const suffix of ['', '-wal'])
      if (existsSync(path + suffix)) copyFileSync(path + suffix, copy + suffix)
    const database = connect(copy, format, options, false)
    return {
      database,
      close() {
        database.close()
        remove()
      },
    }
  } catch (error) {
    remove()
    throw error
  }
}

function connect(
  path: string,
  format: Format,
  options: ConnectionOptions,
  create: boolean,
): Database.Database {
  const database = new Database(path, {
    fileMustExist: !create,
    timeout: LOCK_WAIT_MS,
    nativeBinding: options.nativeBinding as string | undefined,
  })
  try {
    const outdated = versionOf(database, format, create) < format.migrations.length
    database.exec(`pragma mmap_size = ${MAPPED_BYTES}`)
    if (options.readonly) {
      // Unlike a read-only connection, this one removes the WAL files when it closes.
      database.exec('pragma query_only = true')
      return database
    }
    database.exec(`pragma synchronous = ${options.durability ?? 'full'}`)
    database.exec(`pragma journal_size_limit = ${KEPT_WAL_BYTES}`)
    useWal(database)
    if (outdated) database.transaction(() => migrate(database, format, create)).immediate()
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

function versionOf(database: Database.Database, format: Format, mayBeEmpty: boolean): number {
  const [id, version, tables] = database
    .prepare(`select *, exists (select 1 from sqlite_schema) from pragma_application_id, pragma_user_version`)
    .raw()
    .get() as [number, number, number]
  if (id === 0 && tables === 0) {
    if (mayBeEmpty) return 0
    throw corruptFile(database.name, 'is empty or truncated')
  }
  if (id !== format.applicationId) throw corruptFile(database.name, `is not a sortlite ${format.name} file`)
  if (version > format.migrations.length) throw newerFormat(database.name, version, format.migrations.length)
  return version
}

function migrate(database: Database.Database, format: Format, mayBeEmpty: boolean): void {
  // Read again under the lock: another process may have got here first.
  const pending = format.migrations.slice(versionOf(database, format, mayBeEmpty))
  for (const statement of pending.flat()) {
    const { sql, parameters } = compile(statement)
    database.prepare(sql).run(parameters)
  }
  database.exec(`pragma application_id = ${format.applicationId}`)
  database.exec(`pragma user_version = ${format.migrations.length}`)
}

// SQLite does not wait for the lock when two processes change the journal mode together.
function useWal(database: Database.Database): void {
  const deadline = performance.now() + LOCK_WAIT_MS
  for (;;) {
    try {
      database.exec('pragma journal_mode = wal')
      return
    } catch (error) {
      if (!errorCode(error).startsWith('SQLITE_BUSY') || performance.now() > deadline) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + Math.random() * 10)
    }
  }
}
