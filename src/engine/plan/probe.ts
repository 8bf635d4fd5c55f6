import { sql } from 'kysely'
import { allOf } from '../sql/match-sql.js'
import { limit, type Sql, type SqlValue } from '../storage/sql.js'
import type { Condition } from './conditions.js'
import type { PlanName, Search } from './search.js'

/** Documents in the order of an index: selects `doc` and `value` for as many entries as `limit` allows. */
export type Listing = (limit: Sql) => Sql

export interface Probed {
  readonly doc: number
  readonly value: SqlValue
}

/** A probe costs about what a scan spends on this many documents, or the general plan on this many listed ones. */
const PROBE_COST = { scanned: 50, listed: 4 }

/** How many index entries a walk may try: at first, and then at most, before another plan would be cheaper. */
export function* probeBudgets(
  search: Search,
  conditions: readonly Condition[],
  size: number,
): Generator<number> {
  // Unless the filter goes against the order, the matches turn up within this.
  const first = 2 * search.breakEven(size) + 4 * size
  yield first
  const most = Math.ceil(search.reader.docCount / PROBE_COST.scanned) + 4 * size
  if (most > 2 * first && !search.narrowest(conditions, PROBE_COST.listed * most)) yield most
}

/**
 * The first `count` documents of a listing that meet the conditions; `undefined` if they lie too far in.
 * Without conditions, the listing must have each document once.
 */
export function probe(
  search: Search,
  [plan, why]: readonly [PlanName, string],
  listing: Listing,
  conditions: readonly Condition[],
  count: number,
): Probed[] | undefined {
  const read = (query: Sql): Probed[] =>
    search.rows(plan, why, query).map(([doc, value = null]) => ({ doc: Number(doc), value }))
  if (conditions.length === 0) return read(listing(limit(count)))

  for (const budget of probeBudgets(search, conditions, count)) {
    const tried = listing(limit(budget))
    const select = conditions.every(({ readsOnlyPostings }) => readsOnlyPostings)
      ? sql`select distinct doc, value from (${tried}) as r`
      : sql`select distinct e.doc, e.value from (${tried}) as e cross join ${search.table} on r.doc = e.doc`
    const found = read(sql`${select} where ${allOf(conditions)} ${limit(count)}`)
    if (
      found.length === count ||
      search.reader.connection.number(sql`select count(*) from (${tried})`) < budget
    )
      return found
  }
  return undefined
}
