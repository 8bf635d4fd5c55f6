import { join } from 'node:path'
import Database from 'better-sqlite3'
import { type ConnectionOptions, LOCK_WAIT_MS } from '../engine/storage/open-database.js'
import { onDisk } from './disk.js'

/** Always empty. It is SQLite's lock on it that counts, which the system lifts when a process dies. */
const LOCK_FILE = '.lock'

/** Runs `work` while no other process or thread is inside `withLock` on the same folder. */
export function withLock<T>(folder: string, options: ConnectionOptions, work: () => T): T {
  const path = join(folder, LOCK_FILE)
  const nativeBinding = options.nativeBinding as string | undefined
  const database = onDisk(path, () => new Database(path, { timeout: LOCK_WAIT_MS, nativeBinding }))
  try {
    onDisk(path, () => database.exec('pragma journal_mode = memory; begin immediate'))
    return work()
  } finally {
    database.close()
  }
}
