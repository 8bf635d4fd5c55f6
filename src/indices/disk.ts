import { closeSync, fsyncSync, openSync, rmSync } from 'node:fs'
import { explainFileError } from '../engine/storage/sqlite/file-errors.js'
import type { ConnectionOptions } from '../engine/storage/sqlite/options.js'
import { SIDE_SUFFIXES } from '../engine/storage/sqlite/side-files.js'

/** Runs `work`, and turns a failure of the file system into a `SortliteError` about `path`. */
export function onDisk<T>(path: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw explainFileError(error, path)
  }
}

/** Removes a SQLite file and the files beside it, where they exist. */
export function removeDatabase(path: string): void {
  for (const suffix of ['', ...SIDE_SUFFIXES]) rmSync(path + suffix, { force: true })
}

/** Makes the creation and removal of files survive a power cut. */
export function syncFolder(path: string, { durability }: ConnectionOptions): void {
  // Windows cannot open a folder, and needs no such call.
  if (durability === 'off' || process.platform === 'win32') return
  onDisk(path, () => {
    const descriptor = openSync(path, 'r')
    try {
      fsyncSync(descriptor)
    } finally {
      closeSync(descriptor)
    }
  })
}
