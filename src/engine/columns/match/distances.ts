// Tests many rows' distances from a point, with arithmetic that is cheaper than the exact formula.
import { EARTH_RADIUS, RADIANS } from '../../../common/geo/distance.js'
import type { Point } from '../../../common/geo/point.js'
import { scratchInts } from '../../../common/scratch.js'
import type { Value } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { type CodedColumn, gridCentre } from '../coded-column.js'
import { firstRows } from '../rows.js'

export const HALF_WAY_ROUND = Math.PI * EARTH_RADIUS

/** More than `haversine` and `arcDistance` can differ by, as a share and in itself. */
const RELATIVE_ERROR = 1e-7
const ABSOLUTE_ERROR = 1e-14

/** In metres: no point is further from the middle of its cell. */
const CELL_RADIUS = 400

/** Measures to the middle of each row's cell, which spares decoding its point. */
export function keepByCellDistance(
  points: CodedColumn,
  rows: Rows,
  center: Point,
  metres: number,
  side: 'within' | 'beyond',
): Rows {
  const { lats, lons } = points.grid()
  const [latCells, lonCells] = [lats.codes, lons.codes]
  const sign = side === 'within' ? 1 : -1
  const edge = haversineOf(Math.max(0, metres + sign * CELL_RADIUS))
  const reach = sign * edge + edge * RELATIVE_ERROR + ABSOLUTE_ERROR
  const cosine = Math.cos(center.lat * RADIANS)
  const kept = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    const lat = gridCentre(latCells[row] as number, 90)
    const lon = gridCentre(lonCells[row] as number, 180)
    if (sign * haversine(center.lat, center.lon, cosine, lat, lon) <= reach) kept[count++] = row
  }
  return firstRows(kept, count)
}

export function keepByDistance(
  points: CodedColumn,
  rows: Rows,
  center: Point,
  metres: number,
  side: 'within' | 'beyond',
  acceptsEdge: (value: Value) => boolean,
): Rows {
  const { values: codes, starts } = points.codesOf(rows)
  const { lats, lons } = points.points(codes)
  const edge = haversineOf(metres)
  const margin = edge * RELATIVE_ERROR + ABSOLUTE_ERROR
  const sign = side === 'within' ? 1 : -1
  const { lat, lon } = center
  const cosine = Math.cos(lat * RADIANS)
  const kept = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    for (let place = starts[at] as number, end = starts[at + 1] as number; place < end; place++) {
      const inside = sign * (edge - haversine(lat, lon, cosine, lats[place] as number, lons[place] as number))
      if (inside > margin || (inside >= -margin && acceptsEdge(points.value(codes[place] as number)))) {
        kept[count++] = rows[at] as number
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
