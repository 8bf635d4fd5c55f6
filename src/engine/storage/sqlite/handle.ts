import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type Database from 'better-sqlite3'
import { type Guarded, LockGuard } from '../locks/lock-guard.js'
import { errorCode, snapshotLost } from './file-errors.js'
import type { Format } from './format.js'
import { closeDatabase, closeLeavingLog, type OpenDatabase, openDatabase, upgrade } from './open-database.js'
import { BRIEF_WAIT_MS, type ConnectionOptions, LOCK_WAIT_MS } from './options.js'
import { PrivateCopy } from './private-copy.js'

interface Opened extends OpenDatabase {
  /** What is open in place of the file, where the file itself cannot be. */
  readonly copy?: PrivateCopy
}

/**
 * Keeps a database open. Between transactions it opens the file again, if the locks on it have been lost or
 * a private copy is out of date.
 */
export class Handle implements Guarded {
  private readonly path: string
  private readonly format: Format
  private readonly options: ConnectionOptions
  /**
   * It goes at `close`. Even the guard's weak reference keeps a handle alive until the event loop turns, and
   * this would keep its owner, so a synchronous program would grow with every scroll.
   */
  private onOpen: ((database: Database.Database) => void) | undefined
  private readonly guard: LockGuard
  private opened: Opened | undefined
  private isClosed = false

  /** With `create`, a missing or empty file is given the format's schema. */
  constructor(
    path: string,
    format: Format,
    options: ConnectionOptions,
    create: boolean,
    onOpen: (database: Database.Database) => void,
  ) {
    this.path = path
    this.format = format
    this.options = options
    this.onOpen = onOpen
    // Connections share their locks even if one has reached the folder through a symbolic link.
    this.guard = LockGuard.join(join(realpathSync(dirname(path)), basename(path)), options, this)
    try {
      this.connect(create)
      if (create) this.write(() => {}, true)
      else if (!options.readonly && !this.opened?.isUpgraded) this.tryToUpgrade()
    } catch (error) {
      this.close()
      throw error
    }
  }

  /** The guard closes a connection in the middle of a transaction only if that is a snapshot. */
  get database(): Database.Database {
    if (!this.opened) throw snapshotLost(this.path)
    return this.opened.database
  }

  get isAttached(): boolean {
    return this.opened !== undefined && !this.opened.copy
  }

  get inTransaction(): boolean {
    return this.opened?.database.inTransaction === true
  }

  /** Call it before a read that is not part of a transaction already. */
  beforeRead(): void {
    if (this.opened?.copy?.isCurrent() === false) this.disconnect(false)
    this.guard.beforeRead()
    if (!this.opened) this.connect(false)
  }

  afterSnapshot(): void {
    this.guard.afterSnapshot()
  }

  /** Call it before each statement of a snapshot. */
  duringSnapshot(): void {
    this.guard.beforeRead()
  }

  /** Runs anything that changes the file. */
  write<T>(work: () => T, mayBeEmpty = false, waitMs = LOCK_WAIT_MS): T {
    return this.guard.write(() => {
      const opened = this.opened ?? this.connect(false)
      if (!opened.isUpgraded) upgrade(opened.database, this.format, mayBeEmpty, waitMs)
      opened.isUpgraded = true
      return work()
    })
  }

  disconnect(leaveLog: boolean): void {
    const { opened } = this
    if (!opened) return
    this.opened = undefined
    if (leaveLog) closeLeavingLog(opened.database, this.options)
    else closeDatabase(opened.database, this.options)
    opened.copy?.remove()
  }

  close(): void {
    if (!this.isClosed) this.guard.leave(this)
    this.isClosed = true
    this.onOpen = undefined
  }

  private connect(create: boolean): Opened {
    if (this.isClosed) throw new Error(`the connection to [${this.path}] is closed`)
    return this.guard.connect(() => {
      this.opened = this.open(create)
      this.onOpen?.(this.opened.database)
      return this.opened
    })
  }

  private open(create: boolean): Opened {
    const { path, format, options } = this
    for (;;) {
      try {
        return openDatabase(path, format, options, create)
      } catch (error) {
        const isUnwritable = /^SQLITE_(READONLY|CANTOPEN)/.test(errorCode(error))
        if (!options.readonly || !isUnwritable || !existsSync(path)) throw error
      }
      const copy = new PrivateCopy(path)
      try {
        if (copy.isCurrent()) return { ...openDatabase(copy.path, format, options, false), copy }
      } catch (error) {
        copy.remove()
        throw error
      }
      // A writer came during the copy. While it stays, the file itself can be opened.
      copy.remove()
    }
  }

  /** Any format can be read as it is, so a busy file or a full disk only leaves the upgrade to the first write. */
  private tryToUpgrade(): void {
    try {
      this.write(() => {}, false, BRIEF_WAIT_MS)
    } catch (error) {
      if (!/^SQLITE_(BUSY|FULL|IOERR_(WRITE|SHMSIZE))/.test(errorCode(error))) throw error
    }
  }
}
