import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { SortliteError } from '../../common/errors.js'
import { IndexFile } from '../../engine/storage/index-file.js'
import { explainFileError } from '../../engine/storage/sqlite/file-errors.js'
import type { Folder } from '../../indices/folder.js'
import { failing, type Shard } from './shard.js'

/** A snapshot keeps its file open, and a process may have only 1,024 descriptors. */
const MAX_HELD = 100
/** Beyond `MAX_HELD`, an index up to this size is copied instead. */
const MAX_COPIED_BYTES = 32 * 1024 * 1024

let held = 0

/** Keeps indices as they are now, whatever is written or deleted later, until it is released. */
export class Pins {
  private readonly folder: Folder
  private readonly releases: (() => void)[] = []

  constructor(folder: Folder) {
    this.folder = folder
  }

  /** An index that cannot be pinned fails when it is read, like any other bad index of a search. */
  pin(shard: Shard): Shard {
    try {
      const file = this.folder.file(shard.name)
      const isCopied = held >= MAX_HELD && file.read((reader) => reader.sizeInBytes()) <= MAX_COPIED_BYTES
      return { ...shard, read: isCopied ? this.copy(file) : this.hold(file) }
    } catch (thrown) {
      const error = explainFileError(thrown, tmpdir())
      if (error instanceof SortliteError) return failing(shard, error)
      throw error
    }
  }

  release(): void {
    for (const release of this.releases.splice(0)) release()
  }

  private hold(file: IndexFile): Shard['read'] {
    const snapshot = file.snapshot()
    held++
    this.releases.push(() => {
      held--
      snapshot.close()
    })
    return (work) => work(snapshot.reader)
  }

  private copy(file: IndexFile): Shard['read'] {
    const directory = mkdtempSync(join(tmpdir(), 'sortlite-pin-'))
    this.releases.push(() => rmSync(directory, { recursive: true, force: true }))
    const path = join(directory, 'index')
    file.copyTo(path)
    return (work) => {
      const copy = IndexFile.open(path, { ...this.folder.options, readonly: true })
      try {
        return copy.read(work)
      } finally {
        copy.close()
      }
    }
  }
}
