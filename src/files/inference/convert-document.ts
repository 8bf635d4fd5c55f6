import { isNumber, isObject, type Json, type JsonObject, member, setMember } from '../../common/json.js'
import type { Converters } from './converters.js'

/** Converts the values of a JSON document in place, and says whether any changed. */
export function convertDocument(document: JsonObject, { byField, centres }: Converters): boolean {
  let isChanged = false
  const converted = (value: Json, path: string): Json => {
    if (value === null) return null
    if (Array.isArray(value)) return value.map((item) => converted(item, path))
    const convert = byField.get(path)
    const result = convert ? (convert(value) ?? null) : value
    if (result !== value) isChanged = true
    else if (isObject(value)) convertMembers(value, `${path}.`)
    return result
  }
  const convertMembers = (object: JsonObject, prefix: string): void => {
    for (const key of Object.keys(object)) {
      const value = object[key]
      if (value !== undefined) setMember(object, key, converted(value, prefix + key))
    }
  }
  convertMembers(document, '')

  for (const [shapeField, centreField] of centres) {
    const centre = centreOf(member(document, shapeField))
    if (!centre) continue
    setMember(document, centreField, centre)
    isChanged = true
  }
  return isChanged
}

/** The middle of the box around a GeoJSON geometry. The box goes across the 180th meridian if it is narrower so. */
function centreOf(geometry: Json | undefined): JsonObject | undefined {
  const lats = new Span()
  const lons = new Span()
  const lonsFromZero = new Span()
  const add = (value: Json | undefined): void => {
    if (isObject(value)) add(value.coordinates ?? value.geometries)
    if (!Array.isArray(value)) return
    const [lon, lat] = value
    if (!isNumber(lon) || !isNumber(lat)) {
      for (const item of value) add(item)
      return
    }
    lats.add(Number(String(lat)))
    lons.add(Number(String(lon)))
    lonsFromZero.add((Number(String(lon)) + 360) % 360)
  }
  add(geometry)
  // A shape in a projection's metres, or one without any position, has no centre in degrees.
  if (!(lats.isWithin(90.001) && lons.isWithin(360))) return undefined
  const lon = lonsFromZero.width < lons.width - 1 ? lonsFromZero.middle : lons.middle
  const rounded = (degrees: number): number => Number(degrees.toFixed(7))
  return { lat: rounded(Math.max(-90, Math.min(90, lats.middle))), lon: rounded(((lon + 540) % 360) - 180) }
}

class Span {
  private min = Number.POSITIVE_INFINITY
  private max = Number.NEGATIVE_INFINITY

  add(value: number): void {
    this.min = Math.min(this.min, value)
    this.max = Math.max(this.max, value)
  }

  get width(): number {
    return this.max - this.min
  }

  get middle(): number {
    return (this.min + this.max) / 2
  }

  isWithin(limit: number): boolean {
    return Math.abs(this.min) <= limit && Math.abs(this.max) <= limit
  }
}
