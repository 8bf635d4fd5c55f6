// A clause as SQL on one row: whether it matches, and its score if it does. Each needs the other,
// since a `should` scores only where it matches and `min_score` matches only where it scores.
import { sql } from 'kysely'
import {
  type BoolClause,
  type Clause,
  disMaxScore,
  type FunctionScoreClause,
  type NestedClause,
  type RangesClause,
  runsCode,
} from '../../dsl/resolved/clause.js'
import type { Field } from '../../schema/fields/field.js'
import { decode } from '../storage/encoding.js'
import { call, toFloat } from '../storage/functions.js'
import type { Column } from '../storage/layout.js'
import type { Sql, SqlValue } from '../storage/sql.js'
import { anyValue, fromPosting, hasValue, inRange, isOneOf, type ValueTest } from './column-sql.js'
import type { CompileContext } from './context.js'
import { and, chain, FALSE, flag, joinedText, NULL, not, or, TRUE, when, ZERO } from './logic.js'
import { type ChildRow, childRow, type Row } from './row.js'
import { phraseFrequencySql, textScore } from './text-sql.js'

export function matchSql(context: CompileContext, clause: Clause, row: Row): Sql {
  const onColumn = (field: Field, test: (column: Column) => Sql): Sql => {
    const column = context.reader.layout.column(field.name, row.level)
    return column ? test(column) : FALSE
  }
  switch (clause.kind) {
    case 'all':
      return TRUE
    case 'none':
      return FALSE
    case 'exists':
      return onColumn(clause.field, (column) => hasValue(column, row))
    case 'values':
      return onColumn(clause.field, (column) => anyValue(column, row, isOneOf(column.storage, clause.values)))
    case 'ranges':
      return onColumn(clause.field, (column) => anyValue(column, row, rangesTest(clause)))
    case 'term':
      return onColumn(clause.field, (column) =>
        column.tokenized
          ? sql`exists (select 1 ${fromPosting(column, row, clause.term)})`
          : anyValue(column, row, isOneOf(column.storage, [clause.term])),
      )
    case 'phrase':
      return onColumn(clause.field, (column) => sql`(${phraseFrequencySql(clause, column, row)} > 0)`)
    case 'synonym':
      return or(
        clause.fields.map(({ field }) =>
          onColumn(field, (column) => anyValue(column, row, isOneOf(column.storage, clause.terms))),
        ),
      )
    case 'bool':
      return matchBool(context, clause, row)
    case 'dis-max':
      return or(clause.clauses.map((each) => matchSql(context, each, row)))
    case 'constant':
    case 'boost':
      return matchSql(context, clause.clause, row)
    case 'nested': {
      const found = matchingChildren(context, clause, row)
      return found ? sql`exists (select 1 ${found.from})` : FALSE
    }
    case 'script': {
      const cursor = context.cursors.for(clause.accepts)
      return cursor.at(
        row,
        () => ZERO,
        () => Number(cursor.run()),
      )
    }
    case 'function-score': {
      const matches = matchSql(context, clause.clause, row)
      if (clause.minScore === undefined) return matches
      return when(matches, sql`(${scoreSql(context, clause, row)} >= ${Math.fround(clause.minScore)})`)
    }
    case 'listed':
      return call(([doc]) => Number(clause.docs.has(Number(doc))), row.doc)
    case 'docs-before':
      return sql`(${row.doc} < ${clause.doc})`
    case 'slice':
      // Nested objects make root numbers regular, so they are scrambled first.
      return sql`((${row.doc} * 2654435761 >> 16) % ${clause.max} = ${clause.id})`
  }
}

/** The score of a row that matches. Boosts go down to the leaves, as in Lucene, which shows in the rounding. */
export function scoreSql(context: CompileContext, clause: Clause, row: Row, boost = 1): Sql {
  switch (clause.kind) {
    case 'boost':
      return scoreSql(context, clause.clause, row, Math.fround(boost * Math.fround(clause.boost)))
    case 'term':
    case 'phrase':
    case 'synonym':
      return textScore(context, clause, row, boost)
    case 'bool':
      return addScores([
        addScores(clause.must.map((each) => scoreSql(context, each, row, boost))),
        addScores(clause.should.map((each) => optionalScore(context, each, row, boost))),
      ])
    case 'dis-max': {
      const scores = clause.clauses.map((each) => optionalScore(context, each, row, boost))
      const combine = ([joined]: SqlValue[]): number => {
        const all = String(joined).split(' ').map(readScore)
        const sum = all.reduce((total, score) => total + score, 0)
        return disMaxScore(Math.max(0, ...all), sum, clause.tieBreaker)
      }
      return call(combine, joinedText(scores))
    }
    case 'nested': {
      const found = clause.scoreMode === 'none' ? undefined : matchingChildren(context, clause, row)
      if (!found) return ZERO
      const score = scoreSql(context, clause.clause, found.row, boost)
      // Named in a subquery, so that SQLite aggregates over the children even when the score is a constant.
      return toFloat(
        sql`(select ${sql.raw(clause.scoreMode)}(score) from (select ${score} as score ${found.from}))`,
      )
    }
    case 'function-score':
      return functionScore(context, clause, row, boost)
    case 'listed': {
      const scoreOf = clause.scores(boost)
      return call(([doc]) => scoreOf(Number(doc)), row.doc)
    }
    case 'all':
    case 'none':
    case 'values':
    case 'ranges':
    case 'exists':
    case 'constant':
    case 'script':
    case 'slice':
    case 'docs-before':
      return sql`${boost}`
  }
}

