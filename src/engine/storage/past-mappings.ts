// A mapping update does not touch the documents already there, so only the mapping of their time says which
// values they should have. Fields that documents add need no record: they change nothing for earlier ones.
import { firstWhere } from '../../common/binary-search.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import { restoreMapping, storedMapping } from './definition.js'
import type { IndexReader } from './index-reader.js'
import { prepared } from './prepared.js'
import type { Connection } from './sqlite/connection.js'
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

/**
 * Records the periods of documents that are written again. In a new order the mappings may alternate, so a mapping
 * is stored once: a later row has no settings, and holds the first row's `end_doc` in place of the mappings.
 */
export class PeriodWriter {
  private readonly connection: Connection
  private readonly firstEnds = new WeakMap<Mapping, number>()
  private mapping: Mapping | undefined

  constructor(connection: Connection) {
    this.connection = connection
  }

  /** The documents from `doc` on have this mapping. */
  use(mapping: Mapping, doc: number): void {
    const { connection, mapping: ending } = this
    this.mapping = mapping
    if (!ending || ending === mapping) return
    const first = this.firstEnds.get(ending)
    if (first === undefined) {
      this.firstEnds.set(ending, doc)
      endPeriod(connection, doc, ending)
    } else {
      connection.execute(
        tables.insertInto('past_mappings').values({ end_doc: doc, settings: '', mappings: String(first) }),
      )
    }
  }
}

/** The one of these periods that holds a document. */
export function periodAt(periods: readonly Period[], doc: number): Period {
  return periods[firstWhere(periods.length - 1, (at) => (periods[at] as Period).end > doc)] as Period
}

const MAPPING_AT = prepared((end: number) =>
  tables.selectFrom('past_mappings').select(['settings', 'mappings']).where('end_doc', '=', end),
)

/** In order; the last has the present mapping. */
export function* readPeriods({ connection, mapping, state }: IndexReader): Generator<Period> {
  const past = tables.selectFrom('past_mappings')
  const present = state.nextDoc
  let start = 0
  // The mappings are read one at a time, because there may be thousands, each of them large.
  for (const { end_doc: end } of connection.all(past.select('end_doc').orderBy('end_doc'))) {
    const row = connection.first(MAPPING_AT, end)
    const stored = row?.settings === '' ? connection.first(MAPPING_AT, Number(row.mappings)) : row
    if (stored) yield { start, end, mapping: restoreMapping(stored) }
    start = end
  }
  yield { start, end: present, mapping }
}
