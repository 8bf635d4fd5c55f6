// When a process closes any descriptor of a file, POSIX drops all its locks on that file. So an app that copies
// the folder of its open store loses SQLite's locks, and SQLite does not notice. The next process then believes
// that it is alone: it resets the log's index when it opens the file, and deletes the log when it closes it.
//
// The guard looks at the locks before each transaction. If they are gone, it closes every connection to the
// file, and opening them again takes new locks. That would end an open snapshot, so while there is one and no
// other process has touched the file, the old connections go on. Each write then holds the gate, a lock file
// that other processes wait for before they open or close the database.
import { existsSync, rmSync } from 'node:fs'
import { closeAtExit } from '../../../common/at-exit.js'
import { logWasDeleted } from '../sqlite/file-errors.js'
import type { ConnectionOptions } from '../sqlite/options.js'
import { fingerprint, GATE_SUFFIX, LOG_INDEX_SUFFIX } from '../sqlite/side-files.js'
import { HeldLock } from './held-locks.js'
import { takeLock, whileHolding } from './lock-file.js'

/** A connection, as the guard sees it. */
export interface Guarded {
  /** Whether it has the file itself open, and not a copy. */
  readonly isAttached: boolean
  readonly inTransaction: boolean
  /** Closes it until its next transaction. With `leaveLog`, the log is neither checkpointed nor deleted. */
  disconnect(leaveLog: boolean): void
}

/** A look at the locks would slow a quick search by a tenth, so reads that follow each other closely share one. */
const READ_CHECK_SECONDS = 0.005

const guards = new Map<string, LockGuard>()
let cancelExit: (() => void) | undefined

/** Watches over this thread's connections to one file. */
export class LockGuard {
  private readonly path: string
  private readonly options: ConnectionOptions
  /** They are weak, so that a store that is never closed can still be collected. */
  private readonly connections = new Set<WeakRef<Guarded>>()
  /** Absent until the file is open in WAL mode. In other modes SQLite keeps no lock between transactions. */
  private locks: { readonly file: HeldLock; readonly logIndex: HeldLock } | undefined
  private checkedAt = 0
  /** While a snapshot is open, the file's fingerprint as this thread left it. */
  private expected: string | undefined
  private isWriting = false
  private hasMadeGate = false

  private constructor(path: string, options: ConnectionOptions) {
    this.path = path
    this.options = options
  }

  /** Puts a connection under the guard of its file, until `leave`. */
  static join(path: string, options: ConnectionOptions, connection: Guarded): LockGuard {
    if (guards.size === 0) cancelExit = closeAtExit(LockGuard.beforeExit)
    const guard = guards.get(path) ?? new LockGuard(path, options)
    guards.set(path, guard)
    guard.connections.add(new WeakRef(connection))
    return guard
  }

  /**
   * better-sqlite3 would close what is still open in the usual way, which checkpoints and deletes the log.
   * And nothing else would remove a private copy.
   */
  private static beforeExit(): void {
    for (const guard of guards.values()) {
      for (const connection of guard.alive())
        if (!connection.isAttached || !connection.inTransaction) guard.disconnect(connection)
    }
  }

  /** Closes a connection for good. */
  leave(connection: Guarded): void {
    for (const ref of this.connections)
      if ((ref.deref() ?? connection) === connection) this.connections.delete(ref)
    if (this.connections.size === 0) guards.delete(this.path)
    if (guards.size === 0) cancelExit?.()
    this.disconnect(connection)
  }

  /** Opens a connection. If the others have lost their locks, it would share their fate, so they are closed first. */
  connect<T>(open: () => T): T {
    if (!this.isWriting) this.restoreLocks()
    const opened = this.passGate(open)
    this.watchLocks()
    this.checkedAt = process.uptime()
    return opened
  }

  /** Call it before a read, and often during a snapshot. It may close the connections. */
  beforeRead(): void {
    // Fake timers in a user's tests leave this clock alone.
    const now = process.uptime()
    if (this.isWriting || now - this.checkedAt < READ_CHECK_SECONDS) return
    this.restoreLocks()
    this.checkedAt = now
  }

  /** Call it when a connection has begun a snapshot. */
  afterSnapshot(): void {
    this.expected = fingerprint(this.path)
  }

  /** Runs a write, which must open its connection again if that has been closed. */
  write<T>(work: () => T): T {
    if (this.isWriting) return work()
    if (this.restoreLocks()) return this.confirmed(work)
    this.hasMadeGate = true
    return whileHolding(takeLock(this.path + GATE_SUFFIX, 'exclusive', this.options), () => {
      // Another process may have come and gone before the gate was ours.
      this.restoreLocks()
      return this.confirmed(work)
    })
  }

  /** A copy on another thread can also take the locks in the middle of a write, which is then not acknowledged. */
  private confirmed<T>(work: () => T): T {
    this.isWriting = true
    try {
      const result = work()
      if (this.isLogReplaced()) throw logWasDeleted(this.path, 'this write may be lost, so try it again')
      return result
    } finally {
      this.isWriting = false
      this.watchLocks()
      this.expected = this.hasSnapshot() ? fingerprint(this.path) : undefined
    }
  }

  /** Closes the connections if their locks are gone. Returns false if they have to go on without locks. */
  private restoreLocks(): boolean {
    this.watchLocks()
    const { locks } = this
    if (!locks) return true
    const isReplaced = this.isLogReplaced()
    if (!isReplaced && !locks.file.isLost() && !locks.logIndex.isLost()) return true
    if (!isReplaced && this.hasSnapshot() && fingerprint(this.path) === this.expected) return false

    for (const connection of this.attached()) connection.disconnect(true)
    // SQLite shares the locks and the log's index among all threads, until the last of them closes the file.
    if (locks.logIndex.isOpen() && !locks.file.isReplaced()) {
      if (isReplaced)
        throw logWasDeleted(this.path, 'another thread still uses it, so try again after its next call')
      return false
    }
    this.locks = undefined
    return true
  }

  private disconnect(connection: Guarded): void {
    // A connection to a deleted log would copy its old pages into the file, and then delete the new log.
    this.passGate(() => connection.disconnect(this.isLogReplaced()))
    if (this.attached().length > 0) return
    this.locks = undefined
    if (this.hasMadeGate) rmSync(this.path + GATE_SUFFIX, { force: true })
    this.hasMadeGate = false
  }

  private passGate<T>(work: () => T): T {
    const gate = this.path + GATE_SUFFIX
    if (this.isWriting || !existsSync(gate)) return work()
    return whileHolding(takeLock(gate, 'shared', this.options), work)
  }

  private watchLocks(): void {
    if (this.locks || this.attached().length === 0) return
    const logIndex = this.path + LOG_INDEX_SUFFIX
    if (existsSync(logIndex)) this.locks = { file: new HeldLock(this.path), logIndex: new HeldLock(logIndex) }
  }

  /** The log of an index that has been deleted does not count. */
  private isLogReplaced(): boolean {
    return this.locks?.logIndex.isReplaced() === true && existsSync(this.path)
  }

  private hasSnapshot(): boolean {
    return this.attached().some(({ inTransaction }) => inTransaction)
  }

  private attached(): Guarded[] {
    return this.alive().filter(({ isAttached }) => isAttached)
  }

  private alive(): Guarded[] {
    return [...this.connections].flatMap((ref) => ref.deref() ?? [])
  }
}
