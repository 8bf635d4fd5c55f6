// A sort key as SQL: the value that it chooses, its place in ORDER BY, and its comparison with a given key.
import { sql } from 'kysely'
import type { Storage, Value } from '../../common/values.js'
import { ALL } from '../../dsl/resolved/clause.js'
import {
  compareKey,
  type DerivedSource,
  type ExtremeSource,
  type KeyValue,
  type NestedChoice,
  type ScriptSource,
  type SortKey,
} from '../../dsl/resolved/sort-key.js'
import { decode, encode } from '../storage/encoding.js'
import { call, fold } from '../storage/functions.js'
import type { Column } from '../storage/layout.js'
import { limit, type Sql, type SqlValue } from '../storage/sql.js'
import { allValues, anyValue, extremeValue, inlineValue, isSingleValued } from './column-sql.js'
import type { CompileContext } from './context.js'
import { and, FALSE, NULL, or, TRUE, when } from './logic.js'
import { matchChild } from './match-sql.js'
import { childRow, type Row } from './row.js'

/** Scores are never negative or NaN, so they can stay SQL's own reals. */
const sqlStorage = (key: SortKey): Storage => (key.source.kind === 'score' ? 'integer' : key.storage)

const encodeKey = (key: SortKey, value: KeyValue): SqlValue =>
  value === null ? null : encode(sqlStorage(key), value)

export const decodeKey = (key: SortKey, stored: SqlValue): KeyValue =>
  stored === null ? null : decode(sqlStorage(key), stored)

/** The key of a document without a value. */
export const missingKey = (key: SortKey): KeyValue =>
  typeof key.missing === 'object' ? key.missing.value : null

/** The key's value for a row. `score` gives the query's score of that row. */
export function keySql(context: CompileContext, key: SortKey, row: Row, score: () => Sql): Sql {
  const value = chosenValue(context, key, row, score)
  const missingValue = missingKey(key)
  return missingValue === null ? value : sql`coalesce(${value}, ${encodeKey(key, missingValue)})`
}

/** The term of ORDER BY. A key with its own collation has none: SQLite cannot be taught one from here. */
export function orderSql(key: SortKey, value: Sql): Sql {
  const nulls = key.source.kind === 'doc' || typeof key.missing === 'object' ? '' : ` nulls ${key.missing}`
  return sql`${value} ${sql.raw(key.order + nulls)}`
}

/** Tests where `value` sorts relative to `other`. */
export function compareSql(
  key: SortKey,
  value: Sql,
  where: 'before' | 'tied' | 'after',
  other: KeyValue,
): Sql {
  if (key.collate) {
    const sign = { before: -1, tied: 0, after: 1 }[where]
    return call(
      ([stored = null]) => Number(Math.sign(compareKey(key, decodeKey(key, stored), other)) === sign),
      value,
    )
  }
  if (where === 'tied') return sql`(${value} is ${encodeKey(key, other)})`
  const nullPasses = key.missing === (where === 'after' ? 'last' : 'first')
  if (other === null) return nullPasses ? FALSE : sql`(${value} is not null)`
  const operator = sql.raw((where === 'after') === (key.order === 'asc') ? '>' : '<')
  const test = sql`(${value} ${operator} ${encodeKey(key, other)})`
  return nullPasses ? sql`(${test} is not false)` : test
}

/** Tests that a row's keys sort strictly after `after`, which may cover only the first of them. */
export function afterSql(keys: readonly SortKey[], values: readonly Sql[], after: readonly KeyValue[]): Sql {
  return after.reduceRight((later, other, at) => {
    const [key, value] = [keys[at] as SortKey, values[at] as Sql]
    return or([compareSql(key, value, 'after', other), and([compareSql(key, value, 'tied', other), later])])
  }, FALSE)
}

/** The column that a key reads, if any value was ever written to it. */
export function columnOf(
  { reader: { layout } }: CompileContext,
  source: ExtremeSource | DerivedSource,
  row: Row,
): Column | undefined {
  const path = source.nested?.levels.at(-1)?.path
  const level = path === undefined ? row.level : layout.level(path)
  return level === undefined ? undefined : layout.column(source.field.name, level)
}

