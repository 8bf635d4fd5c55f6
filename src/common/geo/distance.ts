import { illegalArgument } from '../errors.js'
import type { Json } from '../json.js'
import { parseDouble, readString } from '../read.js'
import type { Box } from './geohash.js'
import type { Point } from './point.js'

/** The mean radius, in metres. */
export const EARTH_RADIUS = 6371008.7714

export const RADIANS = Math.PI / 180

/** `arcDistance` tells places apart only to about a tenth of this, in metres. */
const RESOLUTION = 1

const bits = new DataView(new ArrayBuffer(8))

/**
 * The haversine distance in metres. The formula is arranged as Lucene's is, because its rounding shows in
 * Elasticsearch's answers: a point is 0 m from its own cell, and mirrored points tie.
 */
export function arcDistance(lat1: number, lon1: number, lat2: number, lon2: number): number {
  const from = lat1 * RADIANS
  const to = lat2 * RADIANS
  const across = 1 - Math.cos((lon1 - lon2) * RADIANS)
  bits.setFloat64(0, 1 - Math.cos(from - to) + Math.cos(from) * Math.cos(to) * across)
  bits.setUint8(7, bits.getUint8(7) & ~0b111)
  const haversine = Math.max(0, bits.getFloat64(0) / 2)
  return EARTH_RADIUS * 2 * Math.asin(Math.min(1, Math.sqrt(haversine)))
}

/** The distance in metres on a flat map, which does not wrap at the date line. */
export function planeDistance(lat1: number, lon1: number, lat2: number, lon2: number): number {
  const x = (lon2 - lon1) * RADIANS * Math.cos(((lat2 + lat1) / 2) * RADIANS)
  const y = (lat2 - lat1) * RADIANS
  return Math.sqrt(x * x + y * y) * EARTH_RADIUS
}

/** A box that holds every point whose `arcDistance` from the centre is at most `metres`. */
export function circleBox(center: Point, metres: number): Box {
  const angle = (metres + RESOLUTION) / EARTH_RADIUS
  const minLat = center.lat - angle / RADIANS
  const maxLat = center.lat + angle / RADIANS
  if (minLat <= -90 || maxLat >= 90)
    return { minLat: Math.max(minLat, -90), maxLat: Math.min(maxLat, 90), minLon: -180, maxLon: 180 }
  const reach = Math.asin(Math.min(1, Math.sin(angle) / Math.cos(center.lat * RADIANS))) / RADIANS
  const west = center.lon - reach
  const east = center.lon + reach
  return { minLat, maxLat, minLon: west < -180 ? west + 360 : west, maxLon: east > 180 ? east - 360 : east }
}

const UNITS: readonly (readonly [metres: number, ...names: string[]])[] = [
  [0.0254, 'in', 'inch'],
  [0.9144, 'yd', 'yards'],
  [0.3048, 'ft', 'feet'],
  [1000, 'km', 'kilometers'],
  [1852, 'NM', 'nmi', 'nauticalmiles'],
  [0.001, 'mm', 'millimeters'],
  [0.01, 'cm', 'centimeters'],
  [1609.344, 'mi', 'miles'],
  // Last, because `parseDistance` takes the first name that ends the text.
  [1, 'm', 'meters'],
]

/** The metres in one unit, such as `km`. */
export function parseUnit(text: string): number {
  const unit = UNITS.find((entry) => entry.includes(text))
  if (!unit) throw illegalArgument(`No distance unit match [${text}]`)
  return unit[0]
}

/** The metres in a distance such as `"2.5km"`. A bare number counts in units of `unit` metres. */
export function parseDistance(json: Json, unit = 1): number {
  if (typeof json === 'number') return json * unit
  const text = readString(json, 'distance')
  for (const [metres, ...names] of UNITS) {
    const name = names.find((candidate) => text.endsWith(candidate))
    if (name) return parseDouble(text.slice(0, -name.length)) * metres
  }
  return parseDouble(text) * unit
}
