// A supervisor takes a server that does not answer its health check for dead, so the check must not wait behind a
// slow search.
import { open } from '../../api/open.js'
import type { OpenRequest } from '../../api/worker/protocol.js'
import { dispatch, type RestRequest } from './dispatch.js'
import type { RestResponse } from './response.js'

export function isHealthCheck({ method, path }: RestRequest): boolean {
  return (
    (method === 'GET' || method === 'HEAD') && /^\/(_cluster\/health(\/[^/]*)?\/?|_cat\/health)?$/.test(path)
  )
}

/** Answers on this thread, from a second, read-only view of the folder that the worker has open. */
export function answerHealthCheck({ dir, options }: OpenRequest, request: RestRequest): RestResponse {
  const store = open(dir, { ...options, readonly: true })
  try {
    return dispatch(store, request)
  } finally {
    store.close()
  }
}
