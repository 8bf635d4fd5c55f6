// Geo filters. A coarse grid finds the points in a box, cheap arithmetic decides nearly all of those, and the
// exact test sees only the points on the edge.

import { circleBox } from '../../../common/geo/distance.js'
import { coarseRanges } from '../../../common/geo/encoding.js'
import type { Box } from '../../../common/geo/geohash.js'
import type { Point } from '../../../common/geo/point.js'
import { scratchInts } from '../../../common/scratch.js'
import type { Value } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { GeoArea } from '../../../dsl/resolved/clause.js'
import type { Column } from '../../storage/layout.js'
import { type Grid, gridCell } from '../grid.js'
import { firstRows } from '../rows.js'
import { CodeMatcher, keepByCode } from './code-matcher.js'
import { HALF_WAY_ROUND, keepByDistance } from './distances.js'
import { allOf } from './logic.js'
import { COST, type Matcher, rowTest } from './matcher.js'

/** The squares around a taller box hold about as many points as its band does. */
const MAX_TILED_DEGREES = 15

type Accepts = (value: Value) => boolean

export function areaMatcher(column: Column, { box, shape }: GeoArea, accepts: Accepts): Matcher {
  const exact = rowTest(COST.arithmetic, (block, rows) => {
    const grid = block.grid(column)
    const settles = (place: number): boolean => {
      const points = block.values(column)
      return accepts(points.value(points.codes[place] as number))
    }
    if (shape.kind === 'circle')
      return keepByDistance(grid, rows, shape.center, shape.metres, 'within', settles)
    if (shape.kind === 'box' && !grid.lats.starts) return keepInBox(grid, rows, box, settles)
    const points = block.values(column)
    return keepByCode(points, rows, (code) => code > 0 && accepts(points.value(code)))
  })
  return allOf([...cellMatchers(column, box), exact])
}

/** Every row with a point within, or beyond, a distance of the centre; and perhaps some just across it. */
export function distanceMatcher(
  column: Column,
  center: Point,
  metres: number,
  side: 'within' | 'beyond',
): Matcher {
  // The points beyond a distance lie in a circle around the other side of the Earth.
  const opposite = { lat: -center.lat, lon: center.lon > 0 ? center.lon - 180 : center.lon + 180 }
  const box =
    side === 'within' ? circleBox(center, metres) : circleBox(opposite, Math.max(0, HALF_WAY_ROUND - metres))
  const near = rowTest(COST.arithmetic, (block, rows) =>
    keepByDistance(block.grid(column), rows, center, metres, side, () => true),
  )
  return allOf([...cellMatchers(column, box), near])
}

/** The first and the last cell of each side of a box. */
function cellsOf({
  minLat,
  maxLat,
  minLon,
  maxLon,
}: Box): Record<'south' | 'north' | 'west' | 'east', number> {
  return {
    south: gridCell(minLat, 90),
    north: gridCell(maxLat, 90),
    west: gridCell(minLon, 180),
    east: gridCell(maxLon, 180),
  }
}

function cellMatchers(column: Column, box: Box): Matcher[] {
  const { south, north, west, east } = cellsOf(box)
  const end = gridCell(180, 180) + 1
  const across = east + 1 < west ? [1, east + 1, west, end] : [1, end]
  const lats = south <= north ? [south, north + 1] : []
  const lons = box.minLon > box.maxLon ? across : [west, east + 1]
  return [
    ...tileMatchers(column, box),
    new CodeMatcher(
      (block) => block.grid(column).lats,
      () => lats,
    ),
    new CodeMatcher(
      (block) => block.grid(column).lons,
      () => lons,
    ),
  ]
}

/**
 * A small box holds far fewer points than its band of latitudes does. Codes follow a Z-order curve, so the squares
 * around the box are a few ranges of them. This only lists rows; the cells are the cheaper test.
 */
function tileMatchers(column: Column, box: Box): Matcher[] {
  if (box.maxLat - box.minLat > MAX_TILED_DEGREES) return []
  let bounds: number[] | undefined
  const tiles = new CodeMatcher(
    (block) => block.values(column),
    (points) => {
      bounds ??= coarseRanges(box)
      const ranges: number[] = []
      for (let at = 0; at < bounds.length; at += 2) {
        const start = points.firstPointFrom(bounds[at] as number)
        const end = points.firstPointFrom(bounds[at + 1] as number)
        if (start < end) ranges.push(start, end)
      }
      return ranges
    },
  )
  return [
    {
      cost: tiles.cost,
      estimate: (block) => tiles.estimate(block),
      select: (block) => tiles.select(block),
      filter: (_, rows) => rows,
    },
  ]
}

/** For rows whose cells touch the box, so that only those in its outermost cells are in doubt. */
function keepInBox({ lats, lons }: Grid, rows: Rows, box: Box, settles: (row: number) => boolean): Rows {
  const { south, north, west, east } = cellsOf(box)
  const [latCells, lonCells] = [lats.codes, lons.codes]
  const kept = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    const lat = latCells[row] as number
    const lon = lonCells[row] as number
    const isInside = lat !== south && lat !== north && lon !== west && lon !== east
    if (isInside || settles(row)) kept[count++] = row
  }
  return firstRows(kept, count)
}
