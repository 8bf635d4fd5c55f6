// The files that can lie beside a database. Each has the database's name and a suffix.
import { statSync } from 'node:fs'

/** SQLite's write-ahead log, which holds the latest commits. */
export const LOG_SUFFIX = '-wal'
/** SQLite's index of that log, which all processes map into memory. */
export const LOG_INDEX_SUFFIX = '-shm'
/** The lock of a running load: see `locks/load-lock.ts`. */
export const LOAD_SUFFIX = '-load'
/** The lock of a writer that has lost SQLite's own: see `locks/lock-guard.ts`. */
export const GATE_SUFFIX = '-gate'

export const SIDE_SUFFIXES = [LOG_SUFFIX, LOG_INDEX_SUFFIX, '-journal', LOAD_SUFFIX, GATE_SUFFIX]

/** 0 if there is no such file. */
export function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0
}

/** A file's device and inode, or `undefined` if there is no such file. */
export function identityOf(path: string): string | undefined {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false })
  return found && `${found.dev} ${found.ino}`
}

/** A text that changes whenever a database or its log is written, replaced or removed. It opens neither. */
export function fingerprint(path: string): string {
  const [file, log] = [path, path + LOG_SUFFIX].map((each) => {
    const found = statSync(each, { bigint: true, throwIfNoEntry: false })
    return found && `${found.ino} ${found.size} ${found.mtimeNs}`
  })
  return `${file}, ${log}, ${sizeOf(path + LOG_INDEX_SUFFIX)}`
}
