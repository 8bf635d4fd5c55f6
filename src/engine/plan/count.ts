import { sql } from 'kysely'
import { forEachMatch } from '../columns/block-reader.js'
import { ClauseCompiler } from '../columns/compile-clause.js'
import { ColumnContext } from '../columns/context.js'
import type { MatchMemory } from '../columns/match-memory.js'
import { allOf } from '../sql/match-sql.js'
import { stoppable } from '../storage/functions.js'
import type { IndexReader } from '../storage/index-reader.js'
import { limit, type Sql } from '../storage/sql.js'
import { fitsOneStatement } from './condense.js'
import { Demand } from './demand.js'
import { Search, type Selection } from './search.js'

/** Stepping through this many entries of an index takes less time than loading a column does. */
const MAX_COUNTED_ENTRIES = 20_000

/** How many root documents match, counting no further than `upTo`. */
export function countMatches(
  reader: IndexReader,
  selection: Omit<Selection, 'within'> & { readonly memory?: MatchMemory },
  upTo = Number.POSITIVE_INFINITY,
): number {
  const { query, seed, memory } = selection
  if (query.kind === 'all') return Math.min(reader.docCount, upTo)
  const context = new ColumnContext(reader, seed)
  // The search that wants this total has just recorded its own demand.
  const triesIndex = fitsOneStatement(query) && !new Demand(context, query).isAtLeast(2)
  const counted = triesIndex
    ? Search.run(context, selection, (search) => countByIndex(search, upTo))
    : undefined
  if (counted !== undefined) return counted

  let count = 0
  const matcher = new ClauseCompiler(context).matcher(query)
  forEachMatch(context, memory?.wrap(query, matcher) ?? matcher, (_, rows) => {
    count += rows.length
    return count < upTo
  })
  return Math.min(count, upTo)
}

/** `undefined` where the columns would be faster. */
function countByIndex(search: Search, upTo: number): number | undefined {
  const { conditions, reader, row } = search
  const countRows = (select: Sql, most: number): number =>
    reader.connection.number(sql`select count(*) from (${select} ${limit(most)})`)
  if (conditions.length === 0) return Math.min(reader.docCount, upTo)

  const most = Math.min(upTo, MAX_COUNTED_ENTRIES)
  const exact = conditions.length === 1 && conditions[0]?.drivers.find((driver) => driver.exact)
  if (exact) {
    const count = countRows(exact.docs, most)
    return count < most || most === upTo ? count : undefined
  }
  const rare = search.narrowest(conditions, search.listingLimit)
  if (!rare) return undefined
  const matches = sql`select distinct ${row.doc} from ${search.joinedTo(rare.driver.docs)}
    where ${stoppable(row.doc, allOf(conditions))}`
  return countRows(matches, Math.min(upTo, reader.docCount))
}
