// A large load builds its indexes last. Meanwhile it holds a lock on a file beside the index, so that others
// can tell a running load from a killed one. A process id could not: in a container it is always 1.
import { existsSync, rmSync } from 'node:fs'
import { isLocked, type Lock, takeLock } from './lock-file.js'
import type { ConnectionOptions } from './options.js'
import { LOAD_SUFFIX } from './side-files.js'

/** What a load writes into `state.loader`. */
export const LOADING = 'loading'

export function takeLoadLock(path: string, options: ConnectionOptions): Lock {
  return takeLock(path + LOAD_SUFFIX, 'shared', options)
}

export function isLoadRunning(path: string, options: ConnectionOptions): boolean {
  return existsSync(path + LOAD_SUFFIX) && isLocked(path + LOAD_SUFFIX, options)
}

export function removeUnusedLoadLock(path: string, options: ConnectionOptions): void {
  if (!isLoadRunning(path, options)) rmSync(path + LOAD_SUFFIX, { force: true })
}
