import { illegalArgument } from '../../../common/errors.js'
import { parseDistance } from '../../../common/geo/distance.js'
import { geohashBox, geohashOf } from '../../../common/geo/geohash.js'
import type { Json } from '../../../common/json.js'
import { readInteger } from '../../../common/read.js'
import { type Grid, gridParser } from './geo-grid.js'

const MAX_LENGTH = 12

export const parseGeohashGrid = gridParser((option) => geohashGrid(option('precision', readLength) ?? 5))

/** A geohash's length, or a distance such as `10km` that its cells must not exceed. */
function readLength(value: Json, name: string): number {
  const isDistance = typeof value === 'string' && !/^[+-]?\d+$/.test(value)
  const length = isDistance ? lengthFor(parseDistance(value)) : readInteger(value, name)
  if (length >= 1 && length <= MAX_LENGTH) return length
  if (isDistance) throw illegalArgument(`precision too high [${value}]`)
  throw illegalArgument(
    `Invalid geohash aggregation precision of ${length}. Must be between 1 and ${MAX_LENGTH}.`,
  )
}

const EQUATOR = 2 * Math.PI * 6_378_137
const POLE_TO_POLE = Math.PI * 6_356_752.314245

/** Each two symbols halve the width of a cell five times: the first three times, and the second twice. */
function lengthFor(metres: number): number {
  if (metres === 0) return MAX_LENGTH
  const halvings = Math.ceil(Math.log2(Math.ceil((EQUATOR + POLE_TO_POLE) / metres)))
  return Math.max(1, 2 * Math.floor(halvings / 5) + Math.ceil((halvings % 5) / 3))
}

/** A stored point lies on the corner of a tiny cell, and this keeps rounding from moving it over an edge. */
const NUDGE = 2 ** -44

function geohashGrid(length: number): Grid {
  const columns = 2 ** Math.ceil((length * 5) / 2)
  const rows = 2 ** Math.floor((length * 5) / 2)
  const name = (column: number, row: number): string =>
    geohashOf({ lat: ((row + 0.5) / rows - 0.5) * 180, lon: ((column + 0.5) / columns - 0.5) * 360 }).slice(
      0,
      length,
    )
  return {
    column: (lon) => Math.min(columns - 1, Math.floor((lon / 360 + 0.5 + NUDGE) * columns)),
    row: (lat) => Math.min(rows - 1, Math.floor((lat / 180 + 0.5 + NUDGE) * rows)),
    box: (column, row) => geohashBox(name(column, row)),
    name,
    // The longest hashes fill all 64 bits, so those of the eastern half are negative.
    code: (column, row) => [Number(length < MAX_LENGTH || column < columns / 2), name(column, row)],
  }
}
