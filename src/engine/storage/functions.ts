import type Database from 'better-sqlite3'
import { sql } from 'kysely'
import { checkDeadline, hasDeadline } from '../../common/deadline.js'
import type { Sql, SqlValue } from './sql.js'

type Body = (cells: SqlValue[]) => SqlValue

/** JavaScript as a bound parameter, so that one prepared statement serves any script or mode. */
class Callback {
  readonly body: Body

  constructor(body: Body) {
    this.body = body
  }
}

/** SQL that calls `body` with the arguments, once per row. `body` cannot use the database. */
export function call(body: Body, ...args: Sql[]): Sql {
  return sql`js_call(${sql.join([new Callback(body), ...args])})`
}

/** An SQL aggregate that calls `body` with the values that are not null. Without any, it is null. */
export function fold(body: Body, value: Sql): Sql {
  return sql`js_fold(${new Callback(body)}, ${value})`
}

/** Rounds to 32 bits, as Lucene does after each step of a score. */
export function toFloat(value: Sql): Sql {
  return sql`to_float(${value})`
}

/** A prime, so that no regular spacing of document numbers, such as nested objects cause, avoids the check. */
const ROWS_PER_CHECK = sql.raw('251')
const CALLS_PER_CHECK = 64

/**
 * The same test, for a statement that may visit many rows. This build of SQLite has no progress handler, so
 * only a function that the statement calls can stop it. `doc` is the number of the row's document.
 */
export function stoppable(doc: Sql, test: Sql): Sql {
  return hasDeadline() ? sql`(${doc} % ${ROWS_PER_CHECK} or check_deadline()) and ${test}` : test
}

/** Defines those functions on a database, and returns what makes a statement's parameters bindable. */
export function defineFunctions(database: Database.Database): (parameters: readonly unknown[]) => unknown[] {
  // One statement runs at a time, so a callback is known by its place among that statement's parameters.
  let running: readonly unknown[] = []
  let calls = 0
  const bodyAt = (place: unknown): Body => {
    if (++calls % CALLS_PER_CHECK === 0) checkDeadline()
    return (running[place as number] as Callback).body
  }

  database.function('check_deadline', () => {
    checkDeadline()
    return 1
  })
  database.function('to_float', (value) => (value === null ? null : Math.fround(value as number)))
  database.function('js_call', { varargs: true, safeIntegers: true }, (place, ...cells) =>
    bodyAt(place)(cells as SqlValue[]),
  )
  database.aggregate('js_fold', {
    varargs: true,
    safeIntegers: true,
    start: () => ({ place: 0 as unknown, cells: [] as SqlValue[] }),
    step: (state, ...[place, cell]: unknown[]) => {
      state.place = place
      if (cell !== null) state.cells.push(cell as SqlValue)
    },
    result: ({ place, cells }) => (cells.length === 0 ? null : bodyAt(place)(cells)),
  })

  return (parameters) => {
    running = parameters
    return parameters.map((value, place) => (value instanceof Callback ? place : value))
  }
}
