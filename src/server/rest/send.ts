// Takes a REST request to a store of either kind: on this thread, or on a worker.
import { assertOpen } from '../../api/perform.js'
import type { Store } from '../../api/store.js'
import { type Channel, channelOf } from '../../api/worker/channel.js'
import type { RunningCall } from '../../api/worker/host.js'
import type { WorkerStore } from '../../api/worker/worker-store.js'
import { dispatch, type RestRequest } from './dispatch.js'
import { answerHealthCheck, isHealthCheck } from './health-checks.js'
import type { RestResponse } from './response.js'

/** It rejects only if the request was aborted, or the worker is closed or dead. */
export type Send = (request: RestRequest, signal?: AbortSignal) => Promise<RestResponse>

/** Refuses what is not an open store. */
export function senderTo(store: Store | WorkerStore): Send {
  const channel = channelOf(store)
  if (channel) return senderToWorker(channel)
  assertOpen(store)
  return async (request) => dispatch(store as Store, request)
}

function senderToWorker(channel: Channel): Send {
  channel.assertOpen()
  return async (request, signal) => {
    channel.assertOpen()
    if (channel.busy && isHealthCheck(request)) return answerHealthCheck(channel.request, request)
    return channel.send('rest', request, { signal })
  }
}

/** The worker's side. */
export function restTask(request: RestRequest, call: RunningCall): RestResponse {
  return dispatch(call.store, request, (action, work) => call.runMethod(action, work))
}
