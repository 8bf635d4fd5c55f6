// Finds what changes an order without any error, such as a value that `ignore_above` dropped.

import { isNumber, type Json } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import type { ResolvedKey } from '../../dsl/sort/sort-spec.js'
import type { DocumentRow, IndexReader } from '../../engine/storage/index-reader.js'
import type { Field } from '../../schema/fields/field.js'
import { ignoredValuesFinder } from '../fetch/ignored-values.js'
import type { SearchRequest } from '../parse/search-request.js'
import type { IndexSearch } from '../resolve/index-search.js'

/** Valid in milliseconds and in nanoseconds. */
const SAMPLE_DATE = 1_000_000

export function searchWarnings(searches: readonly IndexSearch[], request: SearchRequest): string[] {
  return request.sort.flatMap(({ name }, at) => [
    ...mixedDates(name, searches, at),
    ...roundedStart(name, searches[0]?.keys[at], request, at),
  ])
}

/** With `numeric_type`, the key of one of the two kinds is no longer the stored value as it is. */
function mixedDates(name: string, searches: readonly IndexSearch[], at: number): string[] {
  const holding = (unit: Field['dateUnit']): IndexSearch | undefined =>
    searches.find(({ keys: { [at]: key } }) => key && key.reads?.field.dateUnit === unit && !isCast(key))
  const [millis, nanos] = [holding('millis'), holding('nanos')]
  if (!millis || !nanos) return []
  return [
    `[${name}] is a date in [${millis.shard.name}] and a date_nanos in [${nanos.shard.name}], so milliseconds are compared with nanoseconds. Add "numeric_type": "date_nanos" to the key.`,
  ]
}

function isCast({ source }: ResolvedKey): boolean {
  return source.kind === 'derived' && source.reduce([SAMPLE_DATE]) !== SAMPLE_DATE
}

function roundedStart(
  name: string,
  key: ResolvedKey | undefined,
  { start }: SearchRequest,
  at: number,
): string[] {
  if (!start || !('values' in start) || key?.storage !== 'integer') return []
  const value = start.values[at]
  if (!isNumber(value) || !looksRounded(value)) return []
  return [
    `The ${start.name} value ${value} for [${name}] is beyond 2^53 and looks rounded by JavaScript, so hits may be skipped or repeated. Pass it as a string or a bigint, or page with a cursor.`,
  ]
}

/** JavaScript prints a double with the fewest digits that identify it, which an exact long rarely is. */
function looksRounded(value: Json): boolean {
  const double = Number(String(value))
  return (
    Math.abs(double) > Number.MAX_SAFE_INTEGER &&
    (typeof value !== 'bigint' || String(double) === String(value))
  )
}

/** The values of a document's source that its keys never saw. */
export function droppedValueWarnings(
  reader: IndexReader,
  entry: DocumentRow,
  keys: readonly ResolvedKey[],
): string[] {
  const source = parseJson(reader.source(entry))
  const fields = new Set(keys.flatMap(({ reads }) => reads?.field ?? []))
  return [...fields].flatMap((field) => {
    if (ignoredValuesFinder(reader.mapping, field, '')(source).length === 0) return []
    const cause = field.textual ? 'is longer than ignore_above' : 'was dropped by ignore_malformed'
    return `[${entry.id}] has a value of [${field.name}] that ${cause}, so the sort does not see it.`
  })
}
