import type { JsonObject } from '../../common/json.js'
import type { OpenIndex } from '../../dsl/aggregations/aggregation.js'
import type { Budget } from '../../dsl/aggregations/budget.js'
import type { ResolveContext } from '../../dsl/resolved/context.js'
import type { RankedDoc } from '../../dsl/resolved/sort-key.js'
import type { ColumnContext } from '../../engine/columns/context.js'
import type { HitList } from '../resolve/hit-list.js'

/** An open index with what the aggregations that list documents need besides its blocks. */
export interface SearchedIndex extends OpenIndex {
  readonly context: ResolveContext
  readonly columns: ColumnContext
  /** `rest_total_hits_as_int` */
  readonly totalAsInt: boolean
  /** Present if the search has a `rescore`, which applies to the best hits of each bucket too. */
  readonly rescoring?: {
    /** How many of a bucket's best hits it needs. */
    readonly window: number
    apply(lists: readonly (readonly RankedDoc[])[]): readonly (readonly RankedDoc[])[]
  }
  /** The hits show the search's named queries and inner hits, and its query is the one that is highlighted. */
  fetch(
    list: Pick<HitList, 'path' | 'keys' | 'hit'>,
    docs: readonly RankedDoc[],
    budget: Budget,
  ): JsonObject[]
}

/** Every index that a pass is given comes from `openIndex`. */
export function asSearched(index: OpenIndex): SearchedIndex {
  return index as SearchedIndex
}
