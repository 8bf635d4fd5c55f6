import { sql } from 'kysely'
import { ROOT } from '../storage/layout.js'
import type { Sql } from '../storage/sql.js'
import { ALIAS, nestedAlias, qualified } from './aliases.js'

/** The row that a piece of SQL speaks of: a root document, or a nested object in a subquery below it. */
export interface Row {
  readonly level: number
  readonly depth: number
  readonly alias: string
  readonly doc: Sql
}

function rowAt(level: number, depth: number): Row {
  const alias = depth === 0 ? ALIAS.row : nestedAlias(depth)
  return { level, depth, alias, doc: qualified(alias, 'doc') }
}

/** The row of a statement's own table. */
export const topRow = (level: number): Row => rowAt(level, 0)

/** A row of `children` below another: how to name it in FROM, and the test that ties it to its ancestor. */
export interface ChildRow {
  readonly row: Row
  readonly table: Sql
  readonly link: Sql
}

export function childRow(ancestor: Row, level: number): ChildRow {
  const row = rowAt(level, ancestor.depth + 1)
  const [above, below] = [ancestor.alias, row.alias]
  return {
    row,
    table: sql.raw(`children as ${below} not indexed`),
    link: sql.raw(
      `${below}.doc between ${above}.doc - ${above}.span and ${above}.doc - 1 and ${below}.level = ${level}`,
    ),
  }
}

/** The stored source of the row's root document. */
export function storedSource(row: Row): Sql {
  const root = row.level === ROOT ? row.doc : sql`${row.doc} + ${qualified(row.alias, 'to_root')}`
  return sql`(select data from sources where doc = ${root})`
}
