// A large load builds its indexes last. Meanwhile it holds a lock on a file beside the index, so that others
// can tell a running load from a killed one. A process id could not: in a container it is always 1.
import { existsSync, rmSync } from 'node:fs'
import type { ConnectionOptions } from '../sqlite/options.js'
import { LOAD_SUFFIX } from '../sqlite/side-files.js'
import { isLocked, type Lock, takeLock } from './lock-file.js'

export class LoadLock {
  private readonly path: string
  private readonly options: ConnectionOptions
  private held: Lock | undefined

  constructor(indexPath: string, options: ConnectionOptions) {
    this.path = indexPath + LOAD_SUFFIX
    this.options = options
  }

  /** Several loads can hold it at once. */
  take(): void {
    this.held ??= takeLock(this.path, 'shared', this.options)
  }

  isHeldByAnyone(): boolean {
    return existsSync(this.path) && isLocked(this.path, this.options)
  }

  release(): void {
    if (!this.held) return
    this.held.release()
    this.held = undefined
    if (!this.isHeldByAnyone()) rmSync(this.path, { force: true })
  }
}
