import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { sep } from 'node:path'
import { illegalArgument } from '../common/errors.js'
import { LOG_SUFFIX, SIDE_SUFFIXES, sizeOf } from '../engine/storage/sqlite/side-files.js'
import { onDisk, removeDatabase } from './disk.js'
import { indexNameOf, isIndexFile } from './file-names.js'
import { isLeased, outwaitLeases, startLease } from './lease.js'

/** Beside an index file, says that the index is deleted, although the file may have to wait for its readers. */
const DELETED_MARK = '.deleted'

/**
 * Which index files a folder holds, at this very moment and whatever other processes do.
 *
 * A file name is never used twice, so a file that was found once needs only a look at whether it is still
 * there. The folder is listed again when it is not, and whenever a caller wants every name.
 */
export class Directory {
  readonly path: string
  private readonly readName: (file: string) => string
  private filesByIndex: ReadonlyMap<string, readonly string[]> | undefined
  private indexByFile = new Map<string, string>()
  private readonly removed: string[] = []
  /** For each file that was lately found live, until when it is trusted to have no mark. */
  private readonly leases = new Map<string, number>()

  /** `readName` asks a file for the name of its index, where the file's own name does not say. */
  constructor(path: string, readName: (file: string) => string) {
    this.path = path
    this.readName = readName
  }

  pathOf(file: string): string {
    return this.path + sep + file
  }

  /** The files that the last listing gave for an index, if they are all still there. It does not list again. */
  cachedFilesOf(index: string): readonly string[] | undefined {
    const files = (this.filesByIndex ?? this.list()).get(index)
    return files?.every((file) => this.isLive(file)) ? files : undefined
  }

  /** None if there is no such index, and more than one only if somebody copied a namesake in. */
  filesOf(index: string): readonly string[] {
    return this.cachedFilesOf(index) ?? this.list().get(index) ?? []
  }

  isLive(file: string): boolean {
    const path = this.pathOf(file)
    // Anyone may remove a file, but only sortlite marks one.
    if (isLeased(this.leases.get(file))) return existsSync(path)
    const lease = startLease()
    const isLive = !existsSync(path + DELETED_MARK) && existsSync(path)
    if (isLive) this.leases.set(file, lease)
    return isLive
  }

  /** The only file of an index, if that was found live a moment ago. It looks at nothing. */
  leasedFileOf(index: string): string | undefined {
    const files = this.filesByIndex?.get(index)
    return files?.length === 1 && isLeased(this.leases.get(files[0] as string)) ? files[0] : undefined
  }

  /** The files that were listed once and have disappeared since the last call. */
  takeRemoved(): readonly string[] {
    return this.removed.length > 0 ? this.removed.splice(0) : this.removed
  }

  list(): ReadonlyMap<string, readonly string[]> {
    this.leases.clear()
    const entries = this.entries()
    const filesByIndex = new Map<string, string[]>()
    const indexByFile = new Map<string, string>()
    for (const file of entries) {
      const index = entries.has(file + DELETED_MARK)
        ? undefined
        : (this.indexByFile.get(file) ?? this.identify(file))
      if (index === undefined) continue
      indexByFile.set(file, index)
      filesByIndex.set(index, [...(filesByIndex.get(index) ?? []), file])
    }
    for (const file of this.indexByFile.keys()) if (!indexByFile.has(file)) this.removed.push(file)
    this.filesByIndex = filesByIndex
    this.indexByFile = indexByFile
    return filesByIndex
  }

  /** From here on the file is not an index. A new file is marked too, until it is complete. */
  markDeleted(file: string): void {
    onDisk(this.path, () => writeFileSync(this.pathOf(file + DELETED_MARK), ''))
    if (existsSync(this.pathOf(file))) outwaitLeases()
  }

  unmarkDeleted(file: string): void {
    onDisk(this.path, () => rmSync(this.pathOf(file + DELETED_MARK)))
  }

  /** Deletes one file and brings another to life in a single step. */
  moveMark(from: string, to: string): void {
    onDisk(this.path, () => renameSync(this.pathOf(from + DELETED_MARK), this.pathOf(to + DELETED_MARK)))
    outwaitLeases()
  }

  /** Renames a file whose log is empty. A log is found by its name, so its writes would be left behind. */
  move(from: string, to: string): void {
    if (sizeOf(this.pathOf(from + LOG_SUFFIX)) > 0)
      throw illegalArgument(
        `cannot rename [${this.pathOf(from)}] while a point in time or another process reads it`,
      )
    onDisk(this.path, () => renameSync(this.pathOf(from), this.pathOf(to)))
  }

  /** Removes the files that are marked as deleted, also by a killed process. Call it only under the folder's lock. */
  removeDeleted(): void {
    const entries = this.entries()
    for (const entry of entries) {
      const suffix = [DELETED_MARK, ...SIDE_SUFFIXES].find((each) => entry.endsWith(each))
      const file = suffix && entry.slice(0, -suffix.length)
      if (!file || !isIndexFile(file)) continue
      if (suffix === DELETED_MARK || !entries.has(file)) this.remove(file)
    }
  }

  private identify(file: string): string | undefined {
    // A listing is not atomic: it can catch a file in the making and miss its mark.
    return isIndexFile(file) && this.isLive(file) ? (indexNameOf(file) ?? this.readName(file)) : undefined
  }

  private remove(file: string): void {
    try {
      removeDatabase(this.pathOf(file))
      rmSync(this.pathOf(file + DELETED_MARK), { force: true })
    } catch {
      // Windows keeps a file that another process has open. The mark stays, so a later call tries again.
    }
  }

  private entries(): Set<string> {
    return new Set(onDisk(this.path, () => readdirSync(this.path)))
  }
}
