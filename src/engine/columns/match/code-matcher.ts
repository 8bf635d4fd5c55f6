// Every filter on a field's values comes down to ranges of codes, which differ from block to block.

import { scratchBytes, scratchInts } from '../../../common/scratch.js'
import type { Codes, Rows } from '../../../dsl/resolved/blocks.js'
import type { CodeOrder } from '../code-order.js'
import type { CodedColumn } from '../coded-column.js'
import type { IndexBlock } from '../index-block.js'
import { advance, firstRows, GATHER_COST, intersect, NO_ROWS, sortedRows, totalLength } from '../rows.js'
import { COST, type Matcher } from './matcher.js'

/**
 * Ascending, disjoint ranges as `[start, end, start, end...]`, each without its end. In a column without
 * `starts`, they may include the code 0 of a row that has no value.
 */
export type CodeRanges = readonly number[]

/** Testing up to this many rows costs less than an estimate and a list. */
const MIN_LISTED_ROWS = 64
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
  /** The ranges as places in the column's order. */
  private slices: readonly number[] | undefined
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
    if (column.awaitsOrder) this.missOrder()
    const { order } = column
    if (order) return totalLength(this.slicesIn(order))
    // A column without its order may lead, which earns it one. If there is no room, it had better follow.
    const share = column.guessShare(ranges)
    return column.codes.length * (column.awaitsOrder ? 0.5 + 0.4 * share : share)
  }

  select(block: IndexBlock): Rows {
    this.moveTo(block)
    const { column, ranges } = this
    if (ranges.length === 0) return NO_ROWS
    const { order } = column
    if (!order) {
      this.missOrder()
      return this.test(block.allRows())
    }
    const slices = this.slicesIn(order)
    const count = totalLength(slices)
    if (count === 0) return NO_ROWS
    // The rows of one code are in order already.
    if (totalLength(ranges) === 1 && !column.starts) return copyOf(order.rows, slices[0] as number, count)
    return count * GATHER_COST > column.codes.length
      ? this.test(block.allRows())
      : sortedRows(order.rows, slices, block.size)
  }

  filter(block: IndexBlock, rows: Rows): Rows {
    this.moveTo(block)
    if (this.ranges.length === 0 || rows.length === 0) return NO_ROWS
    // Going through a row's several values is slow enough for a list of few matches to be quicker.
    const isListed = this.column.starts && rows.length > MIN_LISTED_ROWS && this.estimate(block) < rows.length
    return isListed ? intersect(rows, this.select(block)) : this.test(rows)
  }

  private test(rows: Rows): Rows {
    const { column, ranges } = this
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
    this.slices = undefined
    this.block = block
  }

  /** Wide ranges are scanned in any case, so they earn the column no order. */
  private missOrder(): void {
    const { column, ranges } = this
    if (totalLength(ranges) === 1 || column.guessShare(ranges) * GATHER_COST < 1) column.countScan()
  }

  private slicesIn(order: CodeOrder): readonly number[] {
    this.slices ??= this.ranges.map((code) => order.firstAt(code))
    return this.slices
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

function copyOf(list: Codes, start: number, count: number): Rows {
  const rows = scratchInts(count)
  for (let at = 0; at < count; at++) rows[at] = list[start + at] as number
  return rows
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
export function keepByCode(column: CodedColumn, rows: Rows, passes: (code: number) => boolean): Rows {
  const kept = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    if (hasCode(column, row, passes)) kept[count++] = row
  }
  return firstRows(kept, count)
}

export function hasCode(
  { codes, starts }: CodedColumn,
  row: number,
  passes: (code: number) => boolean,
): boolean {
  const end = starts ? (starts[row + 1] as number) : row + 1
  let place = starts ? (starts[row] as number) : row
  while (place < end && !passes(codes[place] as number)) place++
  return place < end
}
