// Points are indexed along a Z-order curve, so each square of a quadtree is one range of the index.

import { arcDistance, EARTH_RADIUS, RADIANS } from '../../../common/geo/distance.js'
import type { Point } from '../../../common/geo/point.js'
import { LONG_MIN } from '../../../common/values.js'

export interface GeoCell {
  readonly south: number
  readonly west: number
  /** In degrees of latitude; a cell is twice as wide. */
  readonly height: number
  readonly firstCode: bigint
  readonly codes: bigint
}

export const WORLD: GeoCell = { south: -90, west: -180, height: 180, firstCode: LONG_MIN, codes: 2n ** 64n }

export function quarters({ south, west, height, firstCode, codes }: GeoCell): GeoCell[] {
  const quarter = codes >> 2n
  return [0, 1, 2, 3].map((at) => ({
    south: south + ((at >> 1) * height) / 2,
    west: west + (at & 1) * height,
    height: height / 2,
    firstCode: firstCode + BigInt(at) * quarter,
    codes: quarter,
  }))
}

/** The distance in metres to the cell's nearest point. */
export function distanceToCell({ lat, lon }: Point, { south, west, height }: GeoCell): number {
  const north = south + height
  const eastward = (((lon - west) % 360) + 360) % 360
  const apart = Math.max(0, Math.min(eastward - 2 * height, 360 - eastward))
  // Off the cell's longitudes, the nearest point of its edge lies poleward of the origin's own latitude.
  const closest =
    Math.atan2(Math.sin(lat * RADIANS), Math.cos(lat * RADIANS) * Math.cos(apart * RADIANS)) / RADIANS
  if (closest >= south && closest <= north) return arcDistance(lat, 0, closest, apart)
  return Math.min(arcDistance(lat, 0, south, apart), arcDistance(lat, 0, north, apart))
}

/** The distance in metres to the cell's farthest point, which is the nearest to the other side of the Earth. */
export function reachOfCell({ lat, lon }: Point, cell: GeoCell): number {
  return Math.PI * EARTH_RADIUS - distanceToCell({ lat: -lat, lon: lon + 180 }, cell)
}
