// The entry point `sortlite/worker`. It loads neither SQLite nor the engine into the caller's thread.

export { type Double, double } from './api/double.js'
export { openWorker } from './api/worker/open-worker.js'
export type { CallOptions, WorkerStore } from './api/worker/worker-store.js'
export { SortliteError } from './common/errors.js'
