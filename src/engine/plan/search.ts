import { sql } from 'kysely'
import type { Clause } from '../../dsl/resolved/clause.js'
import type { KeyValue, SortKey } from '../../dsl/resolved/sort-key.js'
import { ALIAS, qualified } from '../sql/aliases.js'
import type { Bm25 } from '../sql/bm25.js'
import type { CompileContext } from '../sql/context.js'
import { keySql } from '../sql/key-sql.js'
import { scoreSql } from '../sql/match-sql.js'
import { type Row, topRow } from '../sql/row.js'
import { Restart, type RowCursors } from '../sql/row-cursor.js'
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

/** What a plan is asked for: the first `size` documents that meet some conditions. It may hand a part to another. */
export interface Goal {
  /** The last is the document number, so there are no ties. */
  readonly keys: readonly [SortKey, ...SortKey[]]
  readonly conditions: readonly Condition[]
  /** Only what sorts strictly after these values of the first keys. */
  readonly after?: readonly KeyValue[]
  readonly size: number
}

export type PlanName = 'general' | 'walk' | 'nearest' | 'best-terms' | 'scan'

/** One thing that a search did, for `explain`. */
export interface Step {
  /** Absent where a statement only counts, or orders what a plan has found. */
  readonly plan?: PlanName
  readonly why: string
  /** Empty for a scan of the columns. */
  readonly sql: string
  /** SQLite's plan for the statement, or what the scan read. */
  readonly queryPlan: readonly string[]
}

/** What SQL spends on one document, as a number of documents that a scan loads and tests in that time. */
export const ROW_COST = { probed: 200, listed: 400 }

/** Setting up a scan costs about as much as sorting this many documents in SQL. */
const MIN_LISTED = 64

/** The columns of the entries that `Search.joinedTo` is given. */
export const ENTRY_DOC = qualified(ALIAS.entry, 'doc')
export const ENTRY_VALUE = qualified(ALIAS.entry, 'value')

/** One search of one index in SQL: what the statements of its plans share. */
export class Search implements CompileContext {
  readonly reader: IndexReader
  readonly cursors: RowCursors
  readonly bm25: Bm25
  readonly selection: Selection
  readonly row: Row
  /** The table of `row`, as FROM names it. Plans choose indexes themselves, and SQLite must not. */
  readonly table: Sql
  readonly conditions: readonly Condition[]
  /** Set to an array to record the statements. */
  steps: Step[] | undefined
  private readonly keys = new Map<SortKey, Sql>()
  private readonly counts = new Map<Driver, { count: number; upTo: number }>()

  private constructor({ reader, cursors, bm25 }: CompileContext, selection: Selection, level: number) {
    this.reader = reader
    this.cursors = cursors
    this.bm25 = bm25
    this.selection = selection
    this.row = topRow(level)
    this.table = sql.raw(`${tableOf(level)} as ${this.row.alias} not indexed`)
    this.conditions = [
      ...withinCondition(selection, this.row),
      ...conditionsOf(this, selection.query, this.row),
    ]
  }

  /** Runs `work`, and again each time that a script turns out to read more than was selected for it. */
  static run<T>(context: CompileContext, selection: Selection, work: (search: Search) => T): T {
    const { layout } = context.reader
    // No row has the level after the last.
    const level = layout.level(selection.within?.path ?? '') ?? layout.paths.length
    for (;;) {
      try {
        const query = condense(context, selection.query, level)
        return work(new Search(context, { ...selection, query }, level))
      } catch (error) {
        if (!(error instanceof Restart)) throw error
      }
    }
  }

  score(): Sql {
    return scoreSql(this, this.selection.query, this.row)
  }

  key(key: SortKey): Sql {
    const scored = this.selection.scores || key.source.kind === 'score'
    const value = this.keys.get(key) ?? keySql(this, key, this.row, () => (scored ? this.score() : sql`0.0`))
    this.keys.set(key, value)
    return value
  }

  /** For FROM: each of a select's entries, in their order, with the row of its `doc`. */
  joinedTo(entries: Sql): Sql {
    return sql`(${entries}) as ${sql.raw(ALIAS.entry)} cross join ${this.table} on ${this.row.doc} = ${ENTRY_DOC}`
  }

  /** Runs a statement, and records it for `explain`. */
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
   * How many matches a filter may have for sorting them all to beat a walk. A walk finds `size` of `m` matches
   * among `n` documents after about `size * n / m` probes, which equals `m` at the square root of `size * n`.
   */
  breakEven(size: number): number {
    return Math.ceil(Math.sqrt(size * this.reader.docCount))
  }

  /** How many matches a filter may have for sorting them all in SQL to beat a scan of the columns. */
  get listingLimit(): number {
    return Math.max(MIN_LISTED, Math.ceil(this.reader.docCount / ROW_COST.listed))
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

  /** Whether a condition of the query has turned out to list at most this many documents. */
  hasListed(most: number): boolean {
    const counts = this.conditions.flatMap(({ drivers }) =>
      drivers.flatMap((driver) => this.counts.get(driver) ?? []),
    )
    return counts.some(({ count, upTo }) => count <= Math.min(upTo, most))
  }

  /** Returns the count if it is at most `upTo`; otherwise some number above `upTo`. */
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

function withinCondition({ within }: Selection, { alias, level, doc }: Row): Condition[] {
  if (level === ROOT) return []
  const parent = within?.parent
  const below = parent ? sql` and ${doc} between ${parent.doc - parent.span} and ${parent.doc - 1}` : sql``
  return [{ test: sql`${qualified(alias, 'level')} = ${level}${below}`, runsCode: false, drivers: [] }]
}
