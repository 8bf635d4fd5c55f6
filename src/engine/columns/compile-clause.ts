// A clause as a matcher and a scorer of blocks. `engine/sql/match-sql.ts` is the definition that these follow.
import type { Value } from '../../common/values.js'
import type {
  BoolClause,
  Clause,
  PhraseClause,
  RangesClause,
  SynonymClause,
  TermClause,
} from '../../dsl/resolved/clause.js'
import { requiredTerms } from '../../dsl/resolved/phrase.js'
import type { Field } from '../../schema/fields/field.js'
import { matchSql, scoreSql } from '../sql/match-sql.js'
import { type Column, isMetadata } from '../storage/layout.js'
import { Batches } from './code-runner.js'
import type { ColumnContext } from './context.js'
import { docsBetween, listMatcher } from './match/doc-rows.js'
import { areaMatcher } from './match/geo-matchers.js'
import { allOf, anyOf, atLeast, not } from './match/logic.js'
import { COST, EVERY_ROW, type Matcher, NO_ROW, rowTest, testedOnce } from './match/matcher.js'
import { nestedMatcher } from './match/nested.js'
import { TermPostings } from './match/postings.js'
import { oneOfMatcher, sqlNumbers, tokensMatcher } from './match/sql-matchers.js'
import { rangesMatcher, valuesMatcher } from './match/value-matchers.js'
import { keepRows } from './rows.js'
import { boolScorer, disMaxScorer, nestedScorer } from './score/compound-scorers.js'
import { functionScorer } from './score/function-scorer.js'
import { type BlockScorer, constantScorer, type OptionalScorer, UNBOUNDED } from './score/scorer.js'
import { synonymScorer } from './score/synonym-scorer.js'
import { termScorer } from './score/term-scorer.js'

/** Beyond this many values, one statement over the index beats a search of each block for each value. */
export const MAX_SOUGHT_VALUES = 64

/** Compiles clauses for the rows at one nested path, or at '' for root documents. */
export class ClauseCompiler {
  private readonly context: ColumnContext
  private readonly path: string
  /** -1 if nothing was ever written at the path. */
  private readonly level: number
  /** A clause is matched for its own sake and again for each score around it, but compiled only once. */
  private readonly matchers = new Map<Clause, Matcher>()
  private readonly compilersBelow = new Map<string, ClauseCompiler>()

  constructor(context: ColumnContext, path = '') {
    this.context = context
    this.path = path
    this.level = context.reader.layout.level(path) ?? -1
  }

  matcher(clause: Clause): Matcher {
    const matcher = this.matchers.get(clause) ?? this.newMatcher(clause)
    this.matchers.set(clause, matcher)
    return matcher
  }

  private newMatcher(clause: Clause): Matcher {
    switch (clause.kind) {
      case 'all':
        return EVERY_ROW
      case 'none':
        return NO_ROW
      case 'exists':
        return this.onColumn(clause.field, (column) =>
          isMetadata(column) ? EVERY_ROW : rangesMatcher(column, [{}]),
        )
      case 'term':
        return this.oneOf(clause.field, [clause.term])
      case 'values':
        return this.oneOf(clause.field, clause.values)
      case 'synonym':
        return anyOf(clause.fields.map(({ field }) => this.oneOf(field, clause.terms)))
      case 'ranges':
        return this.onColumn(clause.field, (column) => this.ranges(column, clause))
      case 'phrase':
        return this.phrase(clause)
      case 'bool':
        return this.bool(clause)
      case 'dis-max':
        return anyOf(clause.clauses.map((each) => this.matcher(each)))
      case 'constant':
      case 'boost':
        return this.matcher(clause.clause)
      case 'nested': {
        const below = this.below(clause.path)
        return below ? nestedMatcher(clause.path, below.matcher(clause.clause)) : NO_ROW
      }
      case 'script': {
        const batches = new Batches(this.context.cursors.seed)
        return this.onLiveRows((block, rows) => batches.numbers(clause.accepts, block, rows, Number), 1)
      }
      case 'function-score': {
        const matcher = this.matcher(clause.clause)
        if (clause.minScore === undefined) return matcher
        const scorer = this.scorer(clause)
        const enough = this.onLiveRows(
          (block, rows) => scorer.scores(block, rows),
          Math.fround(clause.minScore),
        )
        return allOf([matcher, testedOnce(enough)])
      }
      case 'listed':
        return listMatcher(() => clause.docs)
      case 'docs-before':
        return docsBetween(0, clause.doc - 1)
      case 'slice':
        return this.bySql(clause)
    }
  }

  /** Boosts go down to the leaves, as in Lucene, which shows in the rounding. */
  scorer(clause: Clause, boost = 1): BlockScorer {
    switch (clause.kind) {
      case 'boost':
        return this.scorer(clause.clause, Math.fround(boost * Math.fround(clause.boost)))
      case 'term':
        return this.termScorer(clause, boost)
      case 'bool':
        return boolScorer(
          clause.must.map((each) => this.scorer(each, boost)),
          clause.should.map((each) => this.optional(each, boost)),
        )
      case 'dis-max':
        return disMaxScorer(
          clause.clauses.map((each) => this.optional(each, boost)),
          clause.tieBreaker,
        )
      case 'nested': {
        const below = clause.scoreMode === 'none' ? undefined : this.below(clause.path)
        return below ? nestedScorer(clause, below.optional(clause.clause, boost)) : constantScorer(0)
      }
      case 'function-score': {
        if (!clause.score) return this.scorer(clause.clause, boost)
        const filters = clause.filters.map((each) => this.matcher(each))
        const { seed } = this.context.cursors
        return functionScorer(clause.score, { inner: this.lazyScorer(clause.clause), filters, boost, seed })
      }
      case 'synonym':
        return this.synonymScorer(clause, boost)
      case 'phrase':
      case 'listed':
        return this.sqlScorer(clause, boost)
      case 'all':
      case 'none':
      case 'values':
      case 'ranges':
      case 'exists':
      case 'constant':
      case 'script':
      case 'slice':
      case 'docs-before':
        return constantScorer(boost)
    }
  }

