// Geo filters. A coarse grid finds the points in a box, cheap arithmetic decides nearly all of those, and the
// exact test sees only the points on the edge.

import { circleBox } from '../../../common/geo/distance.js'
import type { Point } from '../../../common/geo/point.js'
import type { Value } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { GeoArea } from '../../../dsl/resolved/clause.js'
import type { Column } from '../../storage/layout.js'
import type { CodedColumn } from '../coded-column.js'
import { cellsOf } from '../grid.js'
import type { IndexBlock } from '../index-block.js'
import { keepRows, NO_ROWS } from '../rows.js'
import { BoxMatcher, keepInside } from './box-matcher.js'
import { hasCode, keepByCode } from './code-matcher.js'
import { HALF_WAY_ROUND, keepByDistance } from './distances.js'
import { allOf } from './logic.js'
import { COST, type Matcher, rowTest } from './matcher.js'

export function areaMatcher(
  column: Column,
  { box, shape }: GeoArea,
  accepts: (value: Value) => boolean,
): Matcher {
  const cells = cellsOf(box)
  const acceptsIn = (points: CodedColumn) => (code: number) => code > 0 && accepts(points.value(code))
  const exact = rowTest(COST.arithmetic, (block, rows) => {
    const grid = block.grid(column)
    const settles = (row: number): boolean => {
      const points = block.values(column)
      return hasCode(points, row, acceptsIn(points))
    }
    if (shape.kind === 'circle')
      return keepByDistance(grid, rows, shape.center, shape.metres, 'within', settles)
    if (shape.kind === 'box' && !grid.starts) return keepInside(grid, rows, cells, settles)
    const points = block.values(column)
    return keepByCode(points, rows, acceptsIn(points))
  })
  return allOf([new BoxMatcher(column, box), exact])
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
  return allOf([new BoxMatcher(column, box), near])
}

/** The rows that have no point. */
export function missingPoints(column: Column): Matcher {
  const filter = (block: IndexBlock, rows: Rows): Rows => {
    const { cells, starts, hasGaps } = block.grid(column)
    if (!hasGaps) return NO_ROWS
    return keepRows(rows, (at) => {
      const row = rows[at] as number
      return starts ? starts[row] === starts[row + 1] : cells[row] === 0
    })
  }
  return {
    cost: COST.codes,
    estimate: (block) => (block.grid(column).hasGaps ? block.size : 0),
    select: (block) => filter(block, block.allRows()),
    filter,
  }
}
