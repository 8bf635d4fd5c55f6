// The steps of opening and closing a SQLite file. `Handle` decides when to take them.
import Database from 'better-sqlite3'
import { errorCode } from './file-errors.js'
import { type Format, migrate, versionOf } from './format.js'
import { bindingOf, type ConnectionOptions, LOCK_WAIT_MS } from './options.js'
import { LOG_SUFFIX, sizeOf } from './side-files.js'

const MAPPED_BYTES = 0x7fff0000
const KEPT_LOG_BYTES = 16 * 1024 * 1024

export interface OpenDatabase {
  readonly database: Database.Database
  /** Whether `upgrade` has nothing to do. */
  isUpgraded: boolean
}

/** Opens a file without writing to it. One that is not ours, or is newer, is refused. */
export function openDatabase(
  path: string,
  format: Format,
  options: ConnectionOptions,
  create: boolean,
): OpenDatabase {
  const database = new Database(path, {
    fileMustExist: !create,
    timeout: LOCK_WAIT_MS,
    ...bindingOf(options),
  })
  try {
    const isLatest = versionOf(database, format, create) === format.migrations.length
    if (!options.unmapped) database.exec(`pragma mmap_size = ${MAPPED_BYTES}`)
    // Unlike a read-only connection, one with `query_only` can remove the empty log that it has had to create.
    database.exec(options.readonly ? 'pragma query_only = true' : writerPragmas(options))
    return { database, isUpgraded: isLatest && database.pragma('journal_mode', { simple: true }) === 'wal' }
  } catch (error) {
    closeDatabase(database, options)
    throw error
  }
}

function writerPragmas({ durability = 'full' }: ConnectionOptions): string {
  // On macOS a plain `fsync` leaves the data in the drive's cache. Other systems ignore the last two.
  return `pragma journal_size_limit = ${KEPT_LOG_BYTES};
    pragma synchronous = ${durability};
    pragma fullfsync = ${durability === 'full'};
    pragma checkpoint_fullfsync = ${durability !== 'off'}`
}

/** Puts a file in WAL mode and in the latest format, as every write expects. */
export function upgrade(
  database: Database.Database,
  format: Format,
  mayBeEmpty: boolean,
  waitMs: number,
): void {
  waitingAtMost(database, waitMs, () => {
    useWal(database, waitMs)
    migrate(database, format, mayBeEmpty)
  })
}

export function waitingAtMost(database: Database.Database, waitMs: number, work: () => void): void {
  database.exec(`pragma busy_timeout = ${waitMs}`)
  try {
    work()
  } finally {
    database.exec(`pragma busy_timeout = ${LOCK_WAIT_MS}`)
  }
}

// SQLite does not wait for the lock when two processes change the journal mode together.
function useWal(database: Database.Database, waitMs: number): void {
  const deadline = process.uptime() + waitMs / 1000
  for (;;) {
    try {
      database.exec('pragma journal_mode = wal')
      return
    } catch (error) {
      if (!errorCode(error).startsWith('SQLITE_BUSY') || process.uptime() > deadline) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + Math.random() * 10)
    }
  }
}

/** Writes a consistent, compact copy that needs no log. `target` must not exist. */
export function copyDatabase(database: Database.Database, target: string, options: ConnectionOptions): void {
  // `query_only` forbids writing even another file.
  database.exec('pragma query_only = false')
  try {
    database.prepare('vacuum into ?').run(target)
  } finally {
    database.exec(`pragma query_only = ${options.readonly === true}`)
  }
  // The copy is not in WAL mode, so its readers would keep its writers out.
  const copy = new Database(target, bindingOf(options))
  try {
    copy.exec(`${writerPragmas(options)}; pragma journal_mode = wal`)
  } finally {
    copy.close()
  }
}

/** A `readonly` store leaves a log that holds writes as it is, so that it changes no byte of the file. */
export function closeDatabase(database: Database.Database, options: ConnectionOptions): void {
  if (options.readonly && sizeOf(database.name + LOG_SUFFIX) > 0) closeLeavingLog(database, options)
  else database.close()
}

/**
 * The last connection to close copies the log into the file and deletes it, unless it is read-only.
 * better-sqlite3 has no switch against that, so a read-only connection is opened to be the last.
 */
export function closeLeavingLog(database: Database.Database, options: ConnectionOptions): void {
  let last: Database.Database | undefined
  try {
    last = new Database(database.name, { readonly: true, timeout: 0, ...bindingOf(options) })
    last.exec('pragma schema_version')
  } catch {
    // The read is only there to take a lock, which SQLite keeps even if the read then fails.
  }
  database.close()
  last?.close()
}
