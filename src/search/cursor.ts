import { illegalArgument } from '../common/errors.js'
import { hashText } from '../common/hashing.js'
import { entriesOf, isObject, type Json } from '../common/json.js'
import { stringifyJson } from '../common/json-writer.js'
import { readList } from '../common/read.js'
import { type Storage, toInt } from '../common/values.js'
import type { KeyValue } from '../dsl/resolved/sort-key.js'
import type { SortSpec } from '../dsl/sort/sort-spec.js'

/** One document's place in a sorted list, tie-break included. The document need not exist any longer. */
export interface SortPosition {
  readonly keys: readonly KeyValue[]
  readonly storages: readonly Storage[]
  readonly index: string
  readonly doc: number
}

/** The hits just after a position, or just before it. */
export interface Cursor {
  readonly position: SortPosition
  readonly backwards: boolean
}

/** Identifies a sort, however it is spelled: `"price"` and `[{"price": {"order": "asc"}}]` are the same. */
export function sortFingerprint(json: Json, specs: readonly SortSpec[]): string {
  const options = readList(json).flatMap((item) =>
    isObject(item) ? entriesOf(item).map(([, value]) => optionsBesidesOrder(value)) : [[]],
  )
  const keys = specs.map((spec, at) => [spec.kind, spec.name, spec.order, options[at] ?? []])
  return (hashText(stringifyJson(keys)) >>> 0).toString(36)
}

function optionsBesidesOrder(options: Json): Json[] {
  const entries = isObject(options) ? entriesOf(options) : []
  return entries.filter(([key]) => key !== 'order').sort(([a], [b]) => (a < b ? -1 : 1))
}

const STORAGES: readonly Storage[] = ['integer', 'real', 'text']

/** A token holds the engine's own values, so no `format` and no client can round them. */
export function encodeCursor({ position, backwards }: Cursor, fingerprint: string): string {
  const keys = position.storages.map((storage, at) => {
    const value = position.keys[at] ?? null
    return [STORAGES.indexOf(storage), value === null ? null : Object.is(value, -0) ? '-0' : String(value)]
  })
  const parts = [fingerprint, Number(backwards), position.index, position.doc, keys]
  return Buffer.from(JSON.stringify(parts)).toString('base64url')
}

export function decodeCursor(token: Json, fingerprint: string): Cursor {
  const [sort, backwards, index, doc, keys] = typeof token === 'string' ? unpack(token) : []
  if (typeof index !== 'string' || !Number.isSafeInteger(doc) || !Array.isArray(keys)) throw malformed()
  if (sort !== fingerprint) throw illegalArgument('[cursor] comes from a search with a different sort')
  const pairs = keys.map(decodeKey)
  return {
    position: {
      keys: pairs.map(([, value]) => value),
      storages: pairs.map(([storage]) => storage),
      index,
      doc: Number(doc),
    },
    backwards: backwards === 1,
  }
}

function unpack(token: string): unknown[] {
  try {
    const parts: unknown = JSON.parse(Buffer.from(token, 'base64url').toString())
    return Array.isArray(parts) ? parts : []
  } catch {
    return []
  }
}

function decodeKey(pair: unknown): [Storage, KeyValue] {
  const [tag, text]: unknown[] = Array.isArray(pair) ? pair : []
  const storage = typeof tag === 'number' ? STORAGES[tag] : undefined
  if (!storage || (text !== null && typeof text !== 'string')) throw malformed()
  if (text === null) return [storage, null]
  if (storage === 'text') return [storage, text.toWellFormed()]
  if (storage === 'real') return [storage, Number(text)]
  if (!/^-?\d{1,19}$/.test(text)) throw malformed()
  return [storage, toInt(BigInt.asIntN(64, BigInt(text)))]
}

function malformed(): Error {
  return illegalArgument('[cursor] must be true, or the [next] or [previous] token of an earlier response')
}
