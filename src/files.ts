// The entry point `sortlite/files`.
import type { Store } from './api/store.js'
import type { ImportOptions, ImportResult } from './api/types/import.js'
import { channelOf } from './api/worker/channel.js'
import { sendWithListeners } from './api/worker/listeners.js'
import type { WorkerStore } from './api/worker/worker-store.js'

export type { FilePlace, ImportOptions, ImportProgress, ImportResult } from './api/types/import.js'

/**
 * Does what `sortlite import` does: reads files of any format that it knows, infers their fields' types, and
 * stores their rows in an index. With a store from `openWorker`, all of that happens on the store's thread.
 *
 * ```ts
 * const { stored } = await importFiles(store, { index: 'cities', files: ['cities.csv'], id: 'geonameid' })
 * ```
 */
export async function importFiles(store: Store | WorkerStore, options: ImportOptions): Promise<ImportResult> {
  const channel = channelOf(store)
  if (channel) return sendWithListeners(channel, 'importFiles', options)
  const { importIntoStore } = await import('./files/import-into-store.js')
  return importIntoStore(store as Store, options)
}