/** The value before `missing` applies: null where there is none. */
function chosenValue(context: CompileContext, key: SortKey, row: Row, score: () => Sql): Sql {
  const { source } = key
  switch (source.kind) {
    case 'score':
      return score()
    case 'doc':
      return source.base === 0 ? row.doc : sql`(${row.doc} + ${BigInt(source.base)})`
    case 'constant':
      return sql`${encodeKey(key, source.value)}`
    case 'script':
      return scriptValue(context, key, source, row, score)
    case 'extreme':
    case 'derived':
      return fieldValue(context, key, source, row)
  }
}

function fieldValue(
  context: CompileContext,
  key: SortKey,
  source: ExtremeSource | DerivedSource,
  row: Row,
): Sql {
  const column = columnOf(context, source, row)
  if (!column) return NULL
  const hasValue = (child: Row): Sql => anyValue(column, child, (value) => sql`${value} is not null`)
  const children = source.nested && chooseChildren(context, source.nested, row, hasValue)
  if (source.nested && !children) return NULL

  if (source.kind === 'extreme' && !key.collate) {
    if (!children) return extremeValue(column, row, source.pick)
    const value = extremeValue(column, children.row, source.pick)
    return sql`(select ${sql.raw(source.pick)}(${value}) from ${children.from} where ${children.where})`
  }

  const only = !children && isSingleValued(column) ? inlineValue(column, row) : undefined
  if (only && source.kind === 'extreme') return only
  const reduce = source.kind === 'derived' ? source.reduce : collatedExtreme(key, source.pick)
  const body = (storedValues: SqlValue[]): SqlValue =>
    encodeKey(key, reduce(storedValues.map((stored) => decode(column.storage, stored))))
  if (only) return when(sql`${only} is not null`, call(body, only))
  return sql`(select ${fold(body, sql`value`)} from (${allValues(column, children?.row ?? row, children)}))`
}

/** Picks among text values by the key's collation. */
export function collatedExtreme(key: SortKey, pick: 'min' | 'max'): (values: readonly Value[]) => Value {
  const towards: SortKey = { ...key, order: pick === 'min' ? 'asc' : 'desc' }
  return (values) => values.reduce((best, value) => (compareKey(towards, value, best) < 0 ? value : best))
}

function scriptValue(
  context: CompileContext,
  key: SortKey,
  source: ScriptSource,
  row: Row,
  score: () => Sql,
): Sql {
  const cursor = context.cursors.for(source.run)
  const runAt = (where: Row): Sql => cursor.at(where, score, () => encodeKey(key, cursor.run()))
  const { nested } = source
  if (!nested) return runAt(row)
  const children = chooseChildren(context, nested, row, () => TRUE)
  if (!children) return NULL
  const body = (storedValues: SqlValue[]): SqlValue =>
    encodeKey(key, nested.reduce(storedValues.map((stored) => decode(key.storage, stored))))
  return sql`(select ${fold(body, runAt(children.row))} from ${children.from} where ${children.where})`
}

interface Children {
  readonly row: Row
  readonly from: Sql
  readonly where: Sql
}

/** Joins each level to the one above. `counts` says which children count towards `max_children`. */
function chooseChildren(
  context: CompileContext,
  { levels, maxChildren }: NestedChoice,
  parent: Row,
  counts: (child: Row) => Sql,
): Children | undefined {
  const tables: Sql[] = []
  const tests: Sql[] = []
  let row = parent
  for (const { path, filter } of levels) {
    const level = context.reader.layout.level(path)
    if (level === undefined) return undefined
    const child = childRow(row, level)
    row = child.row
    tables.push(child.table)
    tests.push(matchChild(context, filter ?? ALL, child))
  }
  const all = { row, from: sql.join(tables, sql` cross join `), where: and(tests) }
  if (maxChildren === undefined) return all
  const first = sql`select ${row.doc} from ${all.from} where ${and([all.where, counts(row)])}
    order by ${row.doc} ${limit(maxChildren)}`
  return { row, from: tables.at(-1) as Sql, where: sql`${row.doc} in (${first})` }
}
