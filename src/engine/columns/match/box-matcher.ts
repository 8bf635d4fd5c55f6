import { coarseRanges } from '../../../common/geo/encoding.js'
import type { Box } from '../../../common/geo/geohash.js'
import { scratchInts } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { Column } from '../../storage/layout.js'
import { type BoxCells, cellsOf, type Grid, latCell, lonCell } from '../grid.js'
import type { IndexBlock } from '../index-block.js'
import { firstRows, GATHER_COST, NO_ROWS, sortedRows, totalLength } from '../rows.js'
import { COST, type Matcher } from './matcher.js'

/** The rows with a point in a cell that touches the box. */
export class BoxMatcher implements Matcher {
  readonly cost = COST.codes
  private readonly column: Column
  private readonly box: Box
  private readonly cells: BoxCells
  private ranges: readonly number[] | undefined
  private block: IndexBlock | undefined
  private slices: readonly number[] = []

  constructor(column: Column, box: Box) {
    this.column = column
    this.box = box
    this.cells = cellsOf(box)
  }

  estimate(block: IndexBlock): number {
    return totalLength(this.slicesIn(block))
  }

  select(block: IndexBlock): Rows {
    const slices = this.slicesIn(block)
    const count = totalLength(slices)
    if (count === 0) return NO_ROWS
    const grid = block.grid(this.column)
    if (count * GATHER_COST > grid.cells.length) return keepTouching(grid, block.allRows(), this.cells)
    const { rows } = grid
    const around = scratchInts(count)
    for (let at = 0, next = 0; at < slices.length; at += 2) {
      for (let place = slices[at] as number, end = slices[at + 1] as number; place < end; place++)
        around[next++] = rows[place] as number
    }
    const touching = keepTouching(grid, around, this.cells)
    return sortedRows(touching, [0, touching.length], block.size)
  }

  filter(block: IndexBlock, rows: Rows): Rows {
    return keepTouching(block.grid(this.column), rows, this.cells)
  }

  /** The squares around the box, as slices of the grid's rows. */
  private slicesIn(block: IndexBlock): readonly number[] {
    this.ranges ??= coarseRanges(this.box)
    if (block !== this.block) this.slices = block.grid(this.column).slicesOf(this.ranges)
    this.block = block
    return this.slices
  }
}

/** It is 1 or 0 without a branch, which would often be mispredicted. */
function touches(cell: number, south: number, north: number, west: number, width: number): number {
  const lat = latCell(cell)
  return ~((lat - south) | (north - lat) | (width - lonCell((cell - west) | 0))) >>> 31
}

/** The rows may come in any order. */
function keepTouching({ cells, starts }: Grid, rows: Rows, box: BoxCells): Rows {
  const kept = scratchInts(rows.length)
  const [south, north, west, width] = [box.south | 0, box.north | 0, box.west | 0, (box.east - box.west) | 0]
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    kept[count] = row
    if (starts === undefined) count += touches(cells[row] as number, south, north, west, width)
    else {
      let any = 0
      for (let place = starts[row] as number, end = starts[row + 1] as number; place < end; place++)
        any |= touches(cells[place] as number, south, north, west, width)
      count += any
    }
  }
  return firstRows(kept, count)
}

/** For rows with one point, whose cell touches the box. `settles` decides those in its outermost cells. */
export function keepInside(
  { cells }: Grid,
  rows: Rows,
  { south, north, west, east }: BoxCells,
  settles: (row: number) => boolean,
): Rows {
  const kept = scratchInts(rows.length)
  const last = lonCell(east)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    const lat = latCell(cells[row] as number)
    const lon = lonCell(cells[row] as number)
    if ((lat !== south && lat !== north && lon !== west && lon !== last) || settles(row)) kept[count++] = row
  }
  return firstRows(kept, count)
}
