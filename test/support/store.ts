import { onTestFinished } from 'vitest'
import { type OpenOptions, open, SortliteError, type Store } from '../../src/index.js'

/** A store that is closed when the running test ends. Without `dir` it is a throw-away one. */
export function testStore(options: OpenOptions = {}, dir?: string): Store {
  const store = open(dir, options)
  onTestFinished(() => store.close())
  return store
}

/** The `SortliteError` that `work` must end in. */
export function failure(work: () => unknown): SortliteError {
  try {
    work()
  } catch (error) {
    if (error instanceof SortliteError) return error
    throw error
  }
  throw new Error('expected a SortliteError, but nothing was thrown')
}
