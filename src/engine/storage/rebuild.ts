import { sql } from 'kysely'
import type { IndexFile } from './index-file.js'
import { endPeriod, readPeriods } from './past-mappings.js'
import { batches, countValues, reparse } from './rederive.js'

/** Indexes every document again from its source, in order and in one transaction. */
export function rebuildIndex(file: IndexFile): void {
  file.write((writer) => {
    const { connection, state } = writer
    const end = state.nextDoc
    writer.deferIndexes(true)
    for (const period of readPeriods(writer)) {
      for (const entries of batches(writer, period)) {
        for (const entry of entries) {
          const source = writer.source(entry)
          const objects = reparse(writer, entry, period.mapping)
          writer.put({ id: entry.id, version: entry.version, source, objects }, entry, entry.seqNo)
        }
      }
      if (period.mapping !== writer.mapping && state.nextDoc > end)
        endPeriod(connection, state.nextDoc, period.mapping)
    }
    connection.run(sql`delete from past_mappings where end_doc <= ${end}`)
    writer.flush()
    for (const table of ['children', 'extra_integers', 'extra_texts', 'postings']) {
      connection.run(sql`delete from ${sql.raw(table)} where doc < ${end}`)
    }
    state.docCount = connection.number(sql`select count(*) from roots`)
    for (const [column, { docs, tokens }] of countValues(writer)) {
      connection.run(sql`update columns set docs = ${docs}, tokens = ${tokens} where id = ${column.id}`)
    }
    writer.repack()
    writer.buildIndexes()
    connection.run(sql`reindex roots_by_id`)
  })
}
