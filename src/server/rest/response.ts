import { SortliteError } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'

export interface RestResponse {
  readonly status: number
  /** With lower-case names. */
  readonly headers: Readonly<Record<string, string>>
  readonly body: string
}

// The official clients refuse a server without this header.
const PRODUCT = { 'x-elastic-product': 'Elasticsearch' }

/** Labelled `application/json` whatever was asked for: it is the one type that every client parses. */
export function jsonResponse(status: number, json: Json, pretty = false): RestResponse {
  const body = stringifyJson(json, pretty) + (pretty ? '\n' : '')
  return { status, headers: { ...PRODUCT, 'content-type': 'application/json' }, body }
}

export function textResponse(body: string): RestResponse {
  return { status: 200, headers: { ...PRODUCT, 'content-type': 'text/plain; charset=UTF-8' }, body }
}

/** The answer to anything thrown. What is not a `SortliteError` is a bug, and so a 500. */
export function errorResponse(thrown: unknown, { pretty = false, trace = false } = {}): RestResponse {
  const { error, status } = (
    thrown instanceof SortliteError ? thrown : new SortliteError('exception', String(thrown), { status: 500 })
  ).body
  const stack_trace = trace && thrown instanceof Error ? thrown.stack : undefined
  return jsonResponse(status, { error: { ...error, stack_trace }, status }, pretty)
}

/** How Elasticsearch turns away a request that reaches no action: `error` is only a sentence. */
export function plainErrorResponse(status: number, error: string): RestResponse {
  return jsonResponse(status, { error, status })
}

export function withHeaders(response: RestResponse, headers: Record<string, string>): RestResponse {
  return { ...response, headers: { ...response.headers, ...headers } }
}

/** Clients give up on a response whose headers pass 16 kB. */
const MAX_WARNINGS = 8
const MAX_WARNING_LENGTH = 1000

/** A `Warning` header. The official client drops the warnings of any agent but `Elasticsearch-…`. */
export function warningHeader(messages: readonly string[]): string {
  const quoted = messages.slice(0, MAX_WARNINGS).map((message) =>
    message
      .toWellFormed()
      .replace(/[^ -~]|%/gu, encodeURIComponent)
      .slice(0, MAX_WARNING_LENGTH)
      .replace(/["\\]/g, '\\$&'),
  )
  return quoted.map((text) => `299 Elasticsearch-8.19.0-sortlite "${text}"`).join(', ')
}
