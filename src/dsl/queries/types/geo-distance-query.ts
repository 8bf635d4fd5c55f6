import { illegalArgument, parsingError } from '../../../common/errors.js'
import { arcDistance, circleBox, parseDistance, parseUnit } from '../../../common/geo/distance.js'
import { parsePoint } from '../../../common/geo/point.js'
import type { JsonObject } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import { readChoice } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { defineGeoQuery, geoMember, isStrict, snap } from './geo-query.js'

export function parseGeoDistance(body: JsonObject): ParsedQuery {
  const [name, origin] = geoMember('geo_distance', body, ['distance', 'unit', 'distance_type'])
  const point = parsePoint(origin)
  if (body.distance === undefined) throw parsingError("geo_distance requires 'distance' to be specified")
  const metres = parseDistance(body.distance, parseUnit(readString(body.unit ?? 'm', 'unit')))
  if (!(metres > 0)) throw illegalArgument('distance must be greater than zero')
  // Elasticsearch checks the type, and then measures the arc whichever it is.
  readChoice(body.distance_type ?? 'arc', ['arc', 'plane'], (text) =>
    illegalArgument(`No geo distance for [${text}]`),
  )
  const strict = isStrict(body)

  return defineGeoQuery('geo_distance', name, body, (context) => {
    const center = snap(point, 'center point', strict, context)
    return {
      box: circleBox(center, metres),
      shape: { kind: 'circle', center, metres },
      contains: ({ lat, lon }) => arcDistance(center.lat, center.lon, lat, lon) <= metres,
    }
  })
}
