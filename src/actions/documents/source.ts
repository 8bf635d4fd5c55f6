import { illegalArgument, SortliteError } from '../../common/errors.js'
import {
  entriesOf,
  isObject,
  type Json,
  type JsonObject,
  member,
  RawJson,
  setMember,
  writtenOrder,
} from '../../common/json.js'
import { parseJson, parseStrictJson } from '../../common/json-parser.js'
import { stringifyJson } from '../../common/json-writer.js'
import { LIMITS } from '../../common/limits.js'

/** A document as it is indexed, and as it is handed back. */
export interface DocumentSource {
  readonly json: JsonObject
  /** Strict JSON that means the same as `json`. */
  readonly text: string
}

/** A `RawJson` keeps its spelling, unless it holds comments, which no client could read back. */
export function readSource(document: Json): DocumentSource {
  const source =
    document instanceof RawJson ? parseSource(document.text) : { json: document, text: write(document) }
  if (!isObject(source.json))
    throw unreadable(illegalArgument('Malformed content, must start with an object'))
  // A UTF-16 unit takes at most three bytes.
  if (source.text.length > LIMITS.bodyBytes / 3 && Buffer.byteLength(source.text) > LIMITS.bodyBytes) {
    throw illegalArgument(`a document is larger than the limit of [${LIMITS.bodyBytes}] bytes`)
  }
  return source as DocumentSource
}

function parseSource(text: string): { json: Json; text: string } {
  try {
    if (text.isWellFormed()) return { json: parseStrictJson(text), text }
  } catch {
    // The forgiving parser takes it, or words the error.
  }
  try {
    const json = parseJson(text)
    return { json, text: stringifyJson(json) }
  } catch (error) {
    throw error instanceof SortliteError ? unreadable(error) : error
  }
}

function unreadable(cause: SortliteError): SortliteError {
  return new SortliteError('document_parsing_exception', `failed to parse: ${cause.reason}`, { cause })
}

/** The native writer is several times as fast, and right unless a spelling or a key order must be kept. */
function write(json: Json): string {
  return isPlain(json) ? JSON.stringify(json) : stringifyJson(json)
}

function isPlain(json: Json | undefined): boolean {
  if (typeof json !== 'object' || json === null) return typeof json !== 'bigint' && !Object.is(json, -0)
  if (Array.isArray(json)) return json.every(isPlain)
  return isObject(json) && !writtenOrder.has(json) && Object.values(json).every(isPlain)
}

/** Lays `changes` over `base`: objects merge, anything else is replaced. Neither is modified. */
export function mergeObjects(base: JsonObject, changes: JsonObject): JsonObject {
  const merged: JsonObject = {}
  const order: string[] = []
  for (const [key, value] of [...entriesOf(base), ...entriesOf(changes)]) {
    const before = member(merged, key)
    setMember(merged, key, isObject(before) && isObject(value) ? mergeObjects(before, value) : value)
    order.push(key)
  }
  if (order.some((key) => /^\d/.test(key))) writtenOrder.set(merged, order)
  return merged
}
