import { sql } from 'kysely'
import { allOf } from '../compile/match-sql.js'
import { type Cell, limit, type Sql } from '../storage/sql.js'
import type { Condition } from './conditions.js'
import type { PlanName, Search } from './search.js'

/** Documents in the order of an index: selects `doc` and `value` for as many entries as `limit` allows. */
export type Listing = (limit: Sql) => Sql

export interface Probed {
  readonly doc: number
  readonly value: Cell
}

/** A scan reads a document about this many times faster than a walk probes one. */
const PROBES_PER_SCAN = 1 / 50

/** How many index entries a walk may try before another plan would have been cheaper. */
export function probeBudget(search: Search, size: number): number {
  return Math.ceil(Math.max(2 * search.breakEven(size), search.reader.docCount * PROBES_PER_SCAN)) + 4 * size
}

/** The first `count` documents of a listing that meet the conditions; `undefined` if they lie too far in. */
export function probe(
  search: Search,
  [plan, why]: readonly [PlanName, string],
  listing: Listing,
  conditions: readonly Condition[],
  count: number,
): Probed[] | undefined {
  const attempt = (budget: number): Probed[] | undefined => {
    const tried = listing(limit(budget))
    const found = search.rows(
      plan,
      why,
      sql`select distinct e.doc, e.value from (${tried}) as e cross join ${search.table} on r.doc = e.doc
        where ${allOf(conditions)} ${limit(count)}`,
    )
    const ended =
      found.length === count || search.reader.connection.number(sql`select count(*) from (${tried})`) < budget
    return ended ? found.map(([doc, value = null]) => ({ doc: Number(doc), value })) : undefined
  }

  // Unless the filter goes against the order, the matches turn up within the first budget.
  const first = 2 * search.breakEven(count) + 4 * count
  const found = attempt(first)
  if (found) return found
  const second = probeBudget(search, count)
  return second > 2 * first && !search.narrowest(conditions, 4 * second) ? attempt(second) : undefined
}
