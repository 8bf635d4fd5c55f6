// From document numbers, as SQL gives them, to the rows of a block.
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { ROOT } from '../../storage/layout.js'
import type { IndexBlock } from '../index-block.js'
import { advance, intersect, NO_ROWS } from '../rows.js'
import { COST, type Matcher } from './matcher.js'

/** The places in an ascending list of the documents that lie in the block. */
export function placesIn(block: IndexBlock, docs: Int32Array): [start: number, end: number] {
  if (block.level !== ROOT && block.size === 0) return [0, 0]
  // A nested object may be numbered before the start of its block.
  const { start, end } =
    block.level === ROOT ? block.cached : { start: block.doc(0), end: block.doc(block.size - 1) + 1 }
  const first = advance(docs, 0, start)
  return [first, advance(docs, first, end)]
}

/** The rows of ascending documents, which must all be at the block's level and in it. */
export function rowsOfDocs(block: IndexBlock, docs: Int32Array): Rows {
  if (docs.length === 0) return NO_ROWS
  const column = block.docColumn()
  const rows = new Int32Array(docs.length)
  for (let at = 0, row = 0; at < docs.length; at++) {
    row = advance(column.codes, row, column.ceiling(docs[at] as number))
    rows[at] = row
  }
  return rows
}

/** The document numbers of rows. */
export function docsOfRows(block: IndexBlock, rows: Rows): Float64Array {
  return block.docColumn().lowest(rows)
}

/** The documents numbered from `first` to `last`, which are a run of rows. */
export function docsBetween(first: number, last: number): Matcher {
  const runIn = (block: IndexBlock): [start: number, end: number] => {
    const column = block.docColumn()
    const start = advance(column.codes, 0, column.ceiling(first))
    return [start, advance(column.codes, start, column.ceiling(Math.floor(last) + 1))]
  }
  const filter = (block: IndexBlock, rows: Rows): Rows => {
    const [start, end] = runIn(block)
    return rows.subarray(advance(rows, 0, start), advance(rows, 0, end))
  }
  const select = (block: IndexBlock): Rows => filter(block, block.allRows())
  return { cost: COST.codes, estimate: (block) => select(block).length, select, filter }
}

/** The documents that `list` gives, in any order and perhaps twice. It is called once, when first needed. */
export function listMatcher(list: () => Iterable<number>): Matcher {
  let docs: Int32Array | undefined
  let last: { readonly block: IndexBlock; readonly rows: Rows } | undefined
  const select = (block: IndexBlock): Rows => {
    docs ??= Int32Array.from(list())
      .sort()
      .filter((doc, at, all) => doc !== all[at - 1])
    if (last?.block !== block)
      last = { block, rows: rowsOfDocs(block, docs.subarray(...placesIn(block, docs))) }
    return last.rows
  }
  return {
    cost: COST.lists,
    estimate: (block) => select(block).length,
    select,
    filter: (block, rows) => intersect(rows, select(block)),
  }
}
