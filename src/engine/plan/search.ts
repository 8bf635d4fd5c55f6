import { sql } from 'kysely'
import type { Clause } from '../../dsl/resolved/clause.js'
import type { KeyValue, SortKey } from '../../dsl/resolved/sort-key.js'
import { Bm25 } from '../sql/bm25.js'
import type { CompileContext } from '../sql/context.js'
import { keySql } from '../sql/key-sql.js'
import { scoreSql } from '../sql/match-sql.js'
import { type Row, topRow } from '../sql/row.js'
import { Restart, RowCursors } from '../sql/row-cursor.js'
import type { IndexReader } from '../storage/index-reader.js'
import { ROOT, tableOf } from '../storage/layout.js'
import { compile, limit, type Sql, type SqlValue } from '../storage/sql.js'
import { condense } from './condense.js'
import { type Condition, conditionsOf } from './conditions.js'
import type { Driver } from './drivers.js'

/** Which documents of an index to look among. */
export interface Selection {
  readonly query: Clause
  /** Look among the nested objects at this path, not the roots; with `parent`, only those below it. */
  readonly within?: {
    readonly path: string
    readonly parent?: { readonly doc: number; readonly span: number }
  }
  /** Whether a sort script sees the query's score, rather than 0. */
  readonly scores?: boolean
  /** Fixes what `Math.random()` gives each document, from one page to the next. */
  readonly seed?: number
}

/** A question that a plan answers: which are the first `size` documents? Plans ask smaller ones of each other. */
export interface Stage {
  /** The last is the document number, so there are no ties. */
  readonly keys: readonly [SortKey, ...SortKey[]]
  readonly conditions: readonly Condition[]
  /** Only what sorts strictly after these values of the first keys. */
  readonly after?: readonly KeyValue[]
  readonly size: number
}

/** A document with its value for each key of a stage. */
export interface RankedDoc {
  readonly doc: number
  readonly keys: KeyValue[]
}

/** Answers a stage, in order. */
export type Collect = (stage: Stage) => RankedDoc[]

export type PlanName = 'general' | 'walk' | 'nearest' | 'best-terms' | 'scan'

/** One statement that a search ran, for `explain`. */
export interface Step {
  /** Absent where the statement only counts, or orders what a plan has found. */
  readonly plan?: PlanName
  readonly why: string
  readonly sql: string
  readonly queryPlan: readonly string[]
}

/** One search of one index: what its plans share. */
export class Search implements CompileContext {
  readonly reader: IndexReader
  readonly cursors: RowCursors
  readonly bm25: Bm25
  readonly scope: Selection
  readonly row: Row
  /** The table of `row`, as FROM names it. Plans choose indexes themselves, and SQLite must not. */
  readonly table: Sql
  readonly conditions: readonly Condition[]
  /** Set to an array to record the statements. */
  steps: Step[] | undefined
  private readonly keys = new Map<SortKey, Sql>()
  private readonly counts = new Map<Driver, { count: number; upTo: number }>()

  private constructor(reader: IndexReader, scope: Selection, cursors: RowCursors, level: number) {
    this.reader = reader
    this.cursors = cursors
    this.bm25 = new Bm25(reader)
    this.scope = { ...scope, query: condense(this, scope.query, level) }
    this.row = topRow(level)
    this.table = sql.raw(`${tableOf(level)} as r not indexed`)
    this.conditions = [...withinCondition(scope, level), ...conditionsOf(this, this.scope.query, this.row)]
  }

  /** Runs `work`, and again each time that a script turns out to read more than was selected for it. */
  static run<T>(reader: IndexReader, scope: Selection, work: (search: Search) => T): T {
    const cursors = new RowCursors(reader, scope.seed ?? Math.floor(Math.random() * 2 ** 32))
    // No row has the level after the last.
    const level = reader.layout.level(scope.within?.path ?? '') ?? reader.layout.paths.length
    for (;;) {
      try {
        return work(new Search(reader, scope, cursors, level))
      } catch (error) {
        if (!(error instanceof Restart)) throw error
      }
    }
  }

  score(): Sql {
    return scoreSql(this, this.scope.query, this.row)
  }

  key(key: SortKey): Sql {
    const scored = this.scope.scores || key.source.kind === 'score'
    const value = this.keys.get(key) ?? keySql(this, key, this.row, () => (scored ? this.score() : sql`0.0`))
    this.keys.set(key, value)
    return value
  }

  rows<T extends SqlValue[] = SqlValue[]>(plan: PlanName | undefined, why: string, query: Sql): T[] {
    this.record(plan, why, query)
    return this.reader.connection.rows<T>(query)
  }

  record(plan: PlanName | undefined, why: string, query: Sql): void {
    const text = (): string => compile(query).sql.replace(/\s+/g, ' ')
    const known = this.steps?.some((step) => step.why === why && step.sql === text())
    if (!known)
      this.steps?.push({ plan, why, sql: text(), queryPlan: this.reader.connection.queryPlan(query) })
  }

  /**
   * How many documents a filter can match and still be better listed than probed. Listing costs a row for
   * each match; a walk finds `size` of them after about `size * all / matches` probes.
   */
  breakEven(size: number): number {
    return Math.ceil(Math.sqrt(size * this.reader.docCount))
  }

  /** The driver that lists the fewest documents, if any lists at most `upTo`. */
  narrowest(conditions: readonly Condition[], upTo: number): { driver: Driver; count: number } | undefined {
    const drivers = conditions.flatMap((condition) => condition.drivers)
    // Counting a little of each first finds a rare filter without counting far into a common one.
    for (let bound = drivers.length > 1 ? Math.min(256, upTo) : upTo; ; bound = Math.min(bound * 8, upTo)) {
      const counted = drivers.map((driver) => ({ driver, count: this.count(driver, bound) }))
      const [best] = counted.sort((a, b) => a.count - b.count)
      if (best && best.count <= bound) return best
      if (!best || bound === upTo) return undefined
    }
  }

  /** Exact up to `upTo`, and above it otherwise. */
  private count(driver: Driver, upTo: number): number {
    const known = this.counts.get(driver)
    if (known && (known.count <= known.upTo || known.upTo >= upTo)) return known.count
    const query = sql`select count(*) from (${driver.counted} ${limit(upTo + 1)})`
    const count = Number(
      this.rows(undefined, 'count enough of a filter to tell if it is rare', query)[0]?.[0],
    )
    this.counts.set(driver, { count, upTo })
    return count
  }
}

function withinCondition({ within }: Selection, level: number): Condition[] {
  if (level === ROOT) return []
  const parent = within?.parent
  const below = parent ? sql` and r.doc between ${parent.doc - parent.span} and ${parent.doc - 1}` : sql``
  return [{ test: sql`r.level = ${level}${below}`, runsCode: false, drivers: [] }]
}
