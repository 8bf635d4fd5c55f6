// One row's values of one column. They lie inline, among the extras, or for a `text` field in the postings.
import { sql } from 'kysely'
import type { Range, Storage, Value } from '../../common/values.js'
import { encode } from '../storage/encoding.js'
import { type Column, extrasOf } from '../storage/layout.js'
import { list, type Sql } from '../storage/sql.js'
import { ALIAS, qualified } from './aliases.js'
import { and, FALSE, NULL, or } from './logic.js'
import type { Row } from './row.js'

export type ValueTest = (value: Sql) => Sql

/** The table that holds a column's values beside the inline one, if any does. */
export function sideTable(column: Column): 'postings' | ReturnType<typeof extrasOf> | undefined {
  if (column.tokenized) return 'postings'
  return column.spills ? extrasOf(column) : undefined
}

/** The inline value. A `text` field's is its length, which is not one of its values. */
export function inlineValue(column: Column, row: Row): Sql | undefined {
  return column.inline && !column.tokenized ? qualified(row.alias, column.inline) : undefined
}

/** Whether no row has more than the inline value. */
export const isSingleValued = (column: Column): boolean => sideTable(column) === undefined

/** A column of the side table that `sideRows` and `fromPosting` read. */
export const sideColumn = (name: string): Sql => qualified(ALIAS.sideValue, name)

/** `TABLE as x where ...`: the part of a side table that belongs to one row and one column. */
function sideRows(table: string, column: Column, row: Row): Sql {
  const side = ALIAS.sideValue
  return sql.raw(`${table} as ${side} where ${side}.doc = ${row.alias}.doc and ${side}.col = ${column.id}`)
}

/** What orders a row's values in the side table: tokens by their text, other values by their place `n`. */
const sideOrder = (column: Column): Sql => sideColumn(column.tokenized ? 'value' : 'n')

/**
 * The unary plus stops SQLite from using the index of all values for a test on one row's values.
 * With that index, it would read every matching value once for each row.
 */
const SIDE_VALUE = sql`+${sideColumn('value')}`

export function anyValue(column: Column, row: Row, test: ValueTest): Sql {
  const inline = inlineValue(column, row)
  const side = sideTable(column)
  return or([
    inline ? test(inline) : FALSE,
    side ? sql`exists (select 1 from ${sideRows(side, column, row)} and ${test(SIDE_VALUE)})` : FALSE,
  ])
}

/** An empty `text` value exists, though it has no tokens. */
export function hasValue(column: Column, row: Row): Sql {
  if (column.inline) return sql`(${qualified(row.alias, column.inline)} is not null)`
  return sql`exists (select 1 from ${sideRows(extrasOf(column), column, row)})`
}

/** The FROM and WHERE that find the row's postings. */
export const fromPostings = (column: Column, row: Row): Sql => sql`from ${sideRows('postings', column, row)}`

/** The FROM and WHERE that find the row's posting of one token. */
export function fromPosting(column: Column, row: Row, term: Value): Sql {
  return sql`${fromPostings(column, row)} and ${sideColumn('value')} = ${term}`
}

/** The lowest or highest value; null without any. */
export function extremeValue(column: Column, row: Row, pick: 'min' | 'max'): Sql {
  const inline = inlineValue(column, row)
  const side = sideTable(column)
  if (!side || (inline && pick === 'min')) return inline ?? NULL
  const order = sql`${sideOrder(column)} ${sql.raw(pick === 'min' ? 'asc' : 'desc')}`
  const found = sql`(select ${sideColumn('value')} from ${sideRows(side, column, row)} order by ${order} limit 1)`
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
    const own = sideRows(side, column, row)
    const rows = chosen ? sql`${chosen.from} cross join ${own} and ${chosen.where}` : own
    parts.push(
      sql`select ${sideColumn('doc')} as doc, ${sideOrder(column)} as n, ${sideColumn('value')} as value from ${rows}`,
    )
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
  const encoded = values.map((value) => encode(storage, value))
  if (encoded.length === 1) return (value) => sql`${value} = ${encoded[0]}`
  const all = list(encoded)
  return (value) => sql`${value} in ${all}`
}