/** A score as SQLite prints it. */
const readScore = (text: string): number =>
  text === 'Inf' ? Number.POSITIVE_INFINITY : Math.fround(Number(text))

/** Scripts run last, on the rows that the other tests let through: `exists` may be what guards them. */
export function allOf(tests: readonly { readonly test: Sql; readonly runsCode: boolean }[]): Sql {
  const plain = and(tests.filter((each) => !each.runsCode).map((each) => each.test))
  const code = tests.filter((each) => each.runsCode).map((each) => each.test)
  return code.length === 0 ? plain : when(plain, and(code))
}

function matchBool(context: CompileContext, clause: BoolClause, row: Row): Sql {
  const part = (each: Clause, wrap = (test: Sql): Sql => test): { test: Sql; runsCode: boolean } => ({
    test: wrap(matchSql(context, each, row)),
    runsCode: runsCode(each),
  })
  const tests = [
    ...[...clause.filter, ...clause.must].map((each) => part(each)),
    ...clause.mustNot.map((each) => part(each, not)),
  ]
  const { should, minimumShould } = clause
  if (minimumShould > 0) {
    const options = should.map((each) => matchSql(context, each, row))
    const enough =
      minimumShould === 1 ? or(options) : sql`(${chain(options.map(flag), '+', FALSE)} >= ${minimumShould})`
    tests.push({ test: enough, runsCode: should.some(runsCode) })
  }
  return allOf(tests)
}

export function rangesTest({ field: { storage }, ranges, accepts }: RangesClause): ValueTest {
  return (value) => {
    const inside = or(ranges.map((range) => inRange(storage, range)(value)))
    return accepts
      ? when(
          inside,
          call(([stored = null]) => Number(accepts(decode(storage, stored))), value),
        )
      : inside
  }
}

function matchingChildren(
  context: CompileContext,
  clause: NestedClause,
  parent: Row,
): { row: Row; from: Sql } | undefined {
  const level = context.reader.layout.level(clause.path)
  if (level === undefined) return undefined
  const child = childRow(parent, level)
  return { row: child.row, from: sql`from ${child.table} where ${matchChild(context, clause.clause, child)}` }
}

/** Tests that a row of `children` belongs to its ancestor and matches. */
export function matchChild(context: CompileContext, clause: Clause, { row, link }: ChildRow): Sql {
  const matches = matchSql(context, clause, row)
  return and([link, runsCode(clause) ? when(link, matches) : matches])
}

/** The score where the clause matches, else 0. */
function optionalScore(context: CompileContext, clause: Clause, row: Row, boost: number): Sql {
  const score = scoreSql(context, clause, row, boost)
  // A token's score comes from its posting, and so is null by itself where there is none.
  const selfTesting = clause.kind === 'term' && clause.field.tokenized
  return sql`coalesce(${selfTesting ? score : when(matchSql(context, clause, row), score)}, 0.0)`
}

function addScores(scores: readonly Sql[]): Sql {
  const present = scores.filter((score) => score !== ZERO)
  return present.length < 2 ? (present[0] ?? ZERO) : toFloat(chain(present, '+', ZERO))
}

function functionScore(context: CompileContext, clause: FunctionScoreClause, row: Row, boost: number): Sql {
  if (!clause.score) return scoreSql(context, clause.clause, row, boost)
  const cursor = context.cursors.for(clause.score)
  const flags = chain(
    clause.filters.map((filter) => flag(matchSql(context, filter, row))),
    '||',
    NULL,
  )
  const score = (matches: SqlValue): number => {
    const matched = Array.from(String(matches ?? ''), (digit) => digit === '1')
    return Math.fround(Math.fround(cursor.run(matched)) * boost)
  }
  return cursor.at(row, () => scoreSql(context, clause.clause, row), score, flags)
}
