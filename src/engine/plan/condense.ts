// SQLite's work on each row grows with the square of a statement's subqueries, and it refuses a statement that
// is too wide or too deep. So the large parts of a query are answered first, by a small statement per clause.

import { sql } from 'kysely'
import {
  type BoolClause,
  type Clause,
  disMaxScore,
  type ListedClause,
  partsOf,
} from '../../dsl/resolved/clause.js'
import { qualified } from '../sql/aliases.js'
import type { CompileContext } from '../sql/context.js'
import { and, TRUE } from '../sql/logic.js'
import { allOf, scoreSql } from '../sql/match-sql.js'
import { topRow } from '../sql/row.js'
import type { IndexReader } from '../storage/index-reader.js'
import { ROOT, tableOf } from '../storage/layout.js'
import type { Sql, SqlValue } from '../storage/sql.js'
import { conditionsOf } from './conditions.js'

const MAX_LEAVES = 64
/** Each `min_score` doubles the SQL below it, and each `nested` counts again towards SQLite's limit on depth. */
const MAX_LAYERS = 5

/** One request searches a reader several times: for its page, its total and its scores. */
const known = new WeakMap<IndexReader, WeakMap<Clause, Clause>>()

export const fitsOneStatement = (query: Clause): boolean =>
  leaves(query) <= MAX_LEAVES && layers(query) <= MAX_LAYERS

/** The query with the same matches and scores among the rows at `level`, but small enough for one statement. */
export function condense(context: CompileContext, query: Clause, level: number): Clause {
  if (fitsOneStatement(query)) return query
  if (level !== ROOT) return new Condenser(context, level).shrink(query)
  const queries = known.get(context.reader) ?? new WeakMap<Clause, Clause>()
  const condensed = queries.get(query) ?? new Condenser(context, level).shrink(query)
  known.set(context.reader, queries.set(query, condensed))
  return condensed
}

class Condenser {
  private readonly context: CompileContext
  private readonly level: number

  constructor(context: CompileContext, level: number) {
    this.context = context
    this.level = level
  }

  shrink(clause: Clause): Clause {
    const shrunk = this.shrinkParts(clause)
    return layers(shrunk) > MAX_LAYERS ? this.list([shrunk], 1) : shrunk
  }

  private shrinkParts(clause: Clause): Clause {
    switch (clause.kind) {
      case 'bool':
        return this.shrinkBool(clause)
      case 'dis-max': {
        const clauses = clause.clauses.map((each) => this.shrink(each))
        const isLarge = allLeaves(clauses) > MAX_LEAVES && clauses.every(isPlain)
        return isLarge ? this.list(clauses, 1, clause.tieBreaker) : { ...clause, clauses }
      }
      case 'nested': {
        const level = this.context.reader.layout.level(clause.path)
        if (level === undefined) return { kind: 'none' }
        return { ...clause, clause: new Condenser(this.context, level).shrink(clause.clause) }
      }
      case 'function-score': {
        const filters = clause.filters.map((each) => this.shrink(each))
        return { ...clause, clause: this.shrink(clause.clause), filters }
      }
      case 'constant':
      case 'boost':
        return { ...clause, clause: this.shrink(clause.clause) }
      case 'all':
      case 'none':
      case 'values':
      case 'ranges':
      case 'exists':
      case 'term':
      case 'phrase':
      case 'synonym':
      case 'script':
      case 'listed':
      case 'slice':
      case 'docs-before':
        return clause
    }
  }

