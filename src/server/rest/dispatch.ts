import { perform } from '../../api/perform.js'
import type { Store } from '../../api/store.js'
import { unsupported } from '../../common/errors.js'
import { isObject, type Json } from '../../common/json.js'
import { readBoolean } from '../../common/read.js'
import { applyFilterPath } from '../../search/filter-path.js'
import { catTable } from './cat-table.js'
import { type Incoming, readParams } from './read-params.js'
import {
  errorResponse,
  jsonResponse,
  plainErrorResponse,
  type RestResponse,
  textResponse,
  warningHeader,
  withHeaders,
} from './response.js'
import type { Call } from './route.js'
import { isUnsupportedApi, type Match, matchRoutes } from './router.js'
import { splitPath, splitQuery } from './url.js'

export interface RestRequest {
  readonly method: string
  /** Percent-encoded, as on the wire. */
  readonly path: string
  /** What follows the `?`, percent-encoded too. */
  readonly query?: string
  readonly body?: string
}

export interface Dispatched extends RestResponse {
  /** The deprecations that the `warning` header holds, as plain text. */
  readonly warnings: readonly string[]
}

/** A request to `/path?query`. */
export function requestTo(method: string, url: string, body?: string): RestRequest {
  const [path = '', ...query] = url.split('?')
  return { method, path, query: query.join('?'), body }
}

/** Runs the work of an action, as a worker does under its abort flag. */
type ActionRunner = (action: string, work: () => Json) => Json

/** Answers one REST request, whatever carried it. A failure is an answer too, so this never throws. */
export function dispatch(
  store: Store,
  request: RestRequest,
  runner: ActionRunner = (_, work) => work(),
): Dispatched {
  const deprecations = new Set<string>()
  const call: Call = (action, params) =>
    runner(action, () => perform(store, action, params, (message) => deprecations.add(message)))
  const answered = respond(call, request)

  const warnings = [...deprecations]
  const response =
    warnings.length > 0 ? withHeaders(answered, { warning: warningHeader(warnings) }) : answered
  return { ...response, body: request.method === 'HEAD' ? '' : response.body, warnings }
}

function respond(call: Call, request: RestRequest): RestResponse {
  const { method, path, body = '' } = request
  const style = { pretty: false, trace: false }
  try {
    const query = splitQuery(request.query ?? '')
    style.pretty = flag(query, 'pretty')
    style.trace = flag(query, 'error_trace')
    // Only checked: none of these answers has a second spelling for people.
    flag(query, 'human')

    const segments = splitPath(path)
    const matches = matchRoutes(segments)
    if (isUnsupportedApi(segments, matches)) throw unsupported(`the API [${method} ${path}]`)
    const match = matches.find(({ methods }) => methods.includes(method))
    return match ? run(call, match, { method, path, query, body }, style.pretty) : noRoute(request, matches)
  } catch (error) {
    return errorResponse(error, style)
  }
}

function flag(query: ReadonlyMap<string, string>, name: string): boolean {
  const text = query.get(name)
  return text !== undefined && (text === '' || readBoolean(text, name))
}

function run(call: Call, match: Match, request: Incoming, pretty: boolean): RestResponse {
  const { action, status, table } = match.route
  const { query } = request
  const format = query.get('format') ?? (table ? 'text' : 'json')
  const asText = table && (format === 'text' || format === 'txt')
  if (!asText && format !== 'json') throw unsupported(`the response format [${format}]`)

  const params = readParams(match, request)
  const answer = typeof action === 'string' ? call(action, params) : action(call, params)
  if (typeof answer === 'boolean') return jsonResponse(answer ? 200 : 404, answer)
  if (asText) return textResponse(catTable(answer, flag(query, 'v')))
  const code = status && isObject(answer) ? status(answer, params) : 200
  return jsonResponse(code, applyFilterPath(answer, query.get('filter_path')), pretty)
}

function noRoute({ method, path, query }: RestRequest, matches: readonly Match[]): RestResponse {
  const request = `uri [${query ? `${path}?${query}` : path}] and method [${method}]`
  if (matches.length === 0) return plainErrorResponse(400, `no handler found for ${request}`)
  const allowed = [...new Set(matches.flatMap(({ methods }) => methods))]
  const refusal = `Incorrect HTTP method for ${request}, allowed: [${allowed.join(', ')}]`
  return withHeaders(plainErrorResponse(405, refusal), { allow: allowed.join(',') })
}
