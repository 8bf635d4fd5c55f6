// Every filter on a field's values comes down to ranges of codes, which differ from block to block.

import { scratchBytes, scratchInts } from '../../../common/scratch.js'
import type { Codes, Rows } from '../../../dsl/resolved/blocks.js'
import type { CodeOrder } from '../code-order.js'
import type { CodedColumn } from '../coded-column.js'
import type { IndexBlock } from '../index-block.js'
import { advance, firstRows, NO_ROWS, RowBitmap } from '../rows.js'
import { COST, type Matcher } from './matcher.js'

/**
 * Ascending, disjoint ranges as `[start, end, start, end...]`, each without its end. In a column without
 * `starts`, they may include the code 0 of a row that has no value.
 */
export type CodeRanges = readonly number[]

/** Collecting a row from `CodeOrder` costs about as much as scanning this many. */
const GATHER_COST = 3
/** Up to this many rows are sorted faster by insertion than through a bitmap. */
const FEW_ROWS = 32
/** A table with an entry for each code pays once the rows number this share of the codes. */
const TABLE_SHARE = 1 / 64

/** The rows that have a code in some ranges. */
export class CodeMatcher implements Matcher {
  readonly cost = COST.codes
  private readonly columnOf: (block: IndexBlock) => CodedColumn
  private readonly rangesOf: (column: CodedColumn, block: IndexBlock) => CodeRanges
  private block: IndexBlock | undefined
  private column!: CodedColumn
  private ranges: CodeRanges = []
  private complement: Matcher | undefined

  constructor(
    columnOf: (block: IndexBlock) => CodedColumn,
    rangesOf: (column: CodedColumn, block: IndexBlock) => CodeRanges,
  ) {
    this.columnOf = columnOf
    this.rangesOf = rangesOf
  }

  estimate(block: IndexBlock): number {
    this.moveTo(block)
    const { column, ranges } = this
    if (ranges.length === 0) return 0
    // An estimate that has to be guessed may pick the wrong clause to lead, which is as bad as a scan.
    column.countScan()
    const { order } = column
    if (order) {
      let rows = 0
      for (let at = 0; at < ranges.length; at += 2) {
        rows += order.roughlyAt(ranges[at + 1] as number) - order.roughlyAt(ranges[at] as number)
      }
      return rows
    }
    return Math.ceil(block.size * (0.5 + (0.4 * totalLength(ranges)) / (column.maxCode + 1)))
  }

  select(block: IndexBlock): Rows {
    this.moveTo(block)
    const { column, ranges } = this
    if (ranges.length === 0) return NO_ROWS
    const { order } = column
    if (!order) {
      column.countScan()
      return this.filter(block, block.allRows())
    }
    const slices = slicesOf(order, ranges)
    const count = totalLength(slices)
    if (count === 0) return NO_ROWS
    if (slices.length === 2 && count <= FEW_ROWS)
      return sortedCopy(order.rows, slices[0] as number, slices[1] as number)
    // The rows of one code are in order already.
    if (totalLength(ranges) === 1 && !column.starts) {
      const rows = scratchInts(count)
      rows.set(order.rows.subarray(slices[0], slices[1]))
      return rows
    }
    if (count * GATHER_COST > column.codes.length) return this.filter(block, block.allRows())
    const rows = new RowBitmap(block.size)
    for (let at = 0; at < slices.length; at += 2) rows.add(order.rows, slices[at], slices[at + 1])
    return rows.toRows()
  }

  filter(block: IndexBlock, rows: Rows): Rows {
    this.moveTo(block)
    const { column, ranges } = this
    if (ranges.length === 0 || rows.length === 0) return NO_ROWS
    const { codes, starts, maxCode } = column
    if (ranges.length === 2) {
      const start = ranges[0] as number
      const end = ranges[1] as number
      if (starts) return keepAnyInRange(codes, starts, rows, start, end)
      const isEveryCode = end > maxCode && (start === 0 || (start === 1 && !column.hasGaps()))
      return isEveryCode ? rows : keepInRange(codes, rows, start, end)
    }
    if (!starts && rows.length >= maxCode * TABLE_SHARE)
      return keepListed(codes, rows, tableOf(ranges, maxCode))
    const bounds = scratchInts(ranges.length)
    bounds.set(ranges)
    return keepByCode(column, rows, (code) => (advance(bounds, 0, code + 1) & 1) === 1)
  }

