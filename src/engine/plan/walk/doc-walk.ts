import { sql } from 'kysely'
import { compareKeys, type RankedDoc } from '../../../dsl/resolved/sort-key.js'
import { afterSql } from '../../sql/key-sql.js'
import { TRUE } from '../../sql/logic.js'
import { docArray, limit, type Sql } from '../../storage/sql.js'
import { rankFound } from '../general.js'
import { type IndexEntries, probe } from '../probe.js'
import type { Goal, Search } from '../search.js'

/** The first matches in document order, which the table has, and so has an index within one value. */
export function walkDocs(search: Search, goal: Goal, base: number): RankedDoc[] | undefined {
  const { keys, after, size } = goal
  const { order } = keys[0]
  const start = after?.[0]
  const first = start === undefined || start === null ? undefined : Number(start) - base
  const includesFirst = first === undefined ? undefined : isAfter(goal, first)
  const operator = sql.raw((order === 'asc' ? '>' : '<') + (includesFirst === false ? '' : '='))
  const bound = (doc: Sql): Sql => (first === undefined ? TRUE : sql`${doc} ${operator} ${first}`)

  const driver = goal.conditions.flatMap(({ drivers }) => drivers).find((each) => each.inOrder)
  const inOrder = driver?.inOrder
  const open = goal.conditions.filter(({ drivers }) => !(driver?.exact && drivers.includes(driver)))
  const docs: IndexEntries = (most) =>
    inOrder?.(order, bound, most) ??
    sql`select doc from roots where ${bound(sql`doc`)} order by doc ${sql.raw(order)} ${most}`

  // A nested query's driver ignores the bound. It is never exact, so it leaves a condition open.
  if (after && (includesFirst === undefined || open.length > 0)) {
    const values = keys.map((key) => search.key(key))
    open.push({ test: afterSql(keys, values, after), runsCode: true, drivers: [] })
  }
  const why = inOrder ? 'the index lists one value in document order' : 'the table is in document order'
  if (open.length === 0) {
    const query = docArray(docs(limit(size)))
    search.record('walk', why, query)
    return rankFound(search, goal, search.reader.connection.numbers(query))
  }
  const entries: IndexEntries = (most) => sql`select doc, 0 as value from (${docs(most)})`
  const found = probe(search, ['walk', why], entries, open, size)?.map(({ doc }) => doc)
  return found && rankFound(search, goal, found)
}

/** Whether a document sorts after the goal's start; `undefined` if its number alone does not tell. */
function isAfter({ keys, after = [] }: Goal, doc: number): boolean | undefined {
  const compared = keys.slice(0, after.length)
  const values = compared.flatMap(({ source }) => (source.kind === 'doc' ? doc + source.base : []))
  return values.length === compared.length ? compareKeys(compared, values, after) > 0 : undefined
}
