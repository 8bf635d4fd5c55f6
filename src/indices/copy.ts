import { chmodSync, constants, copyFileSync, existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { illegalArgument } from '../common/errors.js'
import { LOG_SUFFIX } from '../engine/storage/sqlite/side-files.js'
import { CATALOG_FILE } from './catalog.js'
import { onDisk, removeDatabase, syncFolder } from './disk.js'
import { isIndexFile } from './file-names.js'
import type { Folder } from './folder.js'

/** Copies each file as of one transaction, while the set of indices and the catalog stand still. */
export function snapshotFolder(folder: Folder, target: string): void {
  const isOurs = (file: string): boolean => file === CATALOG_FILE || isIndexFile(file)
  if (onDisk(target, () => readdirSync(target)).some(isOurs)) {
    throw illegalArgument(`[${target}] holds a store already; remove it, or choose another folder`)
  }
  const written = [join(target, CATALOG_FILE)]
  const copy = (): void => {
    folder.catalog.copyTo(join(target, CATALOG_FILE))
    for (const [index, [file = '']] of folder.directory.list()) {
      written.push(join(target, file))
      folder.file(index).copyTo(join(target, file))
    }
  }
  try {
    if (folder.options.readonly) copy()
    else folder.exclusively(copy)
    syncFolder(target, folder.options)
  } catch (error) {
    onDisk(target, () => written.forEach(removeDatabase))
    throw error
  }
}

/** Copies a store byte for byte, which is the fastest, unless a log shows that a file is in use. */
export function cloneFolder(folder: Folder, target: string): void {
  const { directory, catalog } = folder
  const files = [...directory.list().values(), existsSync(catalog.path) ? [CATALOG_FILE] : []].flat()
  if (files.some((file) => existsSync(directory.pathOf(file + LOG_SUFFIX)))) {
    snapshotFolder(folder, target)
    return
  }
  for (const file of files) {
    const copy = join(target, file)
    onDisk(directory.pathOf(file), () => {
      copyFileSync(directory.pathOf(file), copy, constants.COPYFILE_FICLONE)
      // The copy of a read-only file is read-only too.
      chmodSync(copy, 0o600)
    })
  }
}
