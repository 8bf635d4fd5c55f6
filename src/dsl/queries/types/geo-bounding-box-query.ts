import { illegalArgument, parseError } from '../../../common/errors.js'
import { parsePoint } from '../../../common/geo/point.js'
import { doubleText } from '../../../common/java-numbers.js'
import { entriesOf, type JsonObject } from '../../../common/json.js'
import { parseDouble, readNumber, readObject, readString } from '../../../common/read.js'
import type { ParsedQuery } from '../query.js'
import { defineGeoQuery, geoMember, isStrict, snap } from './geo-query.js'

type Edges = Record<'top' | 'bottom' | 'left' | 'right', number>

const EDGES = ['top', 'bottom', 'left', 'right'] as const
const CORNERS = ['top_left', 'top_right', 'bottom_left', 'bottom_right'] as const

export function parseGeoBoundingBox(body: JsonObject): ParsedQuery {
  const [name, shape] = geoMember('geo_bounding_box', body, [])
  const edges = readEdges(readObject(shape, name))
  const strict = isStrict(body)
  checkEdges(edges, strict)
  // A box all the way round would shrink to a line if its sides were wrapped.
  const isBelt = !strict && edges.right > edges.left && (edges.right - edges.left) % 360 === 0
  const { top, bottom, left, right } = isBelt ? { ...edges, left: -180, right: 180 } : edges

  return defineGeoQuery('geo_bounding_box', name, body, (context) => {
    const { lat: maxLat, lon: minLon } = snap({ lat: top, lon: left }, 'top left', strict, context)
    const { lat: minLat, lon: maxLon } = snap({ lat: bottom, lon: right }, 'bottom right', strict, context)
    const crossesDateLine = minLon > maxLon
    return {
      box: { minLat, maxLat, minLon, maxLon },
      shape: { kind: 'box' },
      contains: ({ lat, lon }) =>
        lat >= minLat &&
        lat <= maxLat &&
        (crossesDateLine ? lon >= minLon || lon <= maxLon : lon >= minLon && lon <= maxLon),
    }
  })
}

export function readEdges(shape: JsonObject): Edges {
  const edges: Edges = { top: Number.NaN, bottom: Number.NaN, left: Number.NaN, right: Number.NaN }
  const members = entriesOf(shape)
  for (const [key, value] of members) {
    const edge = EDGES.find((one) => one === key)
    const corner = CORNERS.find((one) => one === key)
    if (edge) {
      edges[edge] = readNumber(value, key)
    } else if (corner) {
      const { lat, lon } = parsePoint(value, { corner })
      edges[corner.startsWith('top') ? 'top' : 'bottom'] = lat
      edges[corner.endsWith('left') ? 'left' : 'right'] = lon
    } else if (key !== 'wkt') {
      throw parseError(`failed to parse bounding box. unexpected field [${key}]`)
    } else if (members.length > 1) {
      throw parseError(
        'failed to parse bounding box. Conflicting definition found using well-known text and explicit corners.',
      )
    } else {
      return readEnvelope(readString(value, key))
    }
  }
  return edges
}

/** `BBOX (left, right, top, bottom)` */
function readEnvelope(text: string): Edges {
  const numbers = /^bbox\s*\(([^()]*)\)$/i.exec(text.trim())?.[1]?.split(',') ?? []
  if (numbers.length !== 4) throw parseError(`failed to parse WKT bounding box [${text}]`)
  const [left = 0, right = 0, top = 0, bottom = 0] = numbers.map(parseDouble)
  return { top, bottom, left, right }
}

function checkEdges(edges: Edges, strict: boolean): void {
  for (const edge of EDGES) {
    const measure = edge === 'top' || edge === 'bottom' ? 'latitude' : 'longitude'
    if (!Number.isFinite(edges[edge])) throw illegalArgument(`${edge} ${measure} is invalid: ${edges[edge]}`)
  }
  if (!strict) return
  const { top, bottom, left, right } = edges
  if (top < bottom)
    throw illegalArgument(`top is below bottom corner: ${doubleText(top)} vs. ${doubleText(bottom)}`)
  if (Object.is(top, bottom))
    throw illegalArgument(`top cannot be the same as bottom: ${doubleText(top)} == ${doubleText(bottom)}`)
  if (Object.is(left, right))
    throw illegalArgument(`left cannot be the same as right: ${doubleText(left)} == ${doubleText(right)}`)
}
