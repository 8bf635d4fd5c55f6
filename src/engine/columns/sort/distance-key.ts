// What a key that is a distance can do without reducing each row's values.
import { arcDistance } from '../../../common/geo/distance.js'
import type { Point } from '../../../common/geo/point.js'
import { scratchDoubles } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { KeyValue, Shortcut, SortKey } from '../../../dsl/resolved/sort-key.js'
import { missingKey } from '../../sql/key-sql.js'
import type { Column } from '../../storage/layout.js'
import type { CodedColumn } from '../coded-column.js'
import { distanceMatcher, missingPoints } from '../match/geo-matchers.js'
import { allOf, anyOf } from '../match/logic.js'
import { COST, EVERY_ROW, type Matcher } from '../match/matcher.js'
import { isInWindow, type KeyWindow } from './block-key.js'

type Distance = Extract<Shortcut, { kind: 'distance' }>

/** In metres: more than the rounding of any distance, so that no bound cuts off a point. */
const SLACK = 1
/** Measuring this many rows costs less than making a window does, so they pass it untested. */
const FEW_ROWS = 12

/** With one origin and one point in each row, every mode gives the same distance. */
export function distancesOf(
  column: CodedColumn,
  rows: Rows,
  { origins, metres }: Distance,
  missing: number,
): Float64Array {
  const { lat, lon } = origins[0] as Point
  const { lats, lons } = column.points(column.codeOfEach(rows))
  const distances = scratchDoubles(rows.length)
  for (let at = 0; at < distances.length; at++) {
    const own = lats[at] as number
    distances[at] = Number.isNaN(own) ? missing : arcDistance(lat, lon, own, lons[at] as number) / metres
  }
  return distances
}

export function distanceWindow(key: SortKey, column: Column, distance: Distance, window: KeyWindow): Matcher {
  let matcher: Matcher | undefined
  const made = (): Matcher => {
    matcher ??= pointsIn(key, column, distance, window)
    return matcher
  }
  return {
    cost: COST.arithmetic,
    estimate: (block) => made().estimate(block),
    select: (block) => made().select(block),
    filter: (block, rows) => (rows.length <= FEW_ROWS ? rows : made().filter(block, rows)),
  }
}

/** Whatever the mode, a row whose key is at most some distance has a point within it; and likewise beyond. */
function pointsIn(key: SortKey, column: Column, { origins, metres }: Distance, window: KeyWindow): Matcher {
  const { first, last } = window
  const around = (bound: KeyValue | undefined, side: 'within' | 'beyond'): Matcher => {
    if (typeof bound !== 'number' || Number.isNaN(bound)) return EVERY_ROW
    const distance = Math.max(0, bound * metres + (side === 'within' ? SLACK : -SLACK))
    return anyOf(origins.map((origin) => distanceMatcher(column, origin, distance, side)))
  }
  const [nearest, farthest] = key.order === 'asc' ? [first, last] : [last, first]
  const points = allOf([around(farthest, 'within'), around(nearest, 'beyond')])
  return isInWindow(key, missingKey(key), window) ? anyOf([points, missingPoints(column)]) : points
}
