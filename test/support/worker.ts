import type { Worker } from 'node:worker_threads'
import { onTestFinished } from 'vitest'
import { type OpenOptions, SortliteError } from '../../src/index.js'
import { openWorker, type WorkerStore } from '../../src/worker.js'

/** A store on a worker that is closed when the running test ends. The thread runs the build in `dist`. */
export async function testWorker(options: OpenOptions = {}, dir?: string): Promise<WorkerStore> {
  const store = await openWorker(dir, options)
  onTestFinished(() => store.close())
  return store
}

/** The next thread that this process starts. */
export function nextThread(): Promise<Worker> {
  return new Promise((resolve) => process.once('worker', resolve))
}

/** The `SortliteError` that a promise must be rejected with. */
export async function rejection(promise: Promise<unknown>): Promise<SortliteError> {
  try {
    await promise
  } catch (error) {
    if (error instanceof SortliteError) return error
    throw error
  }
  throw new Error('expected a SortliteError, but the promise was fulfilled')
}

/** The operations of a bulk that writes `{ n: 0 }`, `{ n: 1 }` and so on. */
export function numbered(count: number): object[] {
  return Array.from({ length: count }, (_, n) => [{ index: { _id: String(n) } }, { n }]).flat()
}

/** On 2,000 `numbered` documents this sort takes far longer than a test may, so only an abort ends it in time. */
export const SLOW_SORT = {
  _script: {
    type: 'number',
    script: "double x = doc['n'].value; for (int i = 0; i < 900000; i++) { x = Math.sin(x + i) } return x",
  },
} as const