  /** A row with several values may have one inside the ranges and one outside them, so it has no complement. */
  complementIn(block: IndexBlock): Matcher | undefined {
    this.moveTo(block)
    if (this.column.starts) return undefined
    this.complement ??= new CodeMatcher(this.columnOf, (column, each) => {
      this.moveTo(each)
      return otherCodes(this.ranges, column)
    })
    return this.complement
  }

  private moveTo(block: IndexBlock): void {
    if (block === this.block) return
    this.column = this.columnOf(block)
    this.ranges = this.rangesOf(this.column, block)
    this.block = block
  }
}

/** The codes from `start` up to `end`, which may be none; with `takesGaps`, also the code of rows without a value. */
export function rangeWithGaps(start: number, end: number, takesGaps: boolean): CodeRanges {
  if (start >= end) return takesGaps ? [0, 1] : []
  if (!takesGaps) return [start, end]
  return start === 1 ? [0, end] : [0, 1, start, end]
}

function otherCodes(ranges: CodeRanges, column: CodedColumn): CodeRanges {
  const others: number[] = []
  let start = column.hasGaps() ? 0 : 1
  for (let at = 0; at <= ranges.length; at += 2) {
    const end = ranges[at] ?? column.maxCode + 1
    if (start < end) others.push(start, end)
    start = ranges[at + 1] ?? end
  }
  return others
}

/** An insertion sort, for a few rows. It drops repeats. */
function sortedCopy(order: Codes, from: number, to: number): Rows {
  const rows = scratchInts(to - from)
  let count = 0
  for (let at = from; at < to; at++) {
    const row = order[at] as number
    let place = count
    while (place > 0 && (rows[place - 1] as number) > row) place--
    if (place > 0 && rows[place - 1] === row) continue
    for (let moved = count++; moved > place; moved--) rows[moved] = rows[moved - 1] as number
    rows[place] = row
  }
  return firstRows(rows, count)
}

/** The ranges as places in a column's order. */
function slicesOf(order: CodeOrder, ranges: CodeRanges): number[] {
  const slices: number[] = []
  for (const code of ranges) slices.push(order.firstAt(code))
  return slices
}

function totalLength(ranges: readonly number[]): number {
  let length = 0
  for (let at = 0; at < ranges.length; at += 2) length += (ranges[at + 1] as number) - (ranges[at] as number)
  return length
}

// These loops write every row and then count it or not, since a branch would be mispredicted half the time.

function keepInRange(codes: Codes, rows: Rows, start: number, end: number): Rows {
  const kept = scratchInts(rows.length)
  const below = (start - 1) | 0
  const above = end | 0
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    const code = codes[row] as number
    kept[count] = row
    count += ((below - code) & (code - above)) >>> 31
  }
  return firstRows(kept, count)
}

function keepAnyInRange(codes: Codes, starts: Codes, rows: Rows, start: number, end: number): Rows {
  const kept = scratchInts(rows.length)
  const below = (start - 1) | 0
  const above = end | 0
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    let inside = 0
    for (let place = starts[row] as number, last = starts[row + 1] as number; place < last; place++) {
      const code = codes[place] as number
      inside |= (below - code) & (code - above)
    }
    kept[count] = row
    count += inside >>> 31
  }
  return firstRows(kept, count)
}

function tableOf(ranges: CodeRanges, maxCode: number): Uint8Array {
  const table = scratchBytes(maxCode + 1).fill(0)
  for (let at = 0; at < ranges.length; at += 2) table.fill(1, ranges[at], ranges[at + 1])
  return table
}

function keepListed(codes: Codes, rows: Rows, table: Uint8Array): Rows {
  const kept = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    kept[count] = row
    count += table[codes[row] as number] as number
  }
  return firstRows(kept, count)
}

/** The rows that have a code which passes the test. In a column without `starts`, that may be the code 0. */
export function keepByCode(
  { codes, starts }: CodedColumn,
  rows: Rows,
  passes: (code: number) => boolean,
): Rows {
  const kept = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    const end = starts ? (starts[row + 1] as number) : row + 1
    let place = starts ? (starts[row] as number) : row
    while (place < end && !passes(codes[place] as number)) place++
    if (place < end) kept[count++] = row
  }
  return firstRows(kept, count)
}
