import { LRUCache } from 'lru-cache'
import { indexNotFound, SortliteError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import { IndexFile, type UpgradeListener } from '../engine/storage/index-file.js'
import { takeLock, whileHolding } from '../engine/storage/locks/lock-file.js'
import { readOnlyFile } from '../engine/storage/sqlite/file-errors.js'
import type { ConnectionOptions } from '../engine/storage/sqlite/options.js'
import type { Mapping } from '../schema/mapping/mapping.js'
import { type AliasDefinitions, Aliases } from './aliases.js'
import { Catalog } from './catalog.js'
import { CLUSTER_DEFAULTS, type ClusterSetting } from './cluster-settings.js'
import { Directory } from './directory.js'
import { syncFolder } from './disk.js'
import { indexFileName } from './file-names.js'
import { type Namespace, type ResolvedIndex, type ResolveOptions, resolveIndices } from './resolve.js'

interface FolderOptions extends ConnectionOptions {
  /** The default of `indices.id_field_data.enabled`. */
  readonly idFieldData?: boolean
  /** The default of `search.default_search_timeout`. */
  readonly searchTimeout?: string
}

/** The lock on it orders the creation and deletion of indices, and changes to the catalog. */
const LOCK_FILE = '.lock'

/** An open file takes three descriptors, and a process often has 1,024 for everything. */
const MAX_OPEN_FILES = 128

/** The indices of one store and what they share. Other processes may change the folder at any time. */
export class Folder implements Namespace {
  readonly options: FolderOptions
  readonly directory: Directory
  readonly catalog: Catalog
  readonly aliases: Aliases
  /** Cluster settings that last until this folder is closed. */
  readonly transientSettings = new Map<string, Json>()
  onUpgrade: UpgradeListener | undefined
  closed = false
  private holdsLock = false
  private readonly openFiles = new LRUCache<string, IndexFile>({
    max: MAX_OPEN_FILES,
    dispose: (file) => file.close(),
  })

  /** `path` is absolute, and exists. */
  constructor(path: string, options: FolderOptions) {
    this.options = options
    this.directory = new Directory(
      path,
      (file) => attempt(() => this.open(file).read(({ name }) => name)) ?? file,
    )
    this.catalog = new Catalog(path, options)
    this.aliases = new Aliases(this.catalog, this.directory)
  }

  /** The indices that a list of names, aliases, wildcards and exclusions stands for, by ascending name. */
  resolve(expression: string | readonly string[] | undefined, options: ResolveOptions = {}): ResolvedIndex[] {
    // Most searches name one index, and should pay for no more than a look at its file.
    const name = typeof expression === 'object' && expression.length === 1 ? expression[0] : expression
    if (typeof name === 'string' && !options.expandWildcards && this.directory.cachedFilesOf(name))
      return [{ name }]
    return resolveIndices(this, expression, options)
  }

  /** The file of an index, not of an alias. Use it at once: opening many others closes it. */
  file(name: string): IndexFile {
    const [file, namesake] = this.directory.filesOf(name)
    if (file === undefined) throw indexNotFound(name)
    if (namesake !== undefined) {
      const reason = `both [${file}] and [${namesake}] hold the index [${name}]; move one out of [${this.directory.path}]`
      throw new SortliteError('illegal_state_exception', reason, { status: 500 })
    }
    try {
      return this.open(file)
    } catch (error) {
      throw this.directory.isLive(file) ? error : indexNotFound(name)
    }
  }

  /** The same for a name that `resolve` has just given, which spares a second look at the file. */
  resolvedFile(name: string): IndexFile {
    const file = this.directory.leasedFileOf(name)
    return (file === undefined ? undefined : this.openFiles.get(file)) ?? this.file(name)
  }

  mapping(name: string): Mapping {
    return this.file(name).read((reader) => reader.mapping)
  }

  find(name: string): ReturnType<Namespace['find']> {
    if (this.directory.cachedFilesOf(name)) return 'index'
    return this.aliases.members(name) ?? (this.directory.list().has(name) ? 'index' : undefined)
  }

  indexNames(): string[] {
    return [...this.directory.list().keys()]
  }

  /** A file that cannot be read counts as visible, so that a search reports it. */
  isHidden(name: string): boolean {
    return attempt(() => this.mapping(name).settings.hidden) ?? false
  }

  storedScript(id: string): string | undefined {
    return this.catalog.entries('script').get(id)?.source
  }

  setting(name: ClusterSetting): string {
    const value = this.transientSettings.get(name) ?? this.catalog.entries('setting').get(name)
    return String(value ?? this.optionFor(name) ?? CLUSTER_DEFAULTS[name])
  }

  get idFieldData(): boolean {
    return this.setting('indices.id_field_data.enabled') === 'true'
  }

  /** Runs `work` while no other process can create or delete an index, or change the catalog. */
  exclusively<T>(work: () => T): T {
    if (this.holdsLock) return work()
    this.assertWritable()
    this.holdsLock = true
    try {
      const lock = takeLock(this.directory.pathOf(LOCK_FILE), 'exclusive', this.options)
      this.catalog.endLease()
      return whileHolding(lock, work)
    } finally {
      this.holdsLock = false
    }
  }

  assertWritable(): void {
    if (this.options.readonly) throw readOnlyFile(this.directory.path, 'the store was opened with [readonly]')
  }

  /** The caller has found the name free, within the same `exclusively`. The index and its aliases appear together. */
  create(name: string, mapping: Mapping, aliases: AliasDefinitions): void {
    const uuid = Buffer.from(crypto.getRandomValues(new Uint8Array(16))).toString('base64url')
    const file = indexFileName(name, uuid)
    this.directory.markDeleted(file)
    try {
      this.openFiles.set(
        file,
        IndexFile.create(this.directory.pathOf(file), { name, uuid, mapping }, this.options),
      )
      this.aliases.store([{ index: name, file, aliases }])
      this.directory.unmarkDeleted(file)
    } catch (error) {
      this.openFiles.delete(file)
      throw error
    } finally {
      this.finishChange()
    }
  }

  /**
   * Makes the index `draft` the index `name`, in place of any that has that name, whose aliases it takes over.
   * A kill leaves `name` as either the old index or the new one. Call it within `exclusively`.
   */
  replace(name: string, draft: string): void {
    const { directory } = this
    const source = this.file(draft)
    const file = indexFileName(
      name,
      source.read(({ uuid }) => uuid),
    )
    const { file: old, aliases } = this.aliases.of(name)
    const [draftFile = ''] = directory.filesOf(draft)
    try {
      directory.markDeleted(draftFile)
      source.rename(name)
      source.emptyLog()
      this.openFiles.delete(draftFile)
      directory.markDeleted(file)
      directory.move(draftFile, file)
      this.aliases.store([{ index: name, file, aliases }])
      if (old === '') directory.unmarkDeleted(file)
      else {
        directory.moveMark(file, old)
        attempt(() => this.open(old).drop())
        this.openFiles.delete(old)
      }
    } finally {
      this.finishChange()
    }
    this.aliases.prune()
  }

  /** Works on a damaged file too. Call it within `exclusively`. */
  delete(names: readonly string[]): void {
    for (const file of names.flatMap((name) => this.directory.filesOf(name))) {
      this.directory.markDeleted(file)
      // Stops a write that another process is just about to begin.
      attempt(() => this.open(file).drop())
      this.openFiles.delete(file)
    }
    this.finishChange()
    this.aliases.prune()
  }

  /** A deleted file keeps its disk space while it is open. Call this only while no file is in use. */
  closeDeleted(): void {
    for (const file of this.directory.takeRemoved()) this.openFiles.delete(file)
  }

  close(): void {
    this.closed = true
    this.openFiles.clear()
    this.options.cache?.clear()
    this.catalog.close()
  }

  private optionFor(name: ClusterSetting): boolean | string | undefined {
    if (name === 'indices.id_field_data.enabled') return this.options.idFieldData
    return name === 'search.default_search_timeout' ? this.options.searchTimeout : undefined
  }

  private open(file: string): IndexFile {
    let opened = this.openFiles.get(file)
    if (!opened) {
      opened = IndexFile.open(this.directory.pathOf(file), this.options, this.onUpgrade)
      this.openFiles.set(file, opened)
    }
    return opened
  }

  private finishChange(): void {
    this.directory.list()
    this.closeDeleted()
    this.directory.removeDeleted()
    syncFolder(this.directory.path, this.options)
  }
}

/** The result of `work`, or `undefined` if it fails: one bad file must not take the others down. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof SortliteError) return undefined
    throw error
  }
}
