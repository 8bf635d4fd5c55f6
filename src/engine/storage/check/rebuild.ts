import { sql } from 'kysely'
import type { Mapping } from '../../../schema/mapping/mapping.js'
import type { IndexFile } from '../index-file.js'
import type { DocumentRow, IndexReader } from '../index-reader.js'
import { PeriodWriter, periodAt, readPeriods } from '../past-mappings.js'
import { tables } from '../tables.js'
import type { IndexWriter } from '../write/index-writer.js'
import { countValues, documentBatches, reparse } from './rederive.js'

/** Documents in the order in which to write them, each with the mapping that it was first written under. */
type Documents = Iterable<readonly [DocumentRow, Mapping]>

/** Indexes every document again from its source, in order and in one transaction. */
export function rebuildIndex(file: IndexFile): void {
  file.write((writer) => rewrite(writer, inPresentOrder(writer)))
  file.emptyLog()
}

/** Gives the documents new numbers, in the order of the old ones that `orderOf` lists, in one transaction. */
export function reorderIndex(file: IndexFile, orderOf: (reader: IndexReader) => readonly number[]): void {
  file.write((writer) => {
    const order = orderOf(writer)
    if (order.some((doc, at) => doc < (order[at - 1] ?? 0))) rewrite(writer, inOrder(writer, order))
  })
  file.emptyLog()
}

function* inPresentOrder(reader: IndexReader): Documents {
  for (const period of readPeriods(reader))
    for (const rows of documentBatches(reader, period)) for (const row of rows) yield [row, period.mapping]
}

function* inOrder(reader: IndexReader, order: readonly number[]): Documents {
  const periods = [...readPeriods(reader)]
  for (const doc of order) yield [reader.document(doc), periodAt(periods, doc).mapping]
}

function rewrite(writer: IndexWriter, documents: Documents): void {
  const { connection, state } = writer
  const end = state.nextDoc
  const periods = new PeriodWriter(connection)
  writer.deferIndexes(true)
  for (const [row, mapping] of documents) {
    periods.use(mapping, state.nextDoc)
    const objects = reparse(writer, row, mapping)
    writer.put({ id: row.id, version: row.version, source: writer.wholeSource(row), objects }, row, row.seqNo)
  }
  periods.use(writer.mapping, state.nextDoc)
  connection.execute(tables.deleteFrom('past_mappings').where('end_doc', '<=', end))
  writer.flush()
  for (const table of ['children', 'extra_integers', 'extra_texts', 'postings'] as const) {
    connection.execute(tables.deleteFrom(table).where('doc', '<', end))
  }
  state.docCount = writer.countRows('roots')
  for (const [column, { docs, tokens }] of countValues(writer)) {
    connection.execute(tables.updateTable('columns').set({ docs, tokens }).where('id', '=', column.id))
  }
  writer.repack()
  writer.buildIndexes()
  connection.run(sql`reindex roots_by_id`)
}
