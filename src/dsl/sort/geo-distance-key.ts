import { illegalArgument, parseError, parsingError } from '../../common/errors.js'
import { arcDistance, parseUnit, planeDistance } from '../../common/geo/distance.js'
import { decodePoint } from '../../common/geo/encoding.js'
import { isLatitude, isLongitude, normalizePoint, type Point, parsePoints } from '../../common/geo/point.js'
import { doubleText } from '../../common/java-numbers.js'
import { entriesOf, isNumber, isObject, type Json, type JsonObject } from '../../common/json.js'
import { LIMITS } from '../../common/limits.js'
import { optional, readBoolean, readObject, readString } from '../../common/read.js'
import { compareValues, type Int } from '../../common/values.js'
import type { ParseContext } from '../resolved/context.js'
import type { Shortcut } from '../resolved/sort-key.js'
import { computedSource } from './computed-source.js'
import { DOUBLE, typedKey } from './key-types.js'
import { type Reducer, reducer } from './modes.js'
import { type NestedSpec, nestedForField, parseNested, withLegacyNested } from './nested.js'
import { defaultMode, isScalar, parseMode, parseOrder, reversedOrder, type Scalar } from './options.js'
import type { ResolvedKey, SortContext, SortMode, SortOrder, SortSpec } from './sort-spec.js'

const OPTIONS = ['order', 'unit', 'distance_type', 'validation_method', 'mode', 'ignore_unmapped']
/** Older spellings and sortlite's extension. To Elasticsearch 8 these are names of fields. */
const LENIENT_OPTIONS = ['reverse', 'sort_mode', 'nested_path', 'nested_filter', 'missing']

const VALIDATIONS = ['STRICT', 'COERCE', 'IGNORE_MALFORMED'] as const

interface GeoSort {
  readonly name: string
  readonly origins: readonly Point[]
  readonly order: SortOrder
  readonly mode: SortMode
  /** The length of the key's `unit` in metres. */
  readonly metres: number
  readonly plane: boolean
  readonly validation: (typeof VALIDATIONS)[number]
  readonly ignoreUnmapped: boolean
  readonly nested?: NestedSpec
  readonly missing?: Scalar
}

/** `_geo_distance`: an object of options, beside which one member names the field and gives the origins. */
export function parseGeoDistanceKey(json: Json, context: ParseContext): SortSpec {
  const { name, origins, options } = splitMembers(readObject(json, '_geo_distance'), context)
  const order = readOrder(options, context)
  const nested = optional(options.nested, 'nested', (value) => parseNested(value, context))
  const text = (option: string): string | undefined => optional(options[option], option, readString)
  const { missing } = options
  if (missing !== undefined && !isScalar(missing))
    throw parsingError('[missing] must be [_first], [_last] or a distance')
  const sort: GeoSort = {
    name,
    origins,
    order,
    mode: readMode(options, context) ?? defaultMode(order),
    metres: parseUnit(text('unit') ?? 'm'),
    plane: isPlane(text('distance_type') ?? 'arc'),
    validation: parseValidation(text('validation_method') ?? 'STRICT'),
    ignoreUnmapped: optional(options.ignore_unmapped, 'ignore_unmapped', readBoolean) ?? false,
    nested: withLegacyNested(nested, options, context),
    missing,
  }
  return { kind: 'geo-distance', name, order, resolve: (index) => resolveGeoDistance(sort, index) }
}

function splitMembers(
  json: JsonObject,
  context: ParseContext,
): { name: string; origins: Point[]; options: JsonObject } {
  const members = entriesOf(json).filter(([, value]) => value !== null)
  const isCurrent = ([key, value]: [string, Json]): boolean =>
    key === 'nested' ? isObject(value) : OPTIONS.includes(key) && isScalar(value)
  const others = members.filter((entry) => !isCurrent(entry))
  // If only one member is not an option of Elasticsearch's, it is the field, even if it is called `missing`.
  const lenient = context.strict || others.length === 1 ? [] : LENIENT_OPTIONS
  const fields = others.filter(([key]) => !lenient.includes(key))

  const stray = fields.find(([, value]) => isNumber(value) || typeof value === 'boolean')
  if (stray) throw parsingError(`[_geo_distance] does not support [${stray[0]}]`)
  const [field, second] = fields
  if (!field) throw illegalArgument('fieldName must not be null')
  const [name, points] = field
  if (second) throw parsingError(`Trying to reset fieldName to [${second[0]}], already set to [${name}].`)

  const origins = parsePoints(points)
  if (origins.length === 0) throw illegalArgument('Geo distance sorting needs at least one point.')
  if (origins.length > LIMITS.geoOrigins)
    throw illegalArgument(
      `[_geo_distance] may have at most [${LIMITS.geoOrigins}] origins, but has [${origins.length}]`,
    )
  return { name, origins, options: Object.fromEntries(members.filter((entry) => entry !== field)) }
}

