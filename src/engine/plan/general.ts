// The general plan: compute every key of every match, and let ORDER BY keep the first. It is always right.
// The fast plans only find out which few documents it needs to look at.

import { sql } from 'kysely'
import { compareKeys, type KeyValue, type RankedDoc } from '../../dsl/resolved/sort-key.js'
import { afterSql, decodeKey, orderSql } from '../sql/key-sql.js'
import { and } from '../sql/logic.js'
import { allOf } from '../sql/match-sql.js'
import { stoppable } from '../storage/functions.js'
import { limit, list, type Sql, type SqlValue } from '../storage/sql.js'
import type { Driver } from './drivers.js'
import type { Goal, PlanName, Search } from './search.js'
import { Shortlist } from './shortlist.js'

/** The general plan on the documents that a driver lists. */
export function rankListed(search: Search, goal: Goal, { docs }: Driver, why: string): RankedDoc[] {
  return rank(
    search,
    goal,
    sql`${search.row.doc} in (${docs})`,
    'general',
    `${why}: sort what the rarest filter lists`,
  )
}

/** The general plan on the given documents alone. */
export function rankAmong(search: Search, goal: Goal, docs: readonly number[]): RankedDoc[] {
  if (docs.length === 0) return []
  return rank(
    search,
    goal,
    sql`${search.row.doc} in ${list(docs)}`,
    undefined,
    'order the documents found, by all keys',
  )
}

/** Puts in order documents that are known to match. `first` gives the first key of each, if it is not the number. */
export function rankFound(
  search: Search,
  { keys, size }: Goal,
  docs: readonly number[],
  first?: readonly KeyValue[],
): RankedDoc[] {
  // Most often only the document's number is left to decide, and SQL has nothing to add.
  const later = first ? keys.slice(1) : keys
  const bases = later.flatMap(({ source }) => (source.kind === 'doc' ? source.base : []))
  if (bases.length === 0 || bases.length < later.length)
    return rankAmong(search, { keys, conditions: [], size }, docs)
  const rows = docs.map((doc, at) => {
    const values: KeyValue[] = new Array(keys.length)
    let place = 0
    if (first) values[place++] = first[at] ?? null
    for (const base of bases) values[place++] = doc + base
    return { doc, keys: values }
  })
  return rows.sort((a, b) => compareKeys(keys, a.keys, b.keys))
}

/** Puts the value of a first key, which a smaller goal has left out, back in front of each row's keys. */
export function withFirstKey(value: KeyValue, rows: readonly RankedDoc[]): RankedDoc[] {
  return rows.map(({ doc, keys }) => ({ doc, keys: [value, ...keys] }))
}

/** The best of two lists of a goal's documents, which may overlap. */
export function mergeRanked(
  { keys, size }: Goal,
  a: readonly RankedDoc[],
  b: readonly RankedDoc[],
): RankedDoc[] {
  const all = [...a, ...b].sort((x, y) => compareKeys(keys, x.keys, y.keys))
  return all.filter((row, at) => row.doc !== all[at - 1]?.doc).slice(0, size)
}

export const docsOf = (rows: readonly RankedDoc[]): number[] => rows.map(({ doc }) => doc)

/** Sorts the documents that pass `among` and the goal's conditions. `plan` and `why` are for `explain`. */
export function rank(
  search: Search,
  goal: Goal,
  among: Sql,
  plan: PlanName | undefined,
  why: string,
): RankedDoc[] {
  const { keys, conditions, after, size } = goal
  const names = keys.map((_, at) => sql.raw(`k${at}`))
  const columns = keys.map((key, at) => sql`${search.key(key)} as ${names[at]}`)
  const matches = sql`select ${search.row.doc}, ${sql.join(columns)} from ${search.table} where ${stoppable(search.row.doc, and([among, allOf(conditions)]))}`
  // The offset stops SQLite from copying the keys into the outer test, and computing each of them again.
  const rows = after
    ? sql`select * from (${matches} limit -1 offset 0) where ${afterSql(keys, names, after)}`
    : matches
  const toRanked = (row: SqlValue[]): RankedDoc => ({
    doc: Number(row[0]),
    keys: keys.map((key, at) => decodeKey(key, row[at + 1] ?? null)),
  })

  if (!keys.some((key) => key.collate)) {
    const order = keys.map((key, at) => orderSql(key, names[at] as Sql))
    return search.rows(plan, why, sql`${rows} order by ${sql.join(order)} ${limit(size)}`).map(toRanked)
  }
  const best = new Shortlist<RankedDoc>(size, (a, b) => compareKeys(keys, a.keys, b.keys))
  search.record(plan, why, rows)
  search.reader.connection.each(rows, (row) => best.add(toRanked(row)))
  return best.sorted()
}
