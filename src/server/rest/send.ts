// Takes a REST request to a store of either kind: on this thread, or on a worker.
import { isAbortable } from '../../actions/actions.js'
import { assertOpen } from '../../api/perform.js'
import type { Store } from '../../api/store.js'
import { type Channel, channelOf } from '../../api/worker/channel.js'
import type { RunningCall } from '../../api/worker/host.js'
import type { WorkerStore } from '../../api/worker/worker-store.js'
import { runUntil, TIMED_OUT } from '../../common/deadline.js'
import { dispatch, type RestRequest } from './dispatch.js'
import { answerHealthCheck, isHealthCheck } from './health-checks.js'
import type { RestResponse } from './response.js'

/**
 * It rejects only if the request was aborted, has run out of time, or the worker is closed or dead. `timeout` is in
 * milliseconds, and like the signal it never stops a write that has begun.
 */
export type Send = (request: RestRequest, signal?: AbortSignal, timeout?: number) => Promise<RestResponse>

/** The official client knows this failure by its name, and throws its own class of that name in its place. */
export class TimeoutError extends Error {
  override readonly name = 'TimeoutError'
  override readonly message = 'Request timed out'
}

/** Refuses what is not an open store. */
export function senderTo(store: Store | WorkerStore): Send {
  const channel = channelOf(store)
  if (channel) return senderToWorker(channel)
  assertOpen(store)
  return async (request, _, timeout) =>
    timeout ? dispatchWithin(timeout, store as Store, request) : dispatch(store as Store, request)
}

/** No timer can fire while this thread is at work, so the work itself looks at the clock. */
function dispatchWithin(timeout: number, store: Store, request: RestRequest): RestResponse {
  const deadline = performance.now() + timeout
  let timedOut = false
  const response = dispatch(store, request, (action, work) => {
    const answer = isAbortable(action) ? runUntil(deadline, work) : work()
    if (answer !== TIMED_OUT) return answer
    timedOut = true
    throw new TimeoutError()
  })
  if (timedOut) throw new TimeoutError()
  return response
}

function senderToWorker(channel: Channel): Send {
  channel.assertOpen()
  return async (request, signal, timeout) => {
    channel.assertOpen()
    if (channel.busy && isHealthCheck(request)) return answerHealthCheck(channel.request, request)
    return timeout ? sendWithin(timeout, channel, request, signal) : channel.send('rest', request, { signal })
  }
}

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

async function sendWithin(
  timeout: number,
  channel: Channel,
  request: RestRequest,
  signal: AbortSignal | undefined,
): Promise<RestResponse> {
  const stopper = new AbortController()
  const stop = (): void => stopper.abort()
  const timer = setTimeout(stop, Math.min(timeout, LONGEST_TIMER_MS))
  signal?.addEventListener('abort', stop)
  try {
    return await channel.send('rest', request, { signal: stopper.signal })
  } catch (error) {
    throw stopper.signal.aborted && !signal?.aborted ? new TimeoutError() : error
  } finally {
    clearTimeout(timer)
    signal?.removeEventListener('abort', stop)
  }
}

/** The worker's side. */
export function restTask(request: RestRequest, call: RunningCall): RestResponse {
  return dispatch(call.store, request, (action, work) => call.runMethod(action, work))
}
