// A column of points, coarsely: each as a cell of 16 bits of latitude and 16 of longitude. Most geo tests then never
// need the points themselves, which take more memory and are slower to decode.
import { coarseCell, coarseCellOf, upperBits } from '../../common/geo/encoding.js'
import type { Box } from '../../common/geo/geohash.js'
import type { Int } from '../../common/values.js'
import type { Codes } from '../../dsl/resolved/blocks.js'
import { LongList } from '../storage/blocks/dictionary.js'
import type { PackedColumn } from '../storage/blocks/pack.js'
import { ownersOf, sortedPlaces } from './code-order.js'
import { advance } from './rows.js'

/** In metres: no point is further from the middle of its cell. */
export const CELL_RADIUS = 500

const CELLS = 2 ** 16
/** One point in this many has a mark. */
const MARK_STEP = 4

/** A cell's place from the south. It is 0 for a row without a point, so the two southernmost are one. */
export const latCell = (cell: number): number => cell >>> 16
/** A cell's place from the west. */
export const lonCell = (cell: number): number => cell & (CELLS - 1)

/** The middle of a cell. */
export const cellLatitude = (cell: number): number => (latCell(cell) + 0.5) * (180 / CELLS) - 90
export const cellLongitude = (cell: number): number => (lonCell(cell) + 0.5) * (360 / CELLS) - 180

const leavingZero = (cell: number): number => (latCell(cell) === 0 ? cell + CELLS : cell)

/** The first and the last cell of each side of a box. Across the date line, `east` counts on past the last. */
export type BoxCells = Readonly<Record<'south' | 'north' | 'west' | 'east', number>>

export function cellsOf({ minLat, maxLat, minLon, maxLon }: Box): BoxCells {
  const first = leavingZero(coarseCell({ lat: minLat, lon: minLon }))
  const last = leavingZero(coarseCell({ lat: maxLat, lon: maxLon }))
  const east = lonCell(last) + (minLon > maxLon ? CELLS : 0)
  return { south: latCell(first), north: latCell(last), west: lonCell(first), east }
}

export class Grid {
  /** The cell of each point, laid out as the column's codes are. */
  readonly cells: Int32Array
  readonly starts: Codes | undefined
  /** The row of each point, along the Z-order curve. */
  readonly rows: Codes
  /** Whether some row has no point. */
  readonly hasGaps: boolean
  /** The upper 32 bits of the first of those points, and of every `MARK_STEP`th after it. */
  private readonly marks: Int32Array

  constructor(points: PackedColumn) {
    const { codes, starts } = points
    const all = sortedPlaces(codes, points.dictionary.size)
    const first = all.findIndex((place) => codes[place] !== 0)
    const places = all.subarray(first < 0 ? all.length : first)
    const upperOf = upperBitsIn(points)
    // A view would keep the whole blob of the points alive.
    this.starts = starts?.slice()
    this.hasGaps = starts
      ? starts.some((start, row) => start === starts[row + 1])
      : places.length < codes.length
    this.rows = ownersOf(places, points)
    this.cells = new Int32Array(codes.length)
    this.marks = new Int32Array(Math.ceil(places.length / MARK_STEP))
    for (let at = 0; at < places.length; at++) {
      const place = places[at] as number
      const upper = upperOf(codes[place] as number)
      this.cells[place] = leavingZero(coarseCellOf(upper))
      if (at % MARK_STEP === 0) this.marks[at / MARK_STEP] = upper
    }
  }

  get bytes(): number {
    return (
      this.cells.byteLength + (this.starts?.byteLength ?? 0) + this.rows.byteLength + this.marks.byteLength
    )
  }

  /** Turns what `coarseRanges` gives into disjoint slices of `rows`, which hold those points and a few more. */
  slicesOf(ranges: readonly number[]): number[] {
    const { marks, rows } = this
    const slices: number[] = []
    for (let at = 0, mark = 0, covered = 0; at < ranges.length; at += 2) {
      mark = advance(marks, mark, ranges[at] as number)
      const start = Math.max(covered, (mark - 1) * MARK_STEP + 1)
      mark = advance(marks, mark, ranges[at + 1] as number)
      covered = Math.min(mark * MARK_STEP, rows.length)
      if (start < covered) slices.push(start, covered)
    }
    return slices
  }
}

function upperBitsIn({ dictionary }: PackedColumn): (code: number) => number {
  if (!(dictionary instanceof LongList)) return (code) => upperBits(dictionary.value(code) as Int)
  const { halves } = dictionary
  return (code) => halves[2 * code - 1] as number
}
