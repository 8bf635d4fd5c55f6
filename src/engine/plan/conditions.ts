import { compareValues, type Range } from '../../common/values.js'
import { bool, type Clause, partsOf, runsCode } from '../../dsl/resolved/clause.js'
import { isSingleValued } from '../sql/column-sql.js'
import type { CompileContext } from '../sql/context.js'
import { TRUE } from '../sql/logic.js'
import { matchSql } from '../sql/match-sql.js'
import type { Row } from '../sql/row.js'
import { type Column, ROOT } from '../storage/layout.js'
import type { Sql } from '../storage/sql.js'
import { type Driver, driversOf } from './drivers.js'

interface ColumnRange {
  readonly column: Column
  readonly range: Range
}

/** Something that every hit must satisfy. A plan tests it on each row, or starts from one of its drivers. */
export interface Condition {
  readonly test: Sql
  readonly runsCode: boolean
  /** The test needs only the document's number, which spares a probe the look-up of its row. */
  readonly readsOnlyPostings?: boolean
  readonly drivers: readonly Driver[]
  /** Each hit has one value in this column, and it lies in this range. A walk of the column stays within it. */
  readonly columnRange?: ColumnRange
}

/** A query as the conditions that it joins by "and". */
export function conditionsOf(context: CompileContext, query: Clause, row: Row): Condition[] {
  return conjuncts(query)
    .map((clause) => {
      const bounded = columnRangeOf(context, clause)
      return {
        test: matchSql(context, clause, row),
        runsCode: runsCode(clause),
        readsOnlyPostings: readsOnlyPostings(clause),
        drivers: row.level === ROOT ? driversOf(context.reader, clause, ROOT) : [],
        columnRange: bounded && isSingleValued(bounded.column) ? bounded : undefined,
      }
    })
    .filter(({ test }) => test !== TRUE)
}

/** The clauses that every match must meet. Each scan asks, so they are gathered in one list. */
export function conjuncts(clause: Clause, found: Clause[] = []): Clause[] {
  const onlyScores =
    clause.kind === 'constant' ||
    clause.kind === 'boost' ||
    (clause.kind === 'function-score' && clause.minScore === undefined)
  if (onlyScores) return conjuncts(clause.clause, found)
  if (clause.kind !== 'bool') {
    found.push(clause)
    return found
  }
  const { must, filter, mustNot, should, minimumShould } = clause
  for (const required of filter.concat(must)) conjuncts(required, found)
  for (const excluded of mustNot) found.push(bool({ mustNot: [excluded] }))
  if (minimumShould > 0) found.push(bool({ should, minimumShould }))
  return found
}

function readsOnlyPostings(clause: Clause): boolean {
  if ('field' in clause) return clause.field.tokenized && clause.kind !== 'exists'
  return (clause.kind === 'bool' || clause.kind === 'boost') && partsOf(clause).every(readsOnlyPostings)
}

/** A range in which every match has some value. */
function columnRangeOf({ reader }: CompileContext, clause: Clause): ColumnRange | undefined {
  const range = rangeOf(clause)
  const column = 'field' in clause ? reader.layout.column(clause.field.name, ROOT) : undefined
  return range && column && { column, range }
}

export function rangeOf(clause: Clause): Range | undefined {
  if (clause.kind === 'ranges') return clause.ranges.length === 1 ? clause.ranges[0] : undefined
  const values =
    clause.kind === 'term'
      ? [clause.term]
      : clause.kind === 'values'
        ? clause.values.toSorted(compareValues)
        : []
  const [lowest, highest] = [values[0], values.at(-1)]
  if (lowest === undefined || highest === undefined) return undefined
  return { from: { value: lowest, inclusive: true }, to: { value: highest, inclusive: true } }
}
