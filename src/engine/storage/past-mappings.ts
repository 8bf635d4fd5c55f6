// A mapping update does not touch the documents already there, so only the mapping of their time says which
// values they should have. Fields that documents add need no record: they change nothing for earlier ones.
import { sql } from 'kysely'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { Connection } from './connection.js'
import { mappingTexts, restoreMapping } from './definition.js'
import type { IndexReader } from './index-reader.js'

/** The documents numbered from `start` up to `end`, and the mapping that they were written under. */
export interface Period {
  readonly start: number
  readonly end: number
  readonly mapping: Mapping
}

/** Records that the documents below `end` were written under `mapping`, unless an earlier one is recorded. */
export function endPeriod(connection: Connection, end: number, mapping: Mapping): void {
  connection.run(sql`insert or ignore into past_mappings values (${end}, ${sql.join(mappingTexts(mapping))})`)
}

/** In order; the last has the present mapping. */
export function* readPeriods({ connection, mapping, state }: IndexReader): Generator<Period> {
  const ends = connection.rows<[bigint]>(sql`select end_doc from past_mappings order by end_doc`)
  const present = state.nextDoc
  let start = 0
  for (const [end] of ends) {
    const texts = connection.row<[string, string]>(
      sql`select settings, mappings from past_mappings where end_doc = ${end}`,
    )
    if (texts) yield { start, end: Number(end), mapping: restoreMapping(...texts) }
    start = Number(end)
  }
  yield { start, end: present, mapping }
}
