import { parseError, SortliteError } from '../errors.js'
import { doubleText } from '../java-numbers.js'
import { isNumber, isObject, type Json, type JsonObject } from '../json.js'
import { readNumber } from '../read.js'
import { geohashBox } from './geohash.js'

/** In degrees. */
export interface Point {
  readonly lat: number
  readonly lon: number
}

interface PointOptions {
  /** Drop a third coordinate instead of refusing it. Default: false. */
  readonly ignoreZValue?: boolean
  /** Which corner of its cell a geohash stands for. Default: `bottom_left`. */
  readonly corner?: 'top_left' | 'top_right' | 'bottom_left' | 'bottom_right'
}

const MEMBERS = ['lon', 'lat', 'z', 'type', 'coordinates', 'geohash']
const WKT_POINT = /^\s*point\s*\(\s*([^\s()]+)\s+([^\s()]+)(?:\s+([^\s()]+))?\s*\)\s*$/i

/** Reads `{lat, lon}`, `[lon, lat]`, `"lat,lon"`, `"POINT (lon lat)"`, GeoJSON or a geohash. Checks no range. */
export function parsePoint(json: Json, options: PointOptions = {}): Point {
  if (typeof json === 'string') return fromText(json, options)
  if (isObject(json)) return fromObject(json, options)
  if (!Array.isArray(json)) throw parseError('geo_point expected')
  if (!json.every(isNumber)) throw parseError('numeric value expected')
  return fromCoordinates(json, options)
}

/** Reads one point, or an array of points in any mix of spellings. */
export function parsePoints(json: Json): Point[] {
  if (!Array.isArray(json) || isNumber(json[0])) return [parsePoint(json)]
  return json.map((item) => parsePoint(item))
}

export const isLatitude = (degrees: number): boolean => Math.abs(degrees) <= 90
export const isLongitude = (degrees: number): boolean => Math.abs(degrees) <= 180

/** The same place within the usual ranges: over the pole, 95,10 is 85,-170. */
export function normalizePoint(point: Point): Point {
  if (isLatitude(point.lat) && isLongitude(point.lon)) return point
  const lat = isLatitude(point.lat) ? point.lat : wrap(point.lat)
  if (isLatitude(lat)) return { lat, lon: wrap(point.lon) }
  return { lat: Math.sign(lat) * 180 - lat, lon: wrap(point.lon + 180) }
}

/** Into (-180, 180]. */
function wrap(degrees: number): number {
  const rest = degrees % 360
  const positive = rest <= 0 ? rest + 360 : rest
  return positive > 180 ? positive - 360 : positive
}

function fromObject(object: JsonObject, options: PointOptions): Point {
  for (const key in object) {
    if (!MEMBERS.includes(key))
      throw parseError(`field [${key}] not supported - must be one of: ${MEMBERS.join(', ')}`)
  }
  const { lat, lon, z, type, coordinates, geohash } = object
  checkZ(z, options)
  const isPair = lat !== undefined && lon !== undefined
  const isGeoJson = type !== undefined && coordinates !== undefined
  if (Number(geohash !== undefined) + Number(isPair) + Number(isGeoJson) > 1) {
    const found = [geohash !== undefined && 'geohash', isPair && 'lon/lat', isGeoJson && 'GeoJSON']
    throw parseError(
      `fields matching more than one point format found: [${found.filter(Boolean).join(', ')}]`,
    )
  }
  if (isPair) return { lat: coordinate(lat, 'latitude'), lon: coordinate(lon, 'longitude') }
  if (isGeoJson) return fromGeoJson(type, coordinates, options)

  const absent = absentMember(object)
  if (absent && geohash === undefined) throw parseError(`Required [${absent}]`)
  if (absent || geohash === undefined)
    throw parseError('field must be either lat/lon, geohash string or type/coordinates')
  if (typeof geohash !== 'string') throw parseError('[geohash] must be a string')
  return fromGeohash(geohash, options)
}

/** The other half of a pair of members, where only one is given. */
function absentMember({ lat, lon, type, coordinates }: JsonObject): string | undefined {
  if (lon !== undefined) return 'lat'
  if (lat !== undefined) return 'lon'
  if (coordinates !== undefined) return 'type'
  return type === undefined ? undefined : 'coordinates'
}

function fromGeoJson(type: Json, coordinates: Json, options: PointOptions): Point {
  if (typeof type !== 'string') throw parseError('[type] must be a string')
  if (!Array.isArray(coordinates)) throw parseError('[coordinates] must be an array')
  if (type.toLowerCase() !== 'point') throw parseError("[type] for geo_point can only be 'Point'")
  return fromCoordinates(coordinates, options)
}

function fromCoordinates(coordinates: readonly Json[], options: PointOptions): Point {
  const [lon, lat, z] = coordinates
  if (lon === undefined || lat === undefined)
    throw parseError('[coordinates] must contain at least two values')
  if (coordinates.length > 3) throw parseError('[geo_point] field type does not accept > 3 dimensions')
  checkZ(z, options)
  return { lat: coordinate(lat, 'coordinates'), lon: coordinate(lon, 'coordinates') }
}

function fromText(text: string, options: PointOptions): Point {
  if (/point/i.test(text)) return fromWellKnownText(text, options)
  if (!text.includes(',')) return fromGeohash(text, options)
  const parts = text.split(',')
  if (parts.length > 3)
    throw parseError(`failed to parse [${text}], expected 2 or 3 coordinates but found: [${parts.length}]`)
  const [lat = '', lon = '', z] = parts
  checkZ(z, options)
  return {
    lat: coordinate(lat, 'latitude', 'latitude must be a number'),
    lon: coordinate(lon, 'longitude', 'longitude must be a number'),
  }
}

function fromWellKnownText(text: string, options: PointOptions): Point {
  if (/^\s*multipoint/i.test(text))
    throw parseError('[geo_point] supports only POINT among WKT primitives, but found MULTIPOINT')
  const invalid = 'Invalid WKT format'
  const [, lon, lat, z] = WKT_POINT.exec(text) ?? []
  if (lon === undefined || lat === undefined || (z !== undefined && !options.ignoreZValue))
    throw parseError(invalid)
  checkZ(z, options)
  return { lat: coordinate(lat, 'latitude', invalid), lon: coordinate(lon, 'longitude', invalid) }
}

function fromGeohash(hash: string, { corner = 'bottom_left' }: PointOptions): Point {
  const box = geohashBox(hash)
  return {
    lat: corner.startsWith('top') ? box.maxLat : box.minLat,
    lon: corner.endsWith('right') ? box.maxLon : box.minLon,
  }
}

function checkZ(z: Json | undefined, options: PointOptions): void {
  if (z === undefined) return
  const value = coordinate(z, 'z')
  if (options.ignoreZValue) return
  throw parseError(
    `Exception parsing coordinates: found Z value [${doubleText(value)}] but [ignore_z_value] parameter is [false]`,
  )
}

function coordinate(json: Json, name: string, unreadable?: string): number {
  if (typeof json === 'number') return json
  if (typeof json !== 'string' && !isNumber(json)) throw parseError(`${name} must be a number`)
  try {
    return readNumber(json, name)
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    throw unreadable ? parseError(unreadable) : parseError(`[${name}] must be a valid double value`, error)
  }
}
