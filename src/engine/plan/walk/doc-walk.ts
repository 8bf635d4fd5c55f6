import { sql } from 'kysely'
import { afterSql } from '../../sql/key-sql.js'
import { TRUE } from '../../sql/logic.js'
import type { Sql } from '../../storage/sql.js'
import { rankFound } from '../general.js'
import { type IndexEntries, probe } from '../probe.js'
import type { RankedDoc, Search, Stage } from '../search.js'

/** The first matches in document order, which the table has, and so has an index within one value. */
export function walkDocs(search: Search, stage: Stage, base: number): RankedDoc[] | undefined {
  const { keys, after, size } = stage
  const { order } = keys[0]
  const start = after?.[0]
  const bound = (doc: Sql): Sql =>
    start === undefined || start === null
      ? TRUE
      : sql`${doc} ${sql.raw(order === 'asc' ? '>=' : '<=')} ${Number(start) - base}`

  const driver = stage.conditions.flatMap(({ drivers }) => drivers).find((each) => each.inOrder)
  const inOrder = driver?.inOrder
  const open = stage.conditions.filter(({ drivers }) => !(driver?.exact && drivers.includes(driver)))
  const docs: IndexEntries = (limit) =>
    inOrder?.(order, bound, limit) ??
    sql`select doc from roots where ${bound(sql`doc`)} order by doc ${sql.raw(order)} ${limit}`

  if (after) {
    const values = keys.map((key) => search.key(key))
    open.push({ test: afterSql(keys, values, after), runsCode: true, drivers: [] })
  }
  const why = inOrder ? 'the index lists one value in document order' : 'the table is in document order'
  const entries: IndexEntries = (limit) => sql`select doc, 0 as value from (${docs(limit)})`
  const found = probe(search, ['walk', why], entries, open, size)?.map(({ doc }) => doc)
  return found && rankFound(search, stage, found)
}
