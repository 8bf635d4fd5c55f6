// Everything in an index file but the ids, versions and sources is derived, so it can be verified and rebuilt.
import { sql } from 'kysely'
import { isObject } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { parseDocument } from '../../schema/mapping/document-parser.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { IndexedObject } from '../../schema/mapping/parsed-document.js'
import { corruptFile } from './file-errors.js'
import type { DocumentRow, IndexReader } from './index-reader.js'
import { type Column, extrasOf, ROOT, tableOf } from './layout.js'
import type { Period } from './past-mappings.js'
import type { ColumnStatistics } from './statistics.js'
import { readValues } from './stored-values.js'

const BATCH = 1000

export function* batches(reader: IndexReader, { start, end }: Period): Generator<DocumentRow[]> {
  for (let next = start; next < end; ) {
    const entries = reader.documentsFrom(next, BATCH).filter(({ doc }) => doc < end)
    if (entries.length > 0) yield entries
    next = (entries.at(-1)?.doc ?? end) + 1
  }
}

export function reparse(reader: IndexReader, entry: DocumentRow, mapping: Mapping): readonly IndexedObject[] {
  const source = parseJson(reader.source(entry))
  if (!isObject(source)) throw corruptFile(reader.connection.path, `has a damaged source for [${entry.id}]`)
  const column = reader.layout.column('_routing', ROOT)
  const routing = column && readValues(reader.connection, [column], entry.doc, entry.doc).values.get(column)
  return parseDocument(mapping, entry.id, source, routing?.values[0] as string | undefined).objects
}

/** The statistics of each column, counted afresh. */
export function* countValues({ connection, layout }: IndexReader): Generator<[Column, ColumnStatistics]> {
  for (const column of layout.columns) {
    const table = column.tokenized ? 'postings' : extrasOf(column)
    const [docs = 0, tokens = 0] =
      connection
        .row(sql`select count(distinct doc), total(${sql.raw(column.tokenized ? 'freq' : '1')})
          from ${sql.raw(table)} where col = ${column.id}`)
        ?.map(Number) ?? []
    if (column.tokenized || !column.inline) {
      yield [column, { docs, tokens }]
      continue
    }
    const rows = sql.raw(tableOf(column.level))
    const inline = connection.number(sql`select count(${sql.raw(column.inline)}) from ${rows}`)
    yield [column, { docs: inline, tokens: inline + tokens }]
  }
}
