import { sql } from 'kysely'
import { allOf } from '../compile/match-sql.js'
import type { IndexReader } from '../storage/index-reader.js'
import { limit, type Sql } from '../storage/sql.js'
import { type Scope, Search } from './search.js'

/** A filter that matches this many times the limit fills it from the start of the table soon enough. */
const DENSE = 8

/** How many documents match, counting no further than `upTo`. */
export function countMatches(reader: IndexReader, scope: Scope, upTo = Number.POSITIVE_INFINITY): number {
  return Search.run(reader, scope, (search) => {
    if (search.conditions.length === 0) return Math.min(reader.docCount, upTo)
    const most = Math.min(upTo, reader.state.nextDoc)
    return reader.connection.number(sql`select count(*) from (${matches(search, most)} ${limit(most)})`)
  })
}

function matches(search: Search, most: number): Sql {
  const { conditions, reader, table } = search
  const drivers = conditions.flatMap((condition) => condition.drivers)
  const [first] = drivers
  if (first?.exact && conditions.length === 1) return first.docs

  const rare = search.narrowest(conditions, Math.ceil(Math.min(most * DENSE, reader.docCount / 4)))?.driver
  const driver = rare ?? (most * DENSE < reader.docCount / 4 ? first : undefined)
  if (!driver) return sql`select 1 from ${table} where ${allOf(conditions)}`
  return sql`select distinct r.doc from (${driver.docs}) as e cross join ${table} on r.doc = e.doc where ${allOf(conditions)}`
}
