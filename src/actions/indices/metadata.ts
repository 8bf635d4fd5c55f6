import { SortliteError } from '../../common/errors.js'
import type { DocumentRow, IndexReader } from '../../engine/storage/index-reader.js'
import { ROOT } from '../../engine/storage/layout.js'
import { readValues } from '../../engine/storage/stored-values.js'

/** A document's routing value, or the names of the fields that were ignored in it. */
export function storedMetadata(
  reader: IndexReader,
  { doc }: DocumentRow,
  field: '_routing' | '_ignored',
): string[] {
  const column = reader.layout.column(field, ROOT)
  const found = column && readValues(reader.connection, [column], doc, doc).values.get(column)
  return found?.values.map(String) ?? []
}

/** Routing picks no shard here, but a mapping that requires it does so as it will in production. */
export function checkRouting(reader: IndexReader, { id, routing }: { id?: string; routing?: string }): void {
  if (routing !== undefined || !reader.mapping.routingRequired) return
  throw new SortliteError(
    'routing_missing_exception',
    `routing is required for [${reader.name}]/[${id ?? null}]`,
    {
      details: { index_uuid: '_na_', index: reader.name },
    },
  )
}
