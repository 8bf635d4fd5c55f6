import { sql } from 'kysely'
import type { Storage } from '../../common/values.js'
import { ALIAS } from '../sql/aliases.js'
import { allOf } from '../sql/match-sql.js'
import { limit, type Sql, type SqlValue } from '../storage/sql.js'
import type { Condition } from './conditions.js'
import { ENTRY_DOC, ENTRY_VALUE, type PlanName, ROW_COST, type Search } from './search.js'

/** Documents in the order of an index: selects `doc` and `value` for as many entries as `limit` allows. */
export type IndexEntries = (limit: Sql) => Sql

export interface Probed {
  readonly doc: number
  readonly value: SqlValue
}

/**
 * How many index entries a walk may probe: first a few, and then as many as a scan of the columns would cost.
 * A walk that fails has so at most doubled the search's time.
 */
export function* probeBudgets(
  search: Search,
  conditions: readonly Condition[],
  size: number,
): Generator<number> {
  // Unless the filter goes against the order, the matches turn up within this.
  const first = 2 * search.breakEven(size) + 4 * size
  yield first
  const most = Math.ceil(search.reader.docCount / ROW_COST.probed) + 4 * size
  if (most > 2 * first && !search.narrowest(conditions, search.listingLimit)) yield most
}

/**
 * The first `count` entries whose documents meet the conditions; `undefined` if they lie beyond the budget.
 * Without conditions, the entries must have each document once.
 */
export function probe(
  search: Search,
  [plan, why]: readonly [PlanName, string],
  entries: IndexEntries,
  conditions: readonly Condition[],
  count: number,
): Probed[] | undefined {
  const read = (query: Sql): Probed[] =>
    search.rows(plan, why, query).map(([doc, value = null]) => ({ doc: Number(doc), value }))
  if (conditions.length === 0) return read(entries(limit(count)))

  for (const budget of probeBudgets(search, conditions, count)) {
    const tried = entries(limit(budget))
    const select = conditions.every(({ readsOnlyPostings }) => readsOnlyPostings)
      ? sql`select distinct doc, value from (${tried}) as ${sql.raw(ALIAS.row)}`
      : sql`select distinct ${ENTRY_DOC}, ${ENTRY_VALUE} from ${search.joinedTo(tried)}`
    const found = read(sql`${select} where ${allOf(conditions)} ${limit(count)}`)
    if (
      found.length === count ||
      search.reader.connection.number(sql`select count(*) from (${tried})`) < budget
    )
      return found
  }
  return undefined
}

/**
 * The first `count` entries, for a long page without conditions. They come as two JSON arrays, which takes a third
 * of the time that as many rows do.
 */
export function listEntries(
  search: Search,
  [plan, why]: readonly [PlanName, string],
  entries: IndexEntries,
  storage: Storage,
  count: number,
): Probed[] {
  const isText = storage === 'text'
  // `JSON.parse` would round an integer beyond 2^53, so such a one comes as a string.
  const value = isText ? sql`value` : sql`iif(value >> 53 in (0, -1), value, cast(value as text))`
  const query = sql`select json_group_array(doc), json_group_array(${value}) from (${entries(limit(count))})`
  const [docs = '[]', values = '[]'] = search.rows<[string, string]>(plan, why, query)[0] ?? []
  const cells = JSON.parse(values) as (string | number)[]
  return (JSON.parse(docs) as number[]).map((doc, at) => {
    const cell = cells[at] as string | number
    return { doc, value: isText ? cell : BigInt(cell) }
  })
}
