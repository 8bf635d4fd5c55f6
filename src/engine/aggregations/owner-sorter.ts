// The first rows of each bucket by any sort keys, for `top_hits` and `top_metrics`.
import { checkDeadlineAt } from '../../common/deadline.js'
import type { Batch, OpenIndex } from '../../dsl/aggregations/aggregation.js'
import { batchScorer } from '../../dsl/aggregations/passes.js'
import type { Rows } from '../../dsl/resolved/blocks.js'
import type { RankedDoc, SortKey } from '../../dsl/resolved/sort-key.js'
import type { ColumnContext } from '../columns/context.js'
import type { BlockKey } from '../columns/sort/block-key.js'
import { blockKeyOf } from '../columns/sort/compile-key.js'
import { numberKey } from '../columns/sort/number-key.js'
import { TopRows } from '../columns/sort/top-rows.js'

export interface OwnerSort {
  /** One of them must be the document number. Those after it are only read, for the rows that are kept. */
  readonly keys: readonly SortKey[]
  readonly size: number
  /** The nested path of the rows. */
  readonly path: string
  /** Whether a script among the keys sees the query's score, rather than 0. */
  readonly scores: boolean
}

export class OwnerSorter {
  private readonly keys: readonly BlockKey[]
  private readonly size: number
  private readonly tops = new Map<number, TopRows>()

  constructor(context: ColumnContext, index: OpenIndex, { keys, size, path, scores }: OwnerSort) {
    this.size = size
    this.keys = keys.map((key) => {
      if (path === '' || key.source.kind !== 'score')
        return blockKeyOf(context, key, { query: index.query, scores: scores && path === '', path })
      const score = batchScorer(index)
      return numberKey(key, { numbers: (block, rows) => score({ block, rows }) })
    })
  }

  add(batch: Batch): void {
    let step = 0
    forEachOwner(batch, (owner, rows) => {
      checkDeadlineAt(step++)
      const top = this.tops.get(owner) ?? new TopRows(this.keys, this.size)
      this.tops.set(owner, top)
      top.add(batch.block, rows)
    })
  }

  /** Each owner that has rows, with the first of them in order. */
  *results(): Iterable<[owner: number, docs: RankedDoc[]]> {
    let step = 0
    for (const [owner, top] of this.tops) {
      checkDeadlineAt(step++)
      yield [owner, top.docs()]
    }
  }
}

/** Sorts a batch by its owners, which keeps the rows of each ascending. */
function forEachOwner({ rows, owners }: Batch, visit: (owner: number, rows: Rows) => void): void {
  let most = 0
  for (let at = 0; at < owners.length; at++) most = Math.max(most, owners[at] as number)
  const ends = new Int32Array(most + 2)
  for (let at = 0; at < owners.length; at++) (ends[(owners[at] as number) + 1] as number)++
  for (let owner = 0; owner <= most; owner++) (ends[owner + 1] as number) += ends[owner] as number
  // Each owner's entry starts as the place of its first row, and so ends as the place after its last.
  const sorted = new Int32Array(rows.length)
  for (let at = 0; at < rows.length; at++)
    sorted[(ends[owners[at] as number] as number)++] = rows[at] as number
  for (let owner = 0, start = 0; owner <= most; start = ends[owner++] as number)
    if ((ends[owner] as number) > start) visit(owner, sorted.subarray(start, ends[owner]))
}
