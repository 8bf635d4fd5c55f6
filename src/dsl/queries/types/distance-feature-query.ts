import { illegalArgument } from '../../../common/errors.js'
import { arcDistance, parseDistance } from '../../../common/geo/distance.js'
import { decodePoint } from '../../../common/geo/encoding.js'
import { parsePoint } from '../../../common/geo/point.js'
import { doubleText } from '../../../common/java-numbers.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { readDuration, readString } from '../../../common/read.js'
import type { Int, Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import { NONE } from '../../resolved/clause.js'
import { featureClause } from '../clauses/feature.js'
import { checkFields, defineQuery, readBoost } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

const KIND = 'distance_feature'
const REQUIRED = ['field', 'origin', 'pivot']

/** A value's distance from the origin, and the distance at which the score is halved, in one unit. */
interface Distances {
  readonly pivot: number
  of(value: Value): number
}

/** Scores `boost * pivot / (pivot + distance)`, by the document's nearest date or point. */
export function parseDistanceFeature(body: JsonObject): ParsedQuery {
  checkFields(KIND, body, REQUIRED)
  const absent = REQUIRED.filter((key) => (body[key] ?? null) === null)
  if (absent.length > 0) throw illegalArgument(`Required [${absent.join(', ')}]`)
  const name = readString(body.field, 'field')
  const [origin = null, pivotText] = [body.origin, readString(body.pivot, 'pivot')]
  // Lucene multiplies by the boost before it rounds.
  const boost = readBoost(body.boost, KIND)

  return defineQuery(KIND, { _name: body._name }, (context) => {
    const field = context.mapping.field(name)
    if (!field) return NONE
    const { pivot, of } =
      field.kind === 'geo_point'
        ? geoDistances(origin, pivotText)
        : dateDistances(field, origin, pivotText, context.now)
    if (!(pivot > 0)) throw illegalArgument(`pivotDistance must be > 0, got ${doubleText(pivot)}`)
    field.assertSearchable()
    return featureClause(field, (value) => boost * (pivot / (pivot + of(value))), context)
  })
}

function geoDistances(origin: Json, pivot: string): Distances {
  const from = parsePoint(origin)
  return {
    pivot: parseDistance(pivot),
    of(code) {
      const { lat, lon } = decodePoint(code as Int)
      return arcDistance(from.lat, from.lon, lat, lon)
    },
  }
}

function dateDistances(field: Field, origin: Json, pivot: string, now: number): Distances {
  if (!field.dateUnit)
    throw illegalArgument(
      `Illegal data type of [${field.type}]![${KIND}] query can only be run on a date, date_nanos or geo_point field type!`,
    )
  readString(origin, 'origin')
  const from = field.range({ from: { value: origin, inclusive: true }, now })?.from?.value ?? 0
  const millis = readDuration(pivot, 'pivot')
  if (field.dateUnit === 'millis')
    return { pivot: Math.trunc(millis), of: (value) => Math.abs(Number(value) - Number(from)) }
  return { pivot: millis * 1e6, of: (value) => Math.abs(Number(BigInt(value) - BigInt(from))) }
}
