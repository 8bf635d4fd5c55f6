import type { JsonObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readObject } from '../../common/read.js'
import type { DocumentRow, IndexReader } from '../../engine/storage/index-reader.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { FieldPattern } from '../parse/hit-options.js'
import { fieldsFetcher } from './source-fields.js'

/** What `stored_fields` names: only fields that are mapped with `store: true` have stored values. */
export function storedAmong(mapping: Mapping, patterns: readonly string[], base: string): FieldPattern[] {
  return patterns
    .flatMap((pattern) => mapping.fieldNames(pattern))
    .filter((name) => {
      const field = mapping.field(name)
      return field?.definition.store === true && field.nestedPath === base
    })
    .map((pattern) => ({ pattern }))
}

/** A stored field keeps its values even where the mapping leaves them out of `_source`. */
export function wholeDocument(reader: IndexReader, root: Pick<DocumentRow, 'doc'>): JsonObject {
  return readObject(parseJson(reader.wholeSource(root)), '_source')
}

/** One document's `fields` for `stored_fields`, or `undefined` if it has none of them. */
export function storedFieldValues(
  reader: IndexReader,
  root: DocumentRow,
  patterns: readonly string[],
): JsonObject | undefined {
  const stored = storedAmong(reader.mapping, patterns, '')
  const fields: JsonObject = {}
  if (stored.length > 0) fieldsFetcher(reader.mapping, stored, '')(wholeDocument(reader, root), fields)
  return Object.keys(fields).length > 0 ? fields : undefined
}
