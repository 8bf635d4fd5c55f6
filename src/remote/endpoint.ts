import { fromJson } from '../api/output.js'
import type { Store } from '../api/store.js'
import { type Details, illegalArgument, SortliteError } from '../common/errors.js'
import { isObject, type Json, type JsonObject } from '../common/json.js'
import { parseJson } from '../common/json-parser.js'
import { readList } from '../common/read.js'
import { dispatch, requestTo } from '../server/rest/dispatch.js'

/** Something that speaks Elasticsearch's REST API, here or elsewhere. A failure rejects with a `SortliteError`. */
export type Endpoint = (method: string, url: string, body?: string) => Promise<JsonObject>

export function storeEndpoint(store: Store): Endpoint {
  return async (method, url, body) => {
    const response = dispatch(store, requestTo(method, url, body))
    return readAnswer(response.status, response.body)
  }
}

/** The JSON of a successful response, or else the error that it stands for. */
export function readAnswer(status: number, text: string): JsonObject {
  const answer = parseObject(text)
  if (answer && status < 300) return answer
  if (answer?.error) throw readError(answer.error, status)
  const excerpt = JSON.stringify(text.trim().slice(0, 200))
  throw remoteError(`expected an answer of Elasticsearch, but got status ${status} and ${excerpt}`, status)
}

function parseObject(text: string): JsonObject | undefined {
  try {
    const json = parseJson(text)
    return isObject(json) ? json : undefined
  } catch {
    return undefined
  }
}

/** The `error` of a response or of a bulk item, as the exception that it describes. */
export function readError(error: Json, status: number): SortliteError {
  if (!isObject(error)) return remoteError(String(error), status)
  const { type, reason, caused_by, root_cause, ...details } = error
  return new SortliteError(String(type ?? 'exception'), String(reason ?? ''), {
    status,
    details: fromJson(details, false) as Details,
    cause: caused_by ? readError(caused_by, status) : undefined,
    rootCauses: root_cause ? readList(root_cause).map((root) => readError(root, status)) : undefined,
  })
}

export function remoteError(reason: string, status = 502): SortliteError {
  return new SortliteError('remote_exception', reason, { status: status < 400 ? 502 : status })
}

/** `/name`. A URL would take a name of dots for a step to another path. */
export function indexPath(name: string): string {
  if (/^\.{0,2}$/.test(name)) throw illegalArgument(`[${name}] is not the name of an index`)
  return `/${encodeURIComponent(name.toWellFormed())}`
}
