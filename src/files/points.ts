// Points that are made of a latitude and a longitude in two fields.
import { isNumber, isObject, type Json, type JsonObject, member } from '../common/json.js'
import type { PointFields } from './options.js'
import { rowError } from './problems.js'

/** The value at a dotted path, whether the document spells that as one key or as several. */
export function valueAt(source: JsonObject, path: string): Json | undefined {
  const step = (value: Json | undefined, name: string): Json | undefined =>
    isObject(value) ? member(value, name) : undefined
  return member(source, path) ?? path.split('.').reduce(step, source)
}

/** A copy of the document with the point in it. The field that takes the point refuses half a one. */
export function withPoint(source: JsonObject, point: PointFields): JsonObject {
  const lat = coordinate(source, point.lat)
  const lon = coordinate(source, point.lon)
  if (valueAt(source, point.field) !== undefined)
    throw rowError('is in the row, and --point would replace it', point.field)
  return lat === undefined && lon === undefined ? source : { ...source, [point.field]: { lat, lon } }
}

/** The point of a document, if it has a whole one that is on the globe. Longitudes may run from 0 to 360. */
export function validPoint(source: JsonObject, point: PointFields): JsonObject | undefined {
  const degrees = (path: string): number => {
    const value = coordinate(source, path)
    return isNumber(value) || typeof value === 'string' ? Number(String(value)) : Number.NaN
  }
  const lat = degrees(point.lat)
  const lon = degrees(point.lon)
  return Math.abs(lat) <= 90 && lon >= -180 && lon <= 360
    ? { lat, lon: lon > 180 ? lon - 360 : lon }
    : undefined
}

/** The text of a gap, such as `n/a`, is no coordinate. */
function coordinate(source: JsonObject, path: string): Json | undefined {
  const value = valueAt(source, path) ?? undefined
  return typeof value === 'string' && !/\d/.test(value) ? undefined : value
}

const LATITUDE = /(?<![a-z])lat(?:itude)?(?![a-z])/
const LONGITUDE = /(?<![a-z])(?:lon|lng|long|longitude)(?![a-z])/

const lowerWords = (name: string): string => name.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase()

export const isCoordinateName = (name: string): boolean =>
  LATITUDE.test(lowerWords(name)) || LONGITUDE.test(lowerWords(name))

/**
 * The pairs of fields whose names differ only in saying latitude or longitude, such as `start_lat` and `start_lng`.
 * A pair that says nothing else, such as `lat` and `lon`, is the only one returned.
 */
export function coordinatePairs(names: readonly string[]): Omit<PointFields, 'field'>[] {
  const rest = (name: string, word: RegExp): string | undefined =>
    word.test(lowerWords(name)) ? lowerWords(name).replace(word, '') : undefined
  const pairs = names.flatMap((lat) => {
    const own = rest(lat, LATITUDE)
    return own === undefined
      ? []
      : names.filter((lon) => rest(lon, LONGITUDE) === own).map((lon) => ({ lat, lon }))
  })
  const bare = pairs.filter(({ lat }) => rest(lat, LATITUDE) === '')
  return bare.length > 0 ? bare : pairs
}
