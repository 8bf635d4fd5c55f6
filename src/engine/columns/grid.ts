// A column of points, coarsely: each coordinate as a code of two bytes. A box is then two ranges of codes, and
// most geo tests never need the points themselves, which take more than twice the memory.
import { scratchInts, withScratch } from '../../common/scratch.js'
import { Progression } from '../storage/blocks/dictionary.js'
import type { PackedColumn } from '../storage/blocks/pack.js'
import type { CodedColumn } from './coded-column.js'

/** A coordinate is cut into this many cells. */
const CELLS = 2 ** 16 - 2
const CELL_NUMBERS = new Progression(CELLS + 1, 1, 1, 1)

/** In metres: no point is further from the middle of its cell. */
export const CELL_RADIUS = 400

/** Both have the `starts` of the points. */
export type Grid = Readonly<Record<'lats' | 'lons', CodedColumn>>

/** The code of a coordinate. `limit` is 90 for latitudes and 180 for longitudes. */
export const gridCell = (degrees: number, limit: number): number =>
  Math.floor(((degrees + limit) / (2 * limit)) * CELLS) + 1

/** The coordinate in the middle of a cell. */
export const gridCentre = (cell: number, limit: number): number =>
  (cell - 0.5) * ((2 * limit) / CELLS) - limit

export function cellsOfPoints(points: CodedColumn): Record<keyof Grid, PackedColumn> {
  const toCells = (degrees: Float64Array, limit: number): PackedColumn => {
    // A row without a point has NaN, which is stored as 0.
    const codes = new Uint16Array(degrees.length)
    for (let at = 0; at < codes.length; at++) codes[at] = gridCell(degrees[at] as number, limit)
    return { codes, starts: points.starts, dictionary: CELL_NUMBERS }
  }
  return withScratch(() => {
    const all = scratchInts(points.codes.length)
    all.set(points.codes)
    const { lats, lons } = points.points(all)
    return { lats: toCells(lats, 90), lons: toCells(lons, 180) }
  })
}
