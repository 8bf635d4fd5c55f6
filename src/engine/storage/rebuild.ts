import { sql } from 'kysely'
import type { IndexFile } from './index-file.js'
import { endPeriod, readPeriods } from './past-mappings.js'
import { countValues, documentBatches, reparse } from './rederive.js'
import { tables } from './tables.js'

/** Indexes every document again from its source, in order and in one transaction. */
export function rebuildIndex(file: IndexFile): void {
  file.write((writer) => {
    const { connection, state } = writer
    const end = state.nextDoc
    writer.deferIndexes(true)
    for (const period of readPeriods(writer)) {
      for (const rows of documentBatches(writer, period)) {
        for (const row of rows) {
          const source = writer.source(row)
          const objects = reparse(writer, row, period.mapping)
          writer.put({ id: row.id, version: row.version, source, objects }, row, row.seqNo)
        }
      }
      if (period.mapping !== writer.mapping && state.nextDoc > end)
        endPeriod(connection, state.nextDoc, period.mapping)
    }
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
  })
  file.emptyLog()
}
