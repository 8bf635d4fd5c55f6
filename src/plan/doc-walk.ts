import { sql } from 'kysely'
import { afterSql } from '../compile/key-sql.js'
import { TRUE } from '../compile/logic.js'
import type { Sql } from '../storage/sql.js'
import { type Listing, probe } from './probe.js'
import type { Search, Stage } from './search.js'

/** The first matches in document order, which the table has, and so has an index within one value. */
export function walkDocs(search: Search, stage: Stage, base: number): number[] | undefined {
  const { keys, after, size } = stage
  const { order } = keys[0]
  const start = after?.[0]
  const bound = (doc: Sql): Sql =>
    start === undefined || start === null
      ? TRUE
      : sql`${doc} ${sql.raw(order === 'asc' ? '>=' : '<=')} ${Number(start) - base}`

  const inOrder = stage.conditions.flatMap(({ drivers }) => drivers).find((driver) => driver.inOrder)?.inOrder
  const docs: Listing = (limit) =>
    inOrder?.(order, bound, limit) ??
    sql`select doc from roots where ${bound(sql`doc`)} order by doc ${sql.raw(order)} ${limit}`

  const values = keys.map((key) => search.key(key))
  const beyond = after ? [{ test: afterSql(keys, values, after), runsCode: true, drivers: [] }] : []
  const why = inOrder ? 'the index lists one value in document order' : 'the table is in document order'
  const listing: Listing = (limit) => sql`select doc, 0 as value from (${docs(limit)})`
  return probe(search, ['walk', why], listing, [...stage.conditions, ...beyond], size)?.map(({ doc }) => doc)
}
