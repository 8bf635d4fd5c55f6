import type { JsonObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readObject } from '../../common/read.js'
import type { Mapping } from '../../mapping/mapping.js'
import type { Entry, IndexReader } from '../../storage/index-reader.js'
import { fieldsFetcher, type SourceFetcher } from './source-fields.js'

/** Only fields that are mapped with `store: true` have stored values; `undefined` if the patterns name none. */
export function storedFieldsFetcher(
  mapping: Mapping,
  patterns: readonly string[],
  base: string,
): SourceFetcher | undefined {
  const stored = patterns
    .flatMap((pattern) => mapping.fieldNames(pattern))
    .filter((name) => {
      const field = mapping.field(name)
      return field?.definition.store === true && field.nestedPath === base
    })
    .map((pattern) => ({ pattern }))
  return stored.length > 0 ? fieldsFetcher(mapping, stored, base) : undefined
}

/** One document's `fields` for `stored_fields`, or `undefined` if it has none of them. */
export function storedFieldValues(
  reader: IndexReader,
  entry: Entry,
  patterns: readonly string[],
): JsonObject | undefined {
  const fields: JsonObject = {}
  storedFieldsFetcher(
    reader.mapping,
    patterns,
    '',
  )?.(readObject(parseJson(reader.source(entry)), '_source'), fields)
  return Object.keys(fields).length > 0 ? fields : undefined
}
