// Boolean SQL. A test may give null, which every function here treats as false, as WHERE does.
import { sql } from 'kysely'
import type { Sql } from '../storage/sql.js'

export const TRUE: Sql = sql`1`
export const FALSE: Sql = sql`0`
export const ZERO: Sql = sql`0.0`
export const NULL: Sql = sql`null`

/** Joins operands as a balanced tree, because SQLite refuses an expression 1,000 deep. */
export function chain(operands: readonly Sql[], operator: 'and' | 'or' | '+' | '||', none: Sql): Sql {
  if (operands.length < 2) return operands[0] ?? none
  const middle = operands.length >> 1
  const left = chain(operands.slice(0, middle), operator, none)
  return sql`(${left} ${sql.raw(operator)} ${chain(operands.slice(middle), operator, none)})`
}

export function and(tests: readonly Sql[]): Sql {
  if (tests.includes(FALSE)) return FALSE
  const open = tests.filter((test) => test !== TRUE)
  return chain(open, 'and', TRUE)
}

export function or(tests: readonly Sql[]): Sql {
  if (tests.includes(TRUE)) return TRUE
  const open = tests.filter((test) => test !== FALSE)
  return chain(open, 'or', FALSE)
}

export const not = (test: Sql): Sql => (test === FALSE ? TRUE : sql`(${test} is not true)`)

/** 1 where the test holds, else 0; never null. */
export const flag = (test: Sql): Sql => sql`(${test} is true)`

/** `value` where the test holds, else null. Unlike `and`, it fixes what is evaluated first. */
export const when = (test: Sql, value: Sql): Sql =>
  test === TRUE ? value : sql`case when ${test} then ${value} end`

/** Many values as one text, apart by spaces and with nothing for a null: a function takes at most 1,000. */
export function joinedText(values: readonly Sql[]): Sql {
  const texts = values.map(
    (value, at) => sql`(${sql.raw(at === 0 ? "''" : "' '")} || coalesce(${value}, ''))`,
  )
  return chain(texts, '||', sql`''`)
}

/** Joins selects in groups, because SQLite refuses more than 500 in a row. */
export function unionAll(selects: readonly Sql[]): Sql {
  const GROUP = 100
  if (selects.length <= GROUP) return sql.join(selects, sql` union all `)
  const groups = Array.from({ length: Math.ceil(selects.length / GROUP) }, (_, at) =>
    selects.slice(at * GROUP, (at + 1) * GROUP),
  )
  return unionAll(groups.map((group) => sql`select * from (${unionAll(group)})`))
}
