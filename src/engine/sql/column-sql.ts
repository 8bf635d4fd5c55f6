// One row's values of one column. They lie inline, among the extras, or for a `text` field in the postings.
import { sql } from 'kysely'
import type { Range, Storage, Value } from '../../common/values.js'
import { encode } from '../storage/encoding.js'
import { type Column, extrasOf } from '../storage/layout.js'
import { list, type Sql } from '../storage/sql.js'
import { and, FALSE, NULL, or } from './logic.js'
import { cell, type Row } from './row.js'

export type ValueTest = (value: Sql) => Sql

/** The table that holds a column's values beside the inline one, if any does. */
export function sideTable(column: Column): 'postings' | ReturnType<typeof extrasOf> | undefined {
  if (column.tokenized) return 'postings'
  return column.spills ? extrasOf(column) : undefined
}

/** The inline value. A `text` field's is its length, which is not one of its values. */
export function inlineValue(column: Column, row: Row): Sql | undefined {
  return column.inline && !column.tokenized ? cell(row, column.inline) : undefined
}

/** Whether no row has more than the inline value. */
export const isSingleValued = (column: Column): boolean => sideTable(column) === undefined

function sideRows(table: string, column: Column, row: Row): Sql {
  return sql.raw(`from ${table} as x where x.doc = ${row.alias}.doc and x.col = ${column.id}`)
}

/** The plus keeps SQLite on the row's own values; through the index of all values it would be quadratic. */
const SIDE_VALUE = sql`+x.value`

export function anyValue(column: Column, row: Row, test: ValueTest): Sql {
  const inline = inlineValue(column, row)
  const side = sideTable(column)
  return or([
    inline ? test(inline) : FALSE,
    side ? sql`exists (select 1 ${sideRows(side, column, row)} and ${test(SIDE_VALUE)})` : FALSE,
  ])
}

/** An empty `text` value exists, though it has no tokens. */
export function hasValue(column: Column, row: Row): Sql {
  if (column.inline) return sql`(${cell(row, column.inline)} is not null)`
  return sql`exists (select 1 ${sideRows(extrasOf(column), column, row)})`
}

/** `select ... from` the posting of one token in the row. */
export function fromPosting(column: Column, row: Row, term: Value): Sql {
  return sql`${sideRows('postings', column, row)} and x.value = ${term}`
}

/** The lowest or highest value; null without any. */
export function extremeValue(column: Column, row: Row, pick: 'min' | 'max'): Sql {
  const inline = inlineValue(column, row)
  const side = sideTable(column)
  if (!side || (inline && pick === 'min')) return inline ?? NULL
  const order = sql.raw(`${column.tokenized ? 'x.value' : 'x.n'} ${pick === 'min' ? 'asc' : 'desc'}`)
  const found = sql`(select x.value ${sideRows(side, column, row)} order by ${order} limit 1)`
  return inline ? sql`coalesce(${found}, ${inline})` : found
}

/**
 * Selects `value` for every value of the rows that `from` and `where` choose, row by row and ascending.
 * Without them it selects those of `row` alone.
 */
export function allValues(column: Column, row: Row, chosen?: { from: Sql; where: Sql }): Sql {
  const inline = inlineValue(column, row)
  const side = sideTable(column)
  const parts: Sql[] = []
  if (inline) {
    const rows = chosen ? sql` from ${chosen.from} where ${chosen.where}` : sql``
    parts.push(sql`select ${row.doc} as doc, 0 as n, ${inline} as value${rows}`)
  }
  if (side) {
    const place = sql.raw(column.tokenized ? 'x.value' : 'x.n')
    const own = sql.raw(`${side} as x where x.doc = ${row.alias}.doc and x.col = ${column.id}`)
    const rows = chosen ? sql`${chosen.from} cross join ${own} and ${chosen.where}` : own
    parts.push(sql`select x.doc as doc, ${place} as n, x.value as value from ${rows}`)
  }
  return sql`${sql.join(parts, sql` union all `)}${side ? sql` order by doc, n` : sql``}`
}

export function inRange(storage: Storage, { from, to }: Range): ValueTest {
  const lower = from && encode(storage, from.value)
  const upper = to && encode(storage, to.value)
  if (from?.inclusive && to?.inclusive && lower === upper) return (value) => sql`${value} = ${lower}`
  if (!from && !to) return (value) => sql`${value} is not null`
  return (value) =>
    and([
      ...(from ? [sql`${value} ${sql.raw(from.inclusive ? '>=' : '>')} ${lower}`] : []),
      ...(to ? [sql`${value} ${sql.raw(to.inclusive ? '<=' : '<')} ${upper}`] : []),
    ])
}

export function isOneOf(storage: Storage, values: readonly Value[]): ValueTest {
  const cells = values.map((value) => encode(storage, value))
  if (cells.length === 1) return (value) => sql`${value} = ${cells[0]}`
  const all = list(cells)
  return (value) => sql`${value} in ${all}`
}
