// Even to read a file in WAL mode, SQLite needs the log and its index beside it. They are there while a writer
// has the file open. Otherwise a reader that may not write to the folder cannot create them, and reads a copy.
import { chmodSync, constants, copyFileSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { errorCode } from './file-errors.js'
import { fingerprint, LOG_SUFFIX } from './side-files.js'

/** A database and its log, copied into a temporary folder. */
export class PrivateCopy {
  readonly path: string
  private readonly original: string
  private readonly folder = mkdtempSync(join(tmpdir(), 'sortlite-'))
  private readonly copiedAt: string

  /** The copy is sound only if it `isCurrent` right afterwards. */
  constructor(original: string) {
    this.original = original
    this.path = join(this.folder, 'copy.sqlite')
    this.copiedAt = fingerprint(original)
    try {
      for (const suffix of ['', LOG_SUFFIX]) copyIfPresent(original + suffix, this.path + suffix)
    } catch (error) {
      this.remove()
      throw error
    }
  }

  /** Whether nobody has written to the original since the copy was begun. */
  isCurrent(): boolean {
    return fingerprint(this.original) === this.copiedAt
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true })
  }
}

function copyIfPresent(from: string, to: string): void {
  try {
    copyFileSync(from, to, constants.COPYFILE_FICLONE)
    chmodSync(to, 0o600)
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error
  }
}
