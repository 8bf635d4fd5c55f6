import { sql } from 'kysely'
import { allOf } from '../sql/match-sql.js'
import { stoppable } from '../storage/functions.js'
import type { IndexReader } from '../storage/index-reader.js'
import { limit, type Sql } from '../storage/sql.js'
import { Search, type Selection } from './search.js'

/** Looking a document up costs about as much as passing this many in the table. */
const LOOK_UP_COST = 12

/** How many documents match, counting no further than `upTo`. */
export function countMatches(reader: IndexReader, scope: Selection, upTo = Number.POSITIVE_INFINITY): number {
  return Search.run(reader, scope, (search) => {
    if (search.conditions.length === 0) return Math.min(reader.docCount, upTo)
    const most = Math.min(upTo, reader.state.nextDoc)
    return reader.connection.number(sql`select count(*) from (${matches(search)} ${limit(most)})`)
  })
}

function matches(search: Search): Sql {
  const { conditions, reader, table } = search
  const exact = conditions.length === 1 && conditions[0]?.drivers.find((driver) => driver.exact)
  if (exact) return exact.docs
  const test = stoppable(search.row.doc, allOf(conditions))
  const rare = search.narrowest(conditions, Math.ceil(reader.docCount / LOOK_UP_COST))
  if (!rare) return sql`select 1 from ${table} where ${test}`
  return sql`select distinct r.doc from (${rare.driver.docs}) as e cross join ${table} on r.doc = e.doc
    where ${test}`
}
