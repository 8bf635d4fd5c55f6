import { insertionSort } from '../../../common/insertion-sort.js'
import { withScratch } from '../../../common/scratch.js'
import type { Block, Rows } from '../../../dsl/resolved/blocks.js'
import { compareKeys, type KeyValue, type RankedDoc } from '../../../dsl/resolved/sort-key.js'
import type { IndexBlock } from '../index-block.js'
import { docsOfRows } from '../match/doc-rows.js'
import type { BlockKey } from './block-key.js'
import { keepFirst, keepSide } from './compare-rows.js'

/** Up to this many rows are compared with the page one by one, by their values. */
const FEW_ROWS = 4

/** Keeps the first `size` of the rows that it is given. One of the keys must be the document number. */
export class TopRows {
  /** The keys of the last document of the page, once that is full. It may lag behind, but never runs ahead. */
  last: readonly KeyValue[] | undefined
  private readonly keys: readonly BlockKey[]
  private readonly compare: (a: RankedDoc, b: RankedDoc) => number
  private readonly size: number
  private readonly after: readonly KeyValue[] | undefined
  private readonly found: RankedDoc[] = []
  /** How many of the first in `found` are in order. */
  private sorted = 0

  /** With `after`, it keeps only what sorts strictly after these values of the first keys. */
  constructor(keys: readonly BlockKey[], size: number, after?: readonly KeyValue[]) {
    this.keys = keys
    const sortKeys = keys.map(({ key }) => key)
    this.compare = (a, b) => compareKeys(sortKeys, a.keys, b.keys)
    this.size = size
    this.after = after
  }

  add(from: Block, all: Rows): void {
    const { keys, size, after, last } = this
    const block = from as IndexBlock
    if (size === 0) return
    withScratch(() => {
      let rows = last && all.length > FEW_ROWS ? keepSide(keys, block, all, 'before', last) : all
      if (after) rows = keepSide(keys, block, rows, 'after', after)
      if (rows.length > size) rows = keepFirst(keys, block, rows, size)
      if (rows.length > 0) for (const doc of rankedDocs(keys, block, rows)) this.found.push(doc)
    })
    // A long page is not sorted again for every few documents.
    if (this.found.length >= size + (this.last ? size >> 2 : 0)) this.trim()
  }

  /** In order. */
  docs(): RankedDoc[] {
    this.trim()
    return this.found
  }

  private trim(): void {
    const { found, size } = this
    insertionSort(found, this.compare, this.sorted)
    while (found.length > size) found.pop()
    this.sorted = found.length
    this.last = found[size - 1]?.keys
  }
}

/** The rows with the value of each key. */
export function rankedDocs(keys: readonly BlockKey[], block: IndexBlock, rows: Rows): RankedDoc[] {
  const docs = docsOfRows(block, rows)
  const columns = keys.map((key) => key.values(block, rows))
  const found: RankedDoc[] = []
  for (let at = 0; at < docs.length; at++) {
    found.push({ doc: (docs[at] as number) | 0, keys: columns.map((values) => values[at] ?? null) })
  }
  return found
}
