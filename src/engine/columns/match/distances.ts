// Tests many rows' distances from a point, with arithmetic that is cheaper than the exact formula.
import { EARTH_RADIUS, RADIANS } from '../../../common/geo/distance.js'
import type { Point } from '../../../common/geo/point.js'
import { scratchInts } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { CELL_RADIUS, cellLatitude, cellLongitude, type Grid } from '../grid.js'
import { firstRows } from '../rows.js'

export const HALF_WAY_ROUND = Math.PI * EARTH_RADIUS

/** More than `haversine` and `arcDistance` can differ by, as a share and in itself. */
const RELATIVE_ERROR = 1e-7
const ABSOLUTE_ERROR = 1e-14

/**
 * The rows with a point within, or beyond, a distance of the centre. It measures to the middle of each point's cell,
 * and asks `settles` about the rows with one near the edge.
 */
export function keepByDistance(
  { cells, starts }: Grid,
  rows: Rows,
  { lat, lon }: Point,
  metres: number,
  side: 'within' | 'beyond',
  settles: (row: number) => boolean,
): Rows {
  const near =
    metres > CELL_RADIUS ? haversineOf(metres - CELL_RADIUS) * (1 - RELATIVE_ERROR) - ABSOLUTE_ERROR : -1
  const far = haversineOf(metres + CELL_RADIUS) * (1 + RELATIVE_ERROR) + ABSOLUTE_ERROR
  const isWithin = side === 'within'
  const cosine = Math.cos(lat * RADIANS)
  const kept = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    const end = starts ? (starts[row + 1] as number) : cells[row] === 0 ? row : row + 1
    for (let place = starts ? (starts[row] as number) : row; place < end; place++) {
      const cell = cells[place] as number
      const apart = haversine(lat, lon, cosine, cellLatitude(cell), cellLongitude(cell))
      if (apart < near ? isWithin : apart > far ? !isWithin : settles(row)) {
        kept[count++] = row
        break
      }
    }
  }
  return firstRows(kept, count)
}

const haversineOf = (metres: number): number =>
  Math.sin(Math.min(metres, HALF_WAY_ROUND) / (2 * EARTH_RADIUS)) ** 2

/** The squared sine of half the angle between two points. `cosine` is that of the first one's latitude. */
function haversine(lat1: number, lon1: number, cosine: number, lat2: number, lon2: number): number {
  const apart = Math.abs(lon2 - lon1)
  const down = sine(((lat2 - lat1) * RADIANS) / 2)
  const along = sine(((180 - Math.abs(180 - apart)) * RADIANS) / 2)
  return down * down + cosine * sine((90 - Math.abs(lat2)) * RADIANS) * along * along
}

/** Taylor's series, which up to a right angle is right to nine digits, and several times faster than `Math.sin`. */
function sine(x: number): number {
  const y = x * x
  const tail = 1 / 362_880 + y * (-1 / 39_916_800 + y * (1 / 6_227_020_800))
  return x * (1 + y * (-1 / 6 + y * (1 / 120 + y * (-1 / 5040 + y * tail))))
}
