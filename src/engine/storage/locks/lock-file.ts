// A lock file stays empty. What counts is SQLite's lock on it, which the system lifts when a process dies.
import Database from 'better-sqlite3'
import { errorCode, explainFileError } from '../sqlite/file-errors.js'
import { bindingOf, type ConnectionOptions, LOCK_WAIT_MS } from '../sqlite/options.js'

/** Any number of holders can share a lock. An exclusive one keeps out all others, of this process too. */
type LockMode = 'shared' | 'exclusive'

export interface Lock {
  release(): void
}

const TAKE: Record<LockMode, string> = {
  shared: 'begin; select * from sqlite_schema',
  exclusive: 'pragma journal_mode = memory; begin exclusive',
}

/** Waits for a lock, and creates its file if need be. */
export function takeLock(path: string, mode: LockMode, options: ConnectionOptions): Lock {
  try {
    return lock(path, mode, options, LOCK_WAIT_MS)
  } catch (error) {
    throw explainFileError(error, path)
  }
}

/** Whether anyone holds a lock on the file at this moment. */
export function isLocked(path: string, options: ConnectionOptions): boolean {
  try {
    lock(path, 'exclusive', options, 0).release()
    return false
  } catch (error) {
    if (errorCode(error).startsWith('SQLITE_BUSY')) return true
    throw explainFileError(error, path)
  }
}

export function whileHolding<T>(held: Lock, work: () => T): T {
  try {
    return work()
  } finally {
    held.release()
  }
}

function lock(path: string, mode: LockMode, options: ConnectionOptions, timeout: number): Lock {
  const database = new Database(path, { timeout, ...bindingOf(options) })
  try {
    database.exec(TAKE[mode])
    return { release: () => void database.close() }
  } catch (error) {
    database.close()
    throw error
  }
}
