// A mapping update does not touch the documents already there, so only the mapping of their time says which
// values they should have. Fields that documents add need no record: they change nothing for earlier ones.
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { Connection } from './connection.js'
import { restoreMapping, storedMapping } from './definition.js'
import type { IndexReader } from './index-reader.js'
import { tables } from './tables.js'

/** The documents numbered from `start` up to `end`, and the mapping that they were written under. */
export interface Period {
  readonly start: number
  readonly end: number
  readonly mapping: Mapping
}

/** Records that the documents below `end` were written under `mapping`, unless an earlier one is recorded. */
export function endPeriod(connection: Connection, end: number, mapping: Mapping): void {
  connection.execute(
    tables
      .insertInto('past_mappings')
      .orIgnore()
      .values({ end_doc: end, ...storedMapping(mapping) }),
  )
}

/** In order; the last has the present mapping. */
export function* readPeriods({ connection, mapping, state }: IndexReader): Generator<Period> {
  const past = tables.selectFrom('past_mappings')
  const present = state.nextDoc
  let start = 0
  // The mappings are read one at a time, because there may be thousands, each of them large.
  for (const { end_doc: end } of connection.all(past.select('end_doc').orderBy('end_doc'))) {
    const stored = connection.first(past.select(['settings', 'mappings']).where('end_doc', '=', end))
    if (stored) yield { start, end, mapping: restoreMapping(stored) }
    start = end
  }
  yield { start, end: present, mapping }
}
