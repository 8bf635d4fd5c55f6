import { sql } from 'kysely'
import type { Value } from '../../common/values.js'
import { decode } from './encoding.js'
import { type Column, extrasOf, ROOT, storageOf, tableOf } from './layout.js'
import type { Sql } from './sql.js'
import type { Connection } from './sqlite/connection.js'

/** A column's values, by document and then ascending. `docs[i]` is the root or child that has `values[i]`. */
export interface ColumnValues {
  readonly docs: number[]
  readonly values: Value[]
}

/** Reads whole columns for the root documents numbered `first` to `last`, with their nested objects. */
export function readValues(
  connection: Connection,
  columns: readonly Column[],
  first: number,
  last: number,
): { docs: number[]; values: Map<Column, ColumnValues> } {
  const [roots, start] = connection.row<[string, bigint | null]>(
    sql`select json_group_array(doc), min(doc - span) from roots where doc between ${first} and ${last}`,
  ) ?? ['[]', null]
  const docs = JSON.parse(roots) as number[]
  const among = sql`doc between ${start} and ${docs.at(-1) ?? null}`
  return { docs, values: new Map(columns.map((column) => [column, readColumn(connection, column, among)])) }
}

/** `among` is a test of `doc`. */
export function readColumn(connection: Connection, column: Column, among: Sql): ColumnValues {
  const parts: Sql[] = []
  if (column.inline) {
    const value = sql.raw(column.inline)
    const table = sql.raw(tableOf(column.level))
    parts.push(
      sql`select doc, 0 as n, ${value} as value from ${table} not indexed where ${among} and ${value} is not null`,
    )
  }
  if (column.spills) {
    parts.push(
      sql`select doc, n, value from ${sql.raw(extrasOf(column))} where ${among} and +col = ${column.id}`,
    )
  }
  // Two JSON arrays cross from SQLite far faster than thousands of rows do.
  const [docs, values] = connection.row<[string, string]>(
    sql`select json_group_array(doc), json_group_array(value)
      from (${sql.join(parts, sql` union all `)} order by doc${parts.length > 1 ? sql`, n` : sql``})`,
  ) ?? ['[]', '[]']
  return { docs: JSON.parse(docs) as number[], values: parseValues(values, column) as Value[] }
}

/**
 * The values in the rows themselves, with `null` for a row that has none. This is twice as fast as
 * `readColumn`, but does not say which document each row is.
 */
export function readInlineValues(connection: Connection, column: Column, among: Sql): (Value | null)[] {
  const { inline = 'null', level } = column
  const [values = '[]'] =
    connection.row<[string]>(sql`select json_group_array(${sql.raw(inline)})
      from ${sql.raw(tableOf(level))} not indexed where ${among} ${level === ROOT ? sql`` : sql`and level = ${level}`}`) ??
    []
  return parseValues(values, column)
}

/** The values in the table of extras. */
export function readExtraValues(connection: Connection, column: Column, among: Sql): ColumnValues {
  const [docs, values] = connection.row<
    [string, string]
  >(sql`select json_group_array(doc), json_group_array(value)
    from (select doc, value from ${sql.raw(extrasOf(column))} where ${among} and +col = ${column.id} order by doc, col, n)`) ?? [
    '[]',
    '[]',
  ]
  return { docs: JSON.parse(docs) as number[], values: parseValues(values, column) as Value[] }
}

function parseValues(json: string, column: Column): (Value | null)[] {
  const storage = storageOf(column)
  if (storage === 'text' || json === '[]') return JSON.parse(json) as (string | null)[]
  // `JSON.parse` rounds an integer beyond 2^53. A first value that long spares the attempt.
  if (storage === 'integer' && !/^\[-?\d{16}/.test(json)) {
    const numbers = JSON.parse(json) as (number | null)[]
    if (numbers.every((number) => number === null || Number.isSafeInteger(number))) return numbers
  }
  return json
    .slice(1, -1)
    .split(',')
    .map((digits) => (digits === 'null' ? null : decode(storage, BigInt(digits))))
}
