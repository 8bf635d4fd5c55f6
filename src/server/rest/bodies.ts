import { contentError, illegalArgument, parseError, type SortliteError } from '../../common/errors.js'
import { isObject, type Json, member, RawJson } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readObject } from '../../common/read.js'
import type { BodyReader } from './route.js'

export const isBlank = (text: string): boolean => !/\S/.test(text)

/** With `text/plain`, which is the official client's label for a body that it was given as a string. */
export function isJsonType(contentType: string): boolean {
  return /^(application\/(vnd\.elasticsearch\+)?(json|x-ndjson)|text\/plain)\s*(;|$)/i.test(contentType)
}

const unknownField = (key: string): SortliteError => contentError(`unknown field [${key}]`)

/**
 * A JSON object whose members are parameters. An action takes those of the URL and the body as one list, so
 * only here can a URL parameter in the body be told apart, and get the `refusal` of any unknown member.
 */
export function members(refusal: (key: string, value: Json) => SortliteError = unknownField): BodyReader {
  return (text, urlOnly) => {
    if (isBlank(text)) return {}
    const body = readObject(parseJson(text), 'request body')
    for (const key of urlOnly) {
      const value = member(body, key)
      if (value !== undefined) throw refusal(key, value)
    }
    return body
  }
}

export function required(read: BodyReader): BodyReader {
  return (text, urlOnly) => {
    if (isBlank(text)) throw parseError('request body is required')
    return read(text, urlOnly)
  }
}

export const documentBody: BodyReader = required((text) => ({ document: new RawJson(text) }))

export const settingsBody: BodyReader = required((text) => ({ settings: parseJson(text) }))

function splitLines(text: string, request: string): string[] {
  if (!text.endsWith('\n')) {
    throw illegalArgument(`The ${request} request must be terminated by a newline [\\n]`)
  }
  return text.slice(0, -1).split(/\r?\n/)
}

/** Documents stay unread, so that each is stored as written and a malformed one fails only its own item. */
export const bulkBody: BodyReader = required((text) => {
  const operations: Json[] = []
  let documentFollows = false
  for (const line of splitLines(text, 'bulk')) {
    if (documentFollows) {
      operations.push(new RawJson(line))
      documentFollows = false
    } else if (!isBlank(line)) {
      const action = parseJson(line)
      operations.push(action)
      documentFollows = isObject(action) && action.delete === undefined
    }
  }
  return { operations }
})

/** Pairs of lines: a header, which may be blank, and a search. */
export const msearchBody: BodyReader = required((text) => {
  const lines = splitLines(text, 'msearch')
  if (lines.length % 2 === 1 && isBlank(lines.at(-1) ?? '')) lines.pop()
  return { searches: lines.map((line) => (isBlank(line) ? {} : parseJson(line))) }
})