function readOrder(options: JsonObject, context: ParseContext): SortOrder {
  let order: SortOrder = 'asc'
  for (const [name, value] of entriesOf(options)) {
    if (name === 'order') order = parseOrder(readString(value, name))
    if (name === 'reverse') order = reversedOrder('asc', readBoolean(value, name), context)
  }
  return order
}

function readMode(options: JsonObject, context: ParseContext): SortMode | undefined {
  let mode: SortMode | undefined
  for (const [name, value] of entriesOf(options)) {
    if (name === 'mode' || name === 'sort_mode') mode = parseMode(readString(value, name))
    if (name === 'sort_mode')
      context.deprecated(`The sort option [sort_mode] was removed from Elasticsearch; use "mode": "${mode}"`)
  }
  if (mode === 'sum') throw illegalArgument("sort_mode [sum] isn't supported for sorting by geo distance")
  return mode
}

function isPlane(distanceType: string): boolean {
  const type = distanceType.toLowerCase()
  if (type !== 'arc' && type !== 'plane') throw illegalArgument(`No geo distance for [${type}]`)
  return type === 'plane'
}

function parseValidation(text: string): GeoSort['validation'] {
  const upper = text.toUpperCase()
  const method = VALIDATIONS.find((name) => name === upper)
  if (method) return method
  throw illegalArgument(`operator needs to be either [COERCE, IGNORE_MALFORMED, STRICT], but not [${text}]`)
}

function resolveGeoDistance(sort: GeoSort, context: SortContext): ResolvedKey {
  const { name, order, mode, metres } = sort
  const origins = sort.origins.map((origin) => validated(origin, sort))
  // Without the `missing` extension, a document with no point is infinitely far: first when descending.
  const key = typedKey(name, order, DOUBLE, sort.missing ?? Number.POSITIVE_INFINITY)
  key.mode = mode

  const field = context.mapping.field(name)
  if (!field) {
    if (sort.ignoreUnmapped) return key
    throw illegalArgument(`failed to find mapper for [${name}] for geo distance based sort`)
  }
  if (field.origin.kind === 'unindexed') field.assertDocValues(context.index.name)
  if (field.kind !== 'geo_point')
    throw illegalArgument(`unable to apply geo distance sort to field [${name}] of type [${field.type}]`)
  field.assertDocValues(context.index.name)
  const nested = nestedForField(sort.nested, field, mode, context)

  // Elasticsearch hands the simplest sort to Lucene, which knows only arcs.
  const isSimplest = order === 'asc' && mode === 'min' && metres === 1 && origins.length === 1 && !nested
  const measure = sort.plane && !isSimplest ? planeDistance : arcDistance
  const reduce = distanceReducer(origins, measure, sort)
  if (field.computed) {
    const ofObjects = nested && { ...nested, reduce: reducer(mode, 'DOUBLE') }
    key.source = computedSource(field, { reduce, nested: ofObjects }, context)
    return key
  }
  const isOnEarth =
    measure === arcDistance && origins.every(({ lat, lon }) => isLatitude(lat) && isLongitude(lon))
  const shortcut: Shortcut | undefined = isOnEarth
    ? { kind: 'distance', isLeast: mode === 'min', origins, metres }
    : undefined
  key.source = { kind: 'derived', field, nested, reduce, shortcut }
  key.reads = { field, show: (code) => ({ ...decodePoint(code as Int) }) }
  return key
}

function validated(origin: Point, { validation, name }: GeoSort): Point {
  if (validation !== 'STRICT') return validation === 'COERCE' ? normalizePoint(origin) : origin
  const refuse = (axis: string, value: number): never => {
    throw parseError(
      `illegal ${axis} value [${doubleText(value)}] for [GeoDistanceSort] for field [${name}].`,
    )
  }
  if (!isLatitude(origin.lat)) refuse('latitude', origin.lat)
  if (!isLongitude(origin.lon)) refuse('longitude', origin.lon)
  return origin
}

/** The mode runs over the distances of every pair of an origin and a point. */
function distanceReducer(
  origins: readonly Point[],
  measure: typeof arcDistance,
  { mode, metres }: GeoSort,
): Reducer {
  const reduce = reducer(mode, 'DOUBLE')
  return (codes) => {
    const distances: number[] = []
    for (const code of codes) {
      const { lat, lon } = decodePoint(code as Int)
      for (const origin of origins) distances.push(measure(origin.lat, origin.lon, lat, lon) / metres)
    }
    return reduce(mode === 'median' ? distances.sort(compareValues) : distances)
  }
}
