// A signal ends the process without running any `finally`. Temporary files must go all the same.
import { rmSync } from 'node:fs'
import { setImmediate } from 'node:timers/promises'
import { type Context, createContext, runInContext } from 'node:vm'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

const temporaryPaths = new Set<string>()
/** Where `interruptibly` runs its work. Making one takes longer than reading a page of hits. */
let context: Context | undefined

/** Removes a file or a folder if a signal ends the process before the returned function is called. */
export function removeIfInterrupted(path: string): () => void {
  if (temporaryPaths.size === 0) for (const signal of SIGNALS) process.on(signal, endBy)
  temporaryPaths.add(path)
  return () => {
    temporaryPaths.delete(path)
    if (temporaryPaths.size === 0) for (const signal of SIGNALS) process.off(signal, endBy)
  }
}

function endBy(signal: NodeJS.Signals): void {
  for (const path of temporaryPaths) {
    try {
      rmSync(path, { recursive: true, force: true })
    } catch {
      // Windows does not remove an open file, and the process must still end.
    }
  }
  process.removeAllListeners(signal)
  process.kill(process.pid, signal)
}

/** Runs code that does not yield. A listener would hear Ctrl-C only afterwards, so here it breaks in. */
export async function interruptibly<T>(work: () => T): Promise<T> {
  if (temporaryPaths.size === 0) return work()
  // A signal that came just before must reach the listener first. Two turns are sure to include a look for one.
  await setImmediate()
  await setImmediate()
  context ??= createContext()
  context.work = work
  try {
    return runInContext('work()', context, { breakOnSigint: true, displayErrors: false })
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED')
      endBy('SIGINT')
    throw error
  }
}
