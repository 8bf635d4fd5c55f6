// What every kind of aggregation implements.
//
// An aggregation works from the top down, in passes over the matches of all indices. `terms` counts in its
// first pass, chooses its buckets, and only then runs its sub-aggregations, on the chosen buckets alone. So
// no index answers apart from the others, nothing is estimated, and a dropped bucket takes no memory.
import type { JsonObject } from '../../common/json.js'
import type { Block, BlockReader, Rows } from '../resolved/blocks.js'
import type { Clause } from '../resolved/clause.js'
import type { ParseContext, ResolveContext } from '../resolved/context.js'
import type { Budget } from './budget.js'
import type { PathStep } from './paths.js'
import type { Result, Results } from './results.js'

/** Reads the object under the kind's name: `{"field": "price"}` of `{"avg": {"field": "price"}}`. */
export type AggregationParser = (body: JsonObject, context: AggregationParseContext) => Aggregation

export interface AggregationParseContext extends ParseContext {
  /** The name that the request gives the aggregation. */
  readonly name: string
  /** Its kind, such as `terms`. */
  readonly type: string
}

/** A parsed aggregation, not yet tied to any index. */
export interface Aggregation {
  /** How many buckets it has. A metric has none, and so no sub-aggregations. */
  readonly buckets: 'none' | 'one' | 'many'
  /** On histograms, whose buckets form a series: whether the empty ones are among them. */
  readonly series?: { readonly hasEmptyBuckets: boolean }
  /** Checks it against the mappings. This reads no row, so a mistake fails on an empty index too. */
  resolve(scope: AggregationScope): Aggregator
}

/** Where in a request an aggregation stands, and which indices it is for. */
export interface AggregationScope {
  readonly name: string
  readonly type: string
  /** The aggregations around it, outermost first. */
  readonly ancestors: readonly { readonly name: string; readonly type: string }[]
  /** The nested path of the rows that it gets, or '' for root documents. */
  readonly nestedPath: string
  readonly now: number
  readonly budget: Budget
  /** Resolves something against each index. An error fails that index alone. */
  perIndex<T>(resolve: (context: ResolveContext, position: number) => T): readonly T[]
  /** Resolves the sub-aggregations, for rows at another nested path if one is given. */
  children(nestedPath?: string): Children
}

/** A resolved aggregation. */
export interface Aggregator {
  /** Computes a result for each owner: a bucket of the parent, numbered from 0. The top level has one owner. */
  run(owners: number): Passes<(owner: number) => Result>
  /** Present if the parent's buckets may be ordered by it. The path's first step names this aggregation. */
  sortBy?(path: readonly PathStep[]): SortValues
}

export type SortValues = (owners: number) => Passes<(owner: number) => number>

/** The sub-aggregations of a bucket aggregation, which run together. */
export interface Children {
  run(owners: number): Passes<(owner: number) => Results>
  sortBy(path: readonly PathStep[]): SortValues
}

/** Yields a `Pass` whenever it needs to see the matches, and goes on once it has seen them all. */
export type Passes<T> = Generator<Pass, T, void>

/** Called as each index is opened. What it returns is called with that index's rows. */
export type Pass = (index: OpenIndex) => Collector

export type Collector = (batch: Batch) => void

/**
 * Rows of one block, each with the owner that it counts for. A row is repeated if it is in several buckets
 * of the parent. The rows of any one owner come in ascending order, also from one batch to the next.
 * The arrays last only until the collector returns, as do those that it takes from `common/scratch`.
 */
export interface Batch {
  readonly block: Block
  readonly rows: Rows
  readonly owners: Int32Array
  /** True if the rows are known to ascend, and so have no repeats. */
  readonly ascends?: boolean
}

/** One index while a pass reads it. */
export interface OpenIndex {
  /** Which item of a `perIndex` list is for this index. */
  readonly position: number
  readonly blocks: BlockReader
  /** What found the rows, and gives their scores. */
  readonly query: Clause
  /** All that the search may see of the index, whatever its query. */
  readonly everything: Clause
}
