// The program of every thread that `startThread` starts. It is not an entry point of the package.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads'
import type { ImportOptions, ImportResult } from './api/types/import.js'
import { hostStore, type RunningCall } from './api/worker/host.js'
import { joinOptions, type SplitOptions } from './api/worker/listeners.js'
import type { OpenRequest } from './api/worker/protocol.js'
import { STORE_TASKS } from './api/worker/store-tasks.js'
import type { ThreadRole, ThreadStart } from './common/threads.js'
import { serveWriter } from './engine/storage/write/writer-thread.js'
import { restTask } from './server/rest/send.js'

async function importFiles(input: SplitOptions, call: RunningCall): Promise<ImportResult> {
  const options = joinOptions<ImportOptions>(input, call)
  const { importIntoStore } = await import('./files/import-into-store.js')
  return importIntoStore(call.store, options)
}

/** `data` is what `startThread` was given for that role. */
const ROLES: Record<ThreadRole, (port: MessagePort, data: never) => void> = {
  store: (port, request: OpenRequest) =>
    hostStore(port, request, { ...STORE_TASKS, rest: restTask, importFiles }),
  writer: serveWriter,
}

const { role, data } = workerData as ThreadStart
if (parentPort) ROLES[role](parentPort, data as never)
