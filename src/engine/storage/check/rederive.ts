// Everything in an index file but the ids, versions and sources is derived, so it can be verified and rebuilt.
import { type Compilable, sql } from 'kysely'
import { isObject } from '../../../common/json.js'
import { parseJson } from '../../../common/json-parser.js'
import { parseDocument } from '../../../schema/mapping/document-parser.js'
import type { Mapping } from '../../../schema/mapping/mapping.js'
import type { IndexedObject } from '../../../schema/mapping/parsed-document.js'
import type { DocumentRow, IndexReader } from '../index-reader.js'
import { type Column, extrasOf, ROOT, tableOf } from '../layout.js'
import type { Period } from '../past-mappings.js'
import { corruptFile } from '../sqlite/file-errors.js'
import type { ColumnStatistics } from '../statistics.js'
import { readValues } from '../stored-values.js'
import { tables } from '../tables.js'

const BATCH = 1000

/** The documents of a period, a thousand at a time. */
export function* documentBatches(reader: IndexReader, { start, end }: Period): Generator<DocumentRow[]> {
  for (let next = start; next < end; ) {
    const rows = reader.documentsFrom(next, Math.min(BATCH, end - next)).filter(({ doc }) => doc < end)
    if (rows.length > 0) yield rows
    next = (rows.at(-1)?.doc ?? end) + 1
  }
}

/** What a stored document's source gives under `mapping`. */
export function reparse(reader: IndexReader, row: DocumentRow, mapping: Mapping): readonly IndexedObject[] {
  const source = parseJson(reader.wholeSource(row))
  if (!isObject(source)) throw corruptFile(reader.connection.path, `has a damaged source for [${row.id}]`)
  const column = reader.layout.column('_routing', ROOT)
  const routing = column && readValues(reader.connection, [column], row.doc, row.doc).values.get(column)
  return parseDocument(mapping, row.id, source, routing?.values[0] as string | undefined).objects
}

/** The statistics of each column, counted afresh. */
export function* countValues({ connection, layout }: IndexReader): Generator<[Column, ColumnStatistics]> {
  for (const column of layout.columns) {
    const { docs, tokens } = connection.first(countOutsideRows(column)) ?? { docs: 0, tokens: 0 }
    if (column.tokenized || !column.inline) {
      yield [column, { docs, tokens }]
      continue
    }
    const rows = sql.raw(tableOf(column.level))
    const inline = connection.number(sql`select count(${sql.raw(column.inline)}) from ${rows}`)
    yield [column, { docs: inline, tokens: inline + tokens }]
  }
}

/** Counts a `text` field's postings, or another field's extras. */
function countOutsideRows(column: Column): Compilable<ColumnStatistics> {
  return tables
    .selectFrom(column.tokenized ? 'postings' : extrasOf(column))
    .select(({ fn }) => [
      fn.count<number>('doc').distinct().as('docs'),
      (column.tokenized ? fn.agg<number>('total', ['postings.freq']) : fn.countAll<number>()).as('tokens'),
    ])
    .where('col', '=', column.id)
}
