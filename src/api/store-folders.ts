// The folders that stores live in.
import { mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { illegalArgument, SortliteError } from '../common/errors.js'
import { onDisk } from '../indices/disk.js'

/** The absolute path of a folder that exists. */
export function findFolder(dir: string): string {
  const path = absolute(dir)
  if (isFolder(path)) return path
  throw new SortliteError('resource_not_found_exception', `there is no store at [${path}]`, { status: 404 })
}

/** The absolute path of a folder, which is created if need be. */
export function makeFolder(dir: string): string {
  const path = absolute(dir)
  if (!isFolder(path)) onDisk(path, () => mkdirSync(path, { recursive: true }))
  return path
}

export function absolute(dir: unknown): string {
  if (typeof dir === 'string' && dir !== '' && !dir.includes('\0')) return resolve(dir)
  throw illegalArgument('the folder of a store must be given as a path, before any options')
}

function isFolder(path: string): boolean {
  const found = onDisk(path, () => statSync(path, { throwIfNoEntry: false }))
  if (found && !found.isDirectory()) throw illegalArgument(`[${path}] is a file, but a store is a folder`)
  return found !== undefined
}

export function makeTemporaryFolder(): string {
  return onDisk(tmpdir(), () => mkdtempSync(join(resolve(tmpdir()), 'sortlite-')))
}

export function removeTemporaryFolder(path: string): void {
  onDisk(path, () => rmSync(path, { recursive: true, force: true }))
}