  /** A scorer that reads no statistics, and refuses no similarity, until a score is asked for. */
  lazyScorer(clause: Clause): BlockScorer {
    let scorer: BlockScorer | undefined
    const compiled = (): BlockScorer => {
      scorer ??= this.scorer(clause)
      return scorer
    }
    return {
      scores: (block, rows) => compiled().scores(block, rows),
      highest: (block) => compiled().highest(block),
    }
  }

  private optional(clause: Clause, boost: number): OptionalScorer {
    return { matcher: this.matcher(clause), scorer: this.scorer(clause, boost) }
  }

  private below(path: string): ClauseCompiler | undefined {
    const isBelow = this.path === '' || path.startsWith(`${this.path}.`)
    const compiler = this.compilersBelow.get(path) ?? new ClauseCompiler(this.context, path)
    this.compilersBelow.set(path, compiler)
    return isBelow && compiler.level >= 0 ? compiler : undefined
  }

  private onColumn(field: Field, matcherOf: (column: Column) => Matcher): Matcher {
    const column = this.context.reader.layout.column(field.name, this.level)
    return column ? matcherOf(column) : NO_ROW
  }

  private oneOf(field: Field, values: readonly Value[]): Matcher {
    const { reader } = this.context
    return this.onColumn(field, (column) => {
      const isLong = values.length > MAX_SOUGHT_VALUES
      if (column.field === '_id' || (isLong && column.tokenized)) return oneOfMatcher(reader, column, values)
      if (column.tokenized) return anyOf(values.map((term) => this.postings(column, term)))
      return valuesMatcher(column, values)
    })
  }

  private ranges(column: Column, clause: RangesClause): Matcher {
    if (column.tokenized) return tokensMatcher(this.context.reader, column, clause)
    const { accepts, area } = clause
    return area && accepts
      ? areaMatcher(column, area, accepts)
      : rangesMatcher(column, clause.ranges, accepts)
  }

  private phrase(clause: PhraseClause): Matcher {
    return allOf([
      ...requiredTerms(clause).map((terms) => this.oneOf(clause.field, terms)),
      this.bySql(clause),
    ])
  }

  private bool({ must, filter, mustNot, should, minimumShould }: BoolClause): Matcher {
    const options = minimumShould > 0 ? should.map((each) => this.matcher(each)) : []
    return allOf([
      ...[...filter, ...must].map((each) => this.matcher(each)),
      ...mustNot.map((each) => not(this.matcher(each))),
      atLeast(minimumShould, options),
    ])
  }

  private postings(column: Column, term: Value): TermPostings {
    const { postings, bm25 } = this.context
    const key = `${column.id} ${term}`
    const found =
      postings.get(key) ?? new TermPostings(column, String(term), () => bm25.docsWith(column, term))
    postings.set(key, found)
    return found
  }

  private termScorer(clause: TermClause, boost: number): BlockScorer {
    const column = this.context.reader.layout.column(clause.field.name, this.level)
    if (!column) return constantScorer(0)
    const bm25 = this.context.bm25.scorer(clause, boost)
    return column.tokenized
      ? termScorer(this.postings(column, clause.term), bm25)
      : constantScorer(bm25(1, 1))
  }

  /** Several fields go through SQL, because each one's length counts even where it lacks the terms. */
  private synonymScorer(clause: SynonymClause, boost: number): BlockScorer {
    const [only, second] = clause.fields
    const column = only && this.context.reader.layout.column(only.field.name, this.level)
    if (!column?.tokenized || !only || second) return this.sqlScorer(clause, boost)
    const synonyms = clause.terms.map((term) => this.postings(column, term))
    return synonymScorer(only, synonyms, this.context.bm25.scorer(clause, boost))
  }

  private sqlScorer(clause: Clause, boost: number): BlockScorer {
    return {
      scores: sqlNumbers(this.level, (row) => scoreSql(this.context, clause, row, boost)),
      highest: UNBOUNDED,
    }
  }

  private bySql(clause: Clause): Matcher {
    if (this.level < 0) return NO_ROW
    const matches = sqlNumbers(this.level, (row) => matchSql(this.context, clause, row))
    return rowTest(COST.sql, (block, rows) => {
      const flags = matches(block, rows)
      return keepRows(rows, (at) => flags[at] !== 0)
    })
  }

  /** The rows for which code gives at least `least`. It could fail on a deleted document, so it sees none. */
  private onLiveRows(run: BlockScorer['scores'], least: number): Matcher {
    return rowTest(COST.script, (block, all) => {
      const rows = block.live(all)
      const results = run(block, rows)
      return keepRows(rows, (at) => (results[at] as number) >= least)
    })
  }
}
