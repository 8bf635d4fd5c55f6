// Reading a column through its indexes: from values to documents.
import { sql } from 'kysely'
import { type Column, tableOf } from '../storage/layout.js'
import type { Sql } from '../storage/sql.js'
import { ALIAS } from './aliases.js'
import { sideTable, type ValueTest } from './column-sql.js'
import { unionAll } from './logic.js'

/** Selects `doc` and `value` for each inline value that passes. For a field with several, that is the lowest. */
export function inlineEntries(column: Column, test: ValueTest): Sql[] {
  if (!column.inline || column.tokenized) return []
  const value = sql.raw(column.inline)
  return [sql`select doc, ${value} as value from ${sql.raw(tableOf(column.level))} where ${test(value)}`]
}

/** Selects `doc` and `value` for each further value or token that passes. */
export function sideEntries(column: Column, test: ValueTest): Sql[] {
  const table = sideTable(column)
  if (!table) return []
  return [sql`select doc, value from ${sql.raw(`${table} where col = ${column.id}`)} and ${test(sql`value`)}`]
}

/** Selects `doc` and `value` for every value that passes. An `order by` after it merges the indexes. */
export function entries(column: Column, test: ValueTest): Sql {
  return unionAll([...inlineEntries(column, test), ...sideEntries(column, test)])
}

/** Turns a select of nested objects' `doc` into one of their roots', in the same order. */
export function toRoots(children: Sql, alongside: Sql = sql``): Sql {
  const [entry, child] = [sql.raw(ALIAS.entry), sql.raw(ALIAS.child)]
  return sql`select ${child}.doc + ${child}.to_root as doc${alongside} from (${children}) as ${entry}
    cross join children as ${child} on ${child}.doc = ${entry}.doc`
}