  private shrinkBool(clause: BoolClause): Clause {
    const merged = (parts: readonly Clause[], needed: 'all' | 'any'): Clause[] => {
      const shrunk = parts.map((each) => this.shrink(each))
      const plain = shrunk.filter(isPlain)
      if (allLeaves(plain) <= MAX_LEAVES) return shrunk
      return [
        this.list(plain, needed === 'all' ? plain.length : 1),
        ...shrunk.filter((each) => !isPlain(each)),
      ]
    }
    const { must, filter, mustNot, should, minimumShould } = clause
    const rest = {
      ...clause,
      must: merged(must, 'all'),
      filter: merged(filter, 'all'),
      mustNot: merged(mustNot, 'any'),
    }
    if (minimumShould <= 1) return { ...rest, should: merged(should, 'any') }
    const options = should.map((each) => this.shrink(each))
    return allLeaves(options) > MAX_LEAVES && options.every(isPlain)
      ? { ...rest, should: [this.list(options, minimumShould)], minimumShould: 1 }
      : { ...rest, should: options }
  }

  /** The rows that match `needed` of the clauses. They score the sum or, with `tieBreaker`, as in a `dis_max`. */
  private list(clauses: readonly Clause[], needed: number, tieBreaker?: number): ListedClause {
    const counts = new Map<number, number>()
    for (const clause of clauses)
      this.eachMatch(clause, TRUE, (doc) => counts.set(doc, (counts.get(doc) ?? 0) + 1))
    const docs = new Set<number>()
    for (const [doc, count] of counts) if (count >= needed) docs.add(doc)
    counts.clear()

    const byBoost = new Map<number, (doc: number) => number>()
    const scores = (boost: number): ((doc: number) => number) => {
      const scoreOf = byBoost.get(boost) ?? this.score(clauses, docs, boost, tieBreaker)
      byBoost.set(boost, scoreOf)
      return scoreOf
    }
    return { kind: 'listed', docs, scores }
  }

  private score(
    clauses: readonly Clause[],
    docs: ReadonlySet<number>,
    boost: number,
    tieBreaker: number | undefined,
  ): (doc: number) => number {
    const sums = new Map<number, number>()
    const bests = new Map<number, number>()
    for (const clause of clauses) {
      this.eachMatch(clause, scoreSql(this.context, clause, topRow(this.level), boost), (doc, score) => {
        if (!docs.has(doc)) return
        sums.set(doc, (sums.get(doc) ?? 0) + Number(score))
        if (tieBreaker !== undefined) bests.set(doc, Math.max(bests.get(doc) ?? 0, Number(score)))
      })
    }
    return (doc) => {
      const [sum, best] = [sums.get(doc) ?? 0, bests.get(doc) ?? 0]
      return disMaxScore(best, sum, tieBreaker ?? 1)
    }
  }

  private eachMatch(
    clause: Clause,
    value: Sql,
    visit: (doc: number, value: SqlValue | undefined) => void,
  ): void {
    const { context, level } = this
    const row = topRow(level)
    const conditions = conditionsOf(context, clause, row)
    const [driver] = conditions.flatMap(({ drivers }) => drivers)
    const among = driver
      ? sql`${row.doc} in (${driver.docs})`
      : level === ROOT
        ? TRUE
        : sql`${qualified(row.alias, 'level')} = ${level}`
    context.reader.connection.each(
      sql`select ${row.doc}, ${value} from ${sql.raw(`${tableOf(level)} as ${row.alias}`)} not indexed where ${and([among, allOf(conditions)])}`,
      ([doc, cell]) => visit(Number(doc), cell),
    )
  }
}

/** Code stays in the final statement, where the tests that guard it come first. */
function isPlain(clause: Clause): boolean {
  return clause.kind !== 'script' && clause.kind !== 'function-score' && partsOf(clause).every(isPlain)
}

const leaves = (clause: Clause): number => Math.max(1, allLeaves(partsOf(clause)))

const allLeaves = (clauses: readonly Clause[]): number => clauses.reduce((sum, each) => sum + leaves(each), 0)

function layers(clause: Clause): number {
  const isLayer =
    clause.kind === 'nested' || (clause.kind === 'function-score' && clause.minScore !== undefined)
  return partsOf(clause).reduce((most, part) => Math.max(most, layers(part)), 0) + Number(isLayer)
}
