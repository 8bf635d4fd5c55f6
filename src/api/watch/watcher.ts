// The caller's side of a watch: the timer, and the comparison of pages.
//
// It polls because no file-system event is dependable here: they differ by platform, a network folder has none,
// and a commit becomes visible through shared memory only after its last write to a file.
import { illegalArgument } from '../../common/errors.js'
import { stringifyJson } from '../../common/json-writer.js'
import { errorFromPlain, type PlainError } from '../../common/plain-errors.js'
import { checkOptions, ofType, type Rules } from '../check-options.js'
import { toJson } from '../input.js'
import type { SearchResponse } from '../types/search.js'
import type { Watch, WatchOptions } from '../types/table.js'

export interface Poll {
  /** As JSON text, so that the caller may go on changing its own object. */
  readonly request: string
  /** What the poll before answered. */
  readonly state?: string
}

/** It has neither `page` nor `error` if nothing was written. */
export interface PollResult {
  readonly state: string
  readonly page?: SearchResponse
  readonly error?: PlainError
}

/** What a watch needs of a `Store` or a `WorkerStore`. */
export interface Watched {
  poll(poll: Poll): PollResult | Promise<PollResult>
  /** The store's running watches, which it stops when it closes. */
  readonly watches: Set<Watch>
}

export interface Listener extends WatchOptions {
  readonly callback: (page: SearchResponse) => void
}

const DEFAULT_INTERVAL = 100
/** The longest delay that a timer takes. */
const MAX_INTERVAL = 2 ** 31 - 1
/** After a poll, a watch rests this many times as long, so that even a slow search leaves the thread mostly free. */
const REST_FACTOR = 4

const OPTIONS: Rules<WatchOptions> = {
  interval: [
    `a number of milliseconds from 1 to ${MAX_INTERVAL}`,
    (value) => typeof value === 'number' && value >= 1 && value <= MAX_INTERVAL,
  ],
  onError: ofType('function'),
}

/** Checks the arguments of a `watch`. */
export function readWatch(request: unknown, callback: unknown, options: WatchOptions = {}): [Poll, Listener] {
  if (typeof callback !== 'function') throw illegalArgument('[watch] takes a request and then a function')
  checkOptions(options, OPTIONS)
  return [{ request: stringifyJson(toJson(request)) }, { ...options, callback: (page) => callback(page) }]
}

/** `first` is the result of the first poll. If that failed, its error is thrown and nothing is started. */
export function startWatch(store: Watched, { request }: Poll, first: PollResult, listener: Listener): Watch {
  if (first.error) throw errorFromPlain(first.error)
  const { callback, interval = DEFAULT_INTERVAL, onError = (error) => process.emitWarning(error) } = listener
  let { state } = first
  let shown = contentOf(first.page)
  let timer = setTimeout(check, interval)

  async function check(): Promise<void> {
    const started = performance.now()
    const result = await pollOnce()
    if (!store.watches.has(watch)) return
    // Polling itself fails only where the store is beyond use, as when its thread has died.
    if (result instanceof Error) {
      stop()
      onError(result)
      return
    }
    state = result.state
    const rest = result.page ? REST_FACTOR * (performance.now() - started) : 0
    timer = setTimeout(check, Math.max(interval, rest))
    if (result.error) onError(errorFromPlain(result.error))
    if (result.page) show(result.page)
  }

  async function pollOnce(): Promise<PollResult | Error> {
    try {
      return await store.poll({ request, state })
    } catch (error) {
      return error instanceof Error ? error : new Error(String(error))
    }
  }

  function show(page: SearchResponse): void {
    const content = contentOf(page)
    if (content === shown) return
    shown = content
    watch.page = page
    callback(page)
  }

  function stop(): void {
    clearTimeout(timer)
    store.watches.delete(watch)
  }

  const watch = { page: first.page as SearchResponse, stop, [Symbol.dispose]: stop }
  store.watches.add(watch)
  return watch
}

function contentOf(page: SearchResponse | undefined): string {
  return stringifyJson(toJson({ ...page, took: undefined }))
}
