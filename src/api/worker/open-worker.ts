import { rmSync } from 'node:fs'
import { closeAtExit } from '../../common/at-exit.js'
import { illegalArgument, unsupported } from '../../common/errors.js'
import { stringifyJson } from '../../common/json-writer.js'
import { startThread } from '../../common/threads.js'
import { checkOptions, SIGNAL } from '../check-options.js'
import { toJson } from '../input.js'
import { checkOpenOptions } from '../open-rules.js'
import type { OpenOptions } from '../options.js'
import { absolute, makeTemporaryFolder, removeTemporaryFolder } from '../store-folders.js'
import type { Watch, WatchOptions } from '../types/table.js'
import { type Poll, type PollResult, readWatch, startWatch } from '../watch/watcher.js'
import { attachChannel, Channel, cancelled } from './channel.js'
import type { MethodCall, MethodResult, OpenRequest, ScanBatch, ScanCall } from './protocol.js'
import type { CallOptions, WorkerStore } from './worker-store.js'

/**
 * Opens a store as `open` does, but on a thread of its own, so that no call blocks the caller.
 *
 * ```ts
 * const store = await openWorker('./data')
 * await store.index({ index: 'shop', document: { price: 20 } })
 * await store.search({ index: 'shop', sort: 'price' }, { signal: AbortSignal.timeout(1000) })
 * await store.close()
 * ```
 */
export async function openWorker(dir?: string, options: OpenOptions = {}): Promise<WorkerStore> {
  checkOpenOptions(dir, options)
  const { onDeprecation, ...copied } = options
  if (typeof copied.nativeBinding === 'object') {
    throw illegalArgument(
      'the option [nativeBinding] must be a path here: a loaded addon cannot move to another thread',
    )
  }
  // A throw-away folder belongs to this thread, which can remove it even if the other has died.
  const request: OpenRequest =
    dir === undefined
      ? { dir: makeTemporaryFolder(), options: { ...copied, durability: copied.durability ?? 'off' } }
      : { dir: absolute(dir), options: copied }
  const removeFolder = dir === undefined ? removeLater(request.dir) : undefined
  try {
    const channel = new Channel(await startThread('store', request), request, onDeprecation)
    return createWorkerStore(channel, await channel.opened, () => channel.close().finally(removeFolder))
  } catch (error) {
    removeFolder?.()
    throw error
  }
}

/** Removes a folder when the returned function is called, or else when the process exits. */
function removeLater(dir: string): () => void {
  const cancelExit = closeAtExit(() => {
    try {
      rmSync(dir, { recursive: true, force: true })
    } catch {
      // Windows keeps the files that the thread still has open. That is no reason to fail the exit.
    }
  })
  return () => {
    cancelExit()
    removeTemporaryFolder(dir)
  }
}

type Members = Record<string, unknown>

function createWorkerStore(
  channel: Channel,
  methods: readonly string[],
  closeChannel: () => Promise<void>,
): WorkerStore {
  const watches = new Set<Watch>()
  const close = (): Promise<void> => {
    for (const watch of watches) watch.stop()
    return closeChannel()
  }
  const members: Members = { dir: channel.request.dir }
  for (const method of methods) {
    const [first = '', second] = method.split('.')
    const call = (request: unknown, options: unknown) => callMethod(channel, method, request, options)
    members[first] = second === undefined ? call : { ...(members[first] as Members), [second]: call }
  }
  // The thread has named every method of `Store`, and `WorkerStore` is derived from that interface.
  const store = {
    ...members,
    scan: (request: unknown, options: unknown) =>
      scan(channel, requestText(request), readOptions('scan', options)),
    async watch(request: unknown, callback: unknown, options?: WatchOptions) {
      const [first, listener] = readWatch(request, callback, options)
      const poll = (next: Poll) => channel.send<PollResult>('poll', next)
      const result = await poll(first)
      channel.assertOpen()
      return startWatch({ poll, watches }, first, result, listener)
    },
    close,
    [Symbol.asyncDispose]: close,
  } as unknown as WorkerStore
  attachChannel(store, channel)
  return store
}

async function callMethod(
  channel: Channel,
  method: string,
  request: unknown,
  options: unknown,
): Promise<unknown> {
  const input: MethodCall = {
    method,
    request: requestText(request),
    keepsBigint: channel.request.options.bigint ?? false,
  }
  const result = await channel.send<MethodResult>('call', input, readOptions(method, options))
  return 'text' in result ? JSON.parse(result.text) : result.value
}

/** As text, a request keeps what a copy between threads would lose: `double(4)`, and what `toJSON` gives. */
function requestText(request: unknown = {}): string {
  return stringifyJson(toJson(request))
}

function readOptions(method: string, options: unknown): CallOptions {
  if (typeof options !== 'object' || options === null) return {}
  // An `{ ignore: [404] }` left over from the official client must not go unheeded.
  const other = Object.keys(options).find((name) => name !== 'signal')
  if (other) throw unsupported(`the option [${other}] in [${method}]; there is only [signal]`)
  checkOptions<CallOptions>(options, { signal: SIGNAL })
  return options
}

let lastScan = 0

async function* scan(channel: Channel, request: string, options: CallOptions): AsyncGenerator<unknown> {
  const later: ScanCall = { scan: ++lastScan }
  try {
    for (let call: ScanCall = { ...later, request }; ; call = later) {
      const { hits, done } = await channel.send<ScanBatch>('scan', call, options)
      for (const hit of hits) {
        yield hit
        // The caller's loop may have aborted the scan or closed the store.
        if (options.signal?.aborted) throw cancelled()
        channel.assertOpen()
      }
      if (done) return
    }
  } finally {
    // Not awaited, so that an abort takes effect at once. If the thread is gone, so is the scan.
    channel.send('endScan', later).catch(() => {})
  }
}
