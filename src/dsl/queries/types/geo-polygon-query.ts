import { illegalArgument, parsingError, queryShardError, unsupported } from '../../../common/errors.js'
import { isLatitude, isLongitude, normalizePoint, type Point, parsePoint } from '../../../common/geo/point.js'
import { doubleText } from '../../../common/java-numbers.js'
import { isObject, type Json, type JsonObject } from '../../../common/json.js'
import { LIMITS } from '../../../common/limits.js'
import { refuseUnknown } from '../../../common/read.js'
import type { ParsedQuery, QueryContext } from '../query.js'
import { defineGeoQuery, geoMember, isStrict } from './geo-query.js'

const KIND = 'geo_polygon'

export function parseGeoPolygon(body: JsonObject): ParsedQuery {
  const [name, shape] = geoMember(KIND, body, [])
  const given = readCorners(shape)
  const strict = isStrict(body)
  return defineGeoQuery(KIND, name, body, (context) => {
    const corners = given.map((corner) => checked(corner, strict, context))
    const [lats, lons] = [corners.map(({ lat }) => lat), corners.map(({ lon }) => lon)]
    const box = {
      minLat: Math.min(...lats),
      maxLat: Math.max(...lats),
      minLon: Math.min(...lons),
      maxLon: Math.max(...lons),
    }
    return { box, shape: { kind: 'other' }, contains: (point) => isInside(point, corners) }
  })
}

/** Without the closing repeat of the first. */
function readCorners(shape: Json): Point[] {
  if (!isObject(shape)) throw parsingError(`[${KIND}] query does not support [${shape}]`)
  refuseUnknown(shape, ['points'], (key) => parsingError(`[${KIND}] query does not support [${key}]`))
  if (!Array.isArray(shape.points) || shape.points.length === 0)
    throw illegalArgument('polygon must not be null or empty')
  if (shape.points.length > LIMITS.polygonPoints)
    throw unsupported(`a polygon of more than [${LIMITS.polygonPoints}] points`)
  const points = shape.points.map((point) => parsePoint(point))
  const [first, last] = [points[0], points.at(-1)]
  const corners = first?.lat === last?.lat && first?.lon === last?.lon ? points.slice(0, -1) : points
  if (corners.length < 3) throw illegalArgument('too few points defined for geo_polygon query')
  return corners
}

function checked(point: Point, strict: boolean, { index }: QueryContext): Point {
  const { lat, lon } = point
  if (isLatitude(lat) && isLongitude(lon)) return point
  if (!strict && Number.isFinite(lat + lon)) return normalizePoint(point)
  const problem = isLatitude(lat)
    ? `longitude value [${doubleText(lon)}]`
    : `latitude value [${doubleText(lat)}]`
  throw queryShardError(index, `illegal ${problem} for [${KIND}]`)
}

/** Counts the edges east of the point. As in Lucene, edges are straight on the map, and belong to the polygon. */
function isInside({ lat, lon }: Point, corners: readonly Point[]): boolean {
  let inside = false
  let from = corners.at(-1) as Point
  for (const to of corners) {
    const side = (to.lon - from.lon) * (lat - from.lat) - (lon - from.lon) * (to.lat - from.lat)
    if (side === 0 && (lat - from.lat) * (lat - to.lat) <= 0 && (lon - from.lon) * (lon - to.lon) <= 0)
      return true
    if (from.lat > lat !== to.lat > lat && side > 0 === to.lat > from.lat) inside = !inside
    from = to
  }
  return inside
}
