// What the geo queries share.

import { illegalArgument, parsingError, queryShardError } from '../../../common/errors.js'
import { boxRanges, decodePoint, encodePoint } from '../../../common/geo/encoding.js'
import { isLatitude, isLongitude, normalizePoint, type Point } from '../../../common/geo/point.js'
import { entriesOf, type Json, type JsonObject } from '../../../common/json.js'
import { optional, readBoolean } from '../../../common/read.js'
import type { Int, Range, Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import { type GeoArea, NONE, type RangesClause } from '../../resolved/clause.js'
import { COMMON, defineQuery, queriedField, readChoice } from '../define-query.js'
import type { ParsedQuery, QueryContext } from '../query.js'

interface Area extends GeoArea {
  contains(point: Point): boolean
}

/** The one member that is no option: the field's name, and the shape under it. */
export function geoMember(kind: string, body: JsonObject, options: readonly string[]): [string, Json] {
  const known = [...COMMON, 'validation_method', 'ignore_unmapped', ...options]
  const [first, second] = entriesOf(body).filter(([key]) => !known.includes(key))
  if (!first) throw illegalArgument('fieldName must not be null or empty')
  if (second)
    throw parsingError(
      `[${kind}] query doesn't support multiple fields, found [${first[0]}] and [${second[0]}]`,
    )
  return first
}

export function isStrict(body: JsonObject): boolean {
  const method = readChoice(
    body.validation_method ?? 'strict',
    ['strict', 'coerce', 'ignore_malformed'],
    (text) =>
      illegalArgument(`operator needs to be either [COERCE, IGNORE_MALFORMED, STRICT], but not [${text}]`),
  )
  return method === 'strict'
}

/** The point as it would be stored, so that a document at the very same place is inside. */
export function snap(point: Point, name: string, strict: boolean, context: QueryContext): Point {
  const usable = Number.isFinite(point.lat + point.lon) && !strict
  if (usable || (isLatitude(point.lat) && isLongitude(point.lon)))
    return decodePoint(encodePoint(normalizePoint(point)))
  const problem = isLatitude(point.lat)
    ? `longitude is invalid: ${point.lon}`
    : `latitude is invalid: ${point.lat}`
  throw queryShardError(
    context.index,
    "couldn't validate latitude/ longitude values",
    illegalArgument(`${name} ${problem}`),
  )
}

export function defineGeoQuery(
  kind: string,
  name: string,
  body: JsonObject,
  areaOf: (context: QueryContext) => Area,
): ParsedQuery {
  const ignoreUnmapped = optional(body.ignore_unmapped, 'ignore_unmapped', readBoolean)
  return defineQuery(kind, body, (context) => {
    const field = queriedField(name, context)
    if (!field) {
      if (ignoreUnmapped) return NONE
      throw queryShardError(context.index, `failed to find geo field [${name}]`)
    }
    if (field.origin.kind === 'unindexed') field.assertSearchable()
    if (field.kind !== 'geo_point')
      throw queryShardError(
        context.index,
        `Field [${name}] is of unsupported type [${field.type}] for [${kind}] query`,
      )
    field.assertSearchable()
    return new AreaClause(field, areaOf(context))
  })
}

class AreaClause implements RangesClause {
  readonly kind = 'ranges'
  readonly field: Field
  readonly area: GeoArea
  readonly accepts: (code: Value) => boolean
  #ranges: readonly Range[] | undefined

  constructor(field: Field, area: Area) {
    this.field = field
    this.area = area
    this.accepts = (code) => area.contains(decodePoint(code as Int))
  }

  /** Finding them takes longer than a quick search, and a scan of the columns needs only the area. */
  get ranges(): readonly Range[] {
    this.#ranges ??= boxRanges(this.area.box)
    return this.#ranges
  }
}
