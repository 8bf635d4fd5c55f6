// What the columns cannot tell, SQL does: a phrase needs positions, and a prefix the list of tokens.
import { sql } from 'kysely'
import { scratchDoubles } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { RangesClause } from '../../../dsl/resolved/clause.js'
import { inRange, isOneOf, type ValueTest } from '../../sql/column-sql.js'
import { entries } from '../../sql/entries.js'
import { rangesTest } from '../../sql/match-sql.js'
import { type Row, topRow } from '../../sql/row.js'
import { stoppable } from '../../storage/functions.js'
import type { IndexReader } from '../../storage/index-reader.js'
import { type Column, tableOf } from '../../storage/layout.js'
import { docArray, list, type Sql } from '../../storage/sql.js'
import type { IndexBlock } from '../index-block.js'
import { docsOfRows, listMatcher } from './doc-rows.js'
import { anyOf } from './logic.js'
import type { Matcher } from './matcher.js'

/** The documents with a value or token that passes the test, read once through the column's index. */
function entriesMatcher({ connection }: IndexReader, column: Column, test: ValueTest): Matcher {
  return listMatcher(() =>
    connection.numbers(
      docArray(sql`select doc from (${entries(column, test)}) where ${stoppable(sql`doc`, sql`1`)}`),
    ),
  )
}

/** The documents with a token in one of the ranges that passes the clause's test. */
export function tokensMatcher(reader: IndexReader, column: Column, clause: RangesClause): Matcher {
  const { ranges, accepts } = clause
  const rangeMatcher = (range: RangesClause['ranges'][number]): Matcher => {
    if (!accepts) return entriesMatcher(reader, column, inRange(column.storage, range))
    const test = rangesTest({ ...clause, ranges: [range] })
    const inside = inRange(column.storage, range)
    if (!reader.hasIndexes) return entriesMatcher(reader, column, test)
    // The table `terms` has each token once, where the postings have it for every document.
    const tokens = sql`select value from terms where col = ${column.id} and ${inside(sql`value`)} and ${test(sql`value`)}`
    return entriesMatcher(reader, column, (value) => sql`${value} in (${tokens})`)
  }
  return anyOf(ranges.map(rangeMatcher))
}

export const oneOfMatcher = (
  reader: IndexReader,
  column: Column,
  values: Parameters<typeof isOneOf>[1],
): Matcher => entriesMatcher(reader, column, isOneOf(column.storage, values))

/** Returns what computes an SQL expression for some rows. It gives 0 for null, and for a deleted document. */
export function sqlNumbers(
  level: number,
  expression: (row: Row) => Sql,
): (block: IndexBlock, rows: Rows) => Float64Array {
  const row = topRow(level)
  const select = sql`select ${row.doc}, ${expression(row)} from ${sql.raw(`${tableOf(level)} as ${row.alias}`)}`
  return (block, rows) => {
    const docs = docsOfRows(block, rows)
    const numbers = scratchDoubles(rows.length).fill(0)
    if (rows.length === 0) return numbers
    let at = 0
    block.reader.connection.each(
      sql`${select} where ${row.doc} in ${list([...docs])} order by 1`,
      ([doc, value]) => {
        while ((docs[at] as number) < Number(doc)) at++
        numbers[at] = Number(value)
      },
    )
    return numbers
  }
}
