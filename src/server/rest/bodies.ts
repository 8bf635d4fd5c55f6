import type { ObjectBody, WholeBody } from '../../actions/action.js'
import { contentError, illegalArgument, parseError, type SortliteError } from '../../common/errors.js'
import { isObject, type Json, type JsonObject, member, RawJson } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readObject } from '../../common/read.js'

export const isBlank = (text: string): boolean => !/\S/.test(text)

/** With `text/plain`, which is the official client's label for a body that it was given as a string. */
export function isJsonType(contentType: string): boolean {
  return /^(application\/(vnd\.elasticsearch\+)?(json|x-ndjson)|text\/plain)\s*(;|$)/i.test(contentType)
}

const unknownField = (key: string): SortliteError => contentError(`unknown field [${key}]`)

/** The parameters that a request's body holds. Those of `urlOnly` must not be among them. */
export function readBody(body: ObjectBody | WholeBody, text: string, urlOnly: readonly string[]): JsonObject {
  if (isBlank(text)) {
    if ('parameter' in body || body.required) throw parseError('request body is required')
    return {}
  }
  if ('parameter' in body) return { [body.parameter]: WHOLE_BODY_READERS[body.parameter](text) }

  // An action gets the URL's and the body's parameters as one list, so a misplaced one can only be seen here.
  const { members, unknown = unknownField } = body
  const params = readObject(parseJson(text), 'request body')
  for (const key of urlOnly) {
    const value = member(params, key)
    if (value !== undefined && !members.includes(key)) throw unknown(key, value)
  }
  return params
}

const WHOLE_BODY_READERS: Record<WholeBody['parameter'], (text: string) => Json> = {
  document: (text) => new RawJson(text),
  settings: (text) => parseJson(text),
  operations: readOperations,
  searches: readSearches,
}

function splitLines(text: string, request: string): string[] {
  if (!text.endsWith('\n')) {
    throw illegalArgument(`The ${request} request must be terminated by a newline [\\n]`)
  }
  return text.slice(0, -1).split(/\r?\n/)
}

/** Documents stay unread, so that each is stored as written and a malformed one fails only its own item. */
function readOperations(text: string): Json[] {
  const operations: Json[] = []
  let documentFollows = false
  for (const line of splitLines(text, 'bulk')) {
    if (documentFollows) {
      operations.push(new RawJson(line))
      documentFollows = false
    } else if (!isBlank(line)) {
      const action = parseJson(line)
      operations.push(action)
      documentFollows = isObject(action) && Object.keys(action)[0] !== 'delete'
    }
  }
  return operations
}

/** Pairs of lines: a header, which may be blank, and a search. */
function readSearches(text: string): Json[] {
  const lines = splitLines(text, 'msearch')
  if (lines.length % 2 === 1 && isBlank(lines.at(-1) ?? '')) lines.pop()
  return lines.map((line) => (isBlank(line) ? {} : parseJson(line)))
}
