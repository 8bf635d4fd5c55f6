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
import type { ByColumn, DocBatch } from '../../resolved/doc-cursor.js'
import { featureClause } from '../clauses/feature.js'
import { checkFields, defineQuery, queriedField, readBoost } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

const KIND = 'distance_feature'
const REQUIRED = ['field', 'origin', 'pivot']

/** A value's distance from the origin, and the distance at which the score is halved, in one unit. */
interface Distances {
  readonly pivot: number
  of(value: Value): number
  /** For many documents at once, where the values are not plain numbers. */
  readonly ofFirstValues?: ByColumn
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
    const field = queriedField(name, context)
    if (!field) return NONE
    const { pivot, of, ofFirstValues } =
      field.kind === 'geo_point'
        ? geoDistances(field, origin, pivotText)
        : dateDistances(field, origin, pivotText, context.now)
    if (!(pivot > 0)) throw illegalArgument(`pivotDistance must be > 0, got ${doubleText(pivot)}`)
    field.assertSearchable()
    const scoreAt = (distance: number): number => boost * (pivot / (pivot + distance))
    const firstScores = ofFirstValues && ((batch: DocBatch) => ofFirstValues(batch).map(scoreAt))
    return featureClause(field, (value) => scoreAt(of(value)), context, firstScores)
  })
}

function geoDistances(field: Field, origin: Json, pivot: string): Distances {
  const from = parsePoint(origin)
  return {
    pivot: parseDistance(pivot),
    of(code) {
      const { lat, lon } = decodePoint(code as Int)
      return arcDistance(from.lat, from.lon, lat, lon)
    },
    ofFirstValues(batch) {
      const { lats, lons } = batch.points(field)
      return lats.map((lat, at) => arcDistance(from.lat, from.lon, lat, lons[at] as number))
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
