// Whether this process still holds its lock on a file. POSIX has no call for that, but Linux lists the locks
// of each descriptor under /proc.
import { closeSync, fstatSync, openSync, readdirSync, readSync } from 'node:fs'
import { identityOf } from '../sqlite/side-files.js'

/** A new descriptor takes the lowest free number, so a file that was just opened is mostly near the last one. */
const NEARBY = [1, 2, 3, 0, 4, -1, -2, -3]
let lastFound = 0

/** Until a lock has been seen once, the system may be one that does not list them. */
let listsLocks = false

const info = Buffer.allocUnsafeSlow(256)

/** A file on which SQLite keeps a lock for as long as it has the database open. */
export class HeldLock {
  private readonly path: string
  private readonly identity: string | undefined
  private descriptor: number | undefined

  /** Call it while the lock is held. */
  constructor(path: string) {
    this.path = path
    this.identity = identityOf(path)
    listsLocks ||= process.platform === 'linux' && this.findLock()
  }

  /** False also where the system cannot tell. */
  isLost(): boolean {
    return listsLocks && !(this.descriptor !== undefined && hasLock(this.descriptor)) && !this.findLock()
  }

  /** Whether the file has been removed, or another has taken its name. */
  isReplaced(): boolean {
    return identityOf(this.path) !== this.identity
  }

  /** Whether any thread of this process has the file open. False also where the system cannot tell. */
  isOpen(): boolean {
    return descriptors().some((descriptor) => this.isAt(descriptor))
  }

  private findLock(): boolean {
    const holds = (descriptor: number): boolean => this.isAt(descriptor) && hasLock(descriptor)
    this.descriptor = NEARBY.map((step) => lastFound + step).find(holds) ?? descriptors().find(holds)
    lastFound = this.descriptor ?? lastFound
    return this.descriptor !== undefined
  }

  private isAt(descriptor: number): boolean {
    const found = unlessMissing(() => fstatSync(descriptor, { bigint: true }))
    return found !== undefined && `${found.dev} ${found.ino}` === this.identity
  }
}

function descriptors(): number[] {
  return unlessMissing(() => readdirSync('/proc/self/fd').map(Number)) ?? []
}

function hasLock(descriptor: number): boolean {
  const opened = unlessMissing(() => openSync(`/proc/self/fdinfo/${descriptor}`, 'r'))
  if (opened === undefined) return false
  const length = unlessMissing(() => readSync(opened, info)) ?? 0
  closeSync(opened)
  return info.toString('latin1', 0, length).includes('\nlock:')
}

/** Another thread can close a descriptor at any moment. */
function unlessMissing<T>(look: () => T): T | undefined {
  try {
    return look()
  } catch {
    return undefined
  }
}
