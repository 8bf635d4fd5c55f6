// The spellings that the official client takes besides the flat one.
import { findAction } from '../actions/actions.js'
import { illegalArgument } from '../common/errors.js'
import {
  entriesOf,
  isObject,
  type Json,
  type JsonObject,
  member,
  RawJson,
  setMember,
} from '../common/json.js'
import { parseJson } from '../common/json-parser.js'
import { readList, readObject } from '../common/read.js'
import { sortFromUrl } from '../dsl/sort/sort.js'
import { toJson } from './input.js'

/** The parameter that is the whole body of a call, if its body has no named members. */
function wholeBodyOf(name: string): string | undefined {
  const body = findAction(name)?.body
  return body && 'parameter' in body ? body.parameter : undefined
}

/** A caller's request as the flat parameters of an action. A worker's requests come as `RawJson`. */
export function toParams(action: string, request: unknown = {}): JsonObject {
  const params = request instanceof RawJson ? parseJson(request.text) : toJson(request)
  if (!isObject(params)) throw illegalArgument(`[${action}] takes an object of parameters`)
  const { body } = params
  if (body !== undefined) delete params.body
  // The client sends such a sort in the URL, where it follows the keys of the body.
  const urlSort =
    typeof params.sort === 'string' && params.sort.includes(':') ? sortFromUrl(params.sort) : undefined
  if (urlSort) params.sort = undefined
  if (body !== undefined) addBody(action, params, body)
  if (urlSort) params.sort = [...readList(params.sort ?? []), ...urlSort]

  if (typeof params.document === 'string' && wholeBodyOf(action) === 'document')
    params.document = new RawJson(params.document)
  if (action === 'bulk' && params.operations)
    params.operations = readLines(params.operations, (line) => new RawJson(line))
  if (action === 'msearch' && params.searches) params.searches = readLines(params.searches, parseJson)
  return params
}

function addBody(action: string, params: JsonObject, body: Json): void {
  const whole = wholeBodyOf(action)
  const members = whole
    ? { [whole]: body }
    : readObject(typeof body === 'string' ? parseJson(body) : body, 'body')
  for (const [key, value] of entriesOf(members)) {
    if (member(params, key) !== undefined)
      throw illegalArgument(`[${key}] is given both in [body] and beside it`)
    setMember(params, key, value)
  }
}

/** Lines as one text, or as an array in which any may be text. */
function readLines(lines: Json, read: (line: string) => Json): Json[] {
  const items =
    typeof lines === 'string' ? lines.split(/\r?\n/).filter((line) => line.trim() !== '') : readList(lines)
  return items.map((item) => (typeof item === 'string' ? read(item) : item))
}
