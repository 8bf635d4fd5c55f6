import { illegalArgument, parseError, parsingError } from '../../../common/errors.js'
import { arcDistance, parseDistance } from '../../../common/geo/distance.js'
import { decodePoint } from '../../../common/geo/encoding.js'
import { parsePoint } from '../../../common/geo/point.js'
import { entriesOf, isObject, type JsonObject } from '../../../common/json.js'
import { optional, readDuration, readNumber, readString, refuseUnknown } from '../../../common/read.js'
import type { Int, Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import type { ResolveContext } from '../../resolved/context.js'
import { type DocBatch, type PerDocument, withColumns } from '../../resolved/doc-cursor.js'
import type { ScoreBound, ValueSpan } from '../../resolved/score-bound.js'
import { type DecayCurve, decayed, decayRate } from '../../scripts/decay-curves.js'
import { openValues } from '../../scripts/field-values.js'
import { readChoice } from '../define-query.js'
import { AT_MOST_ONE, doubleReader, type Factor, isReadByColumn, ROUNDING, withBound } from './factor.js'

/** How far values are from the origin, in the unit of `scale` and `offset`. */
interface DistanceScale {
  readonly scale: number
  readonly offset: number
  distance(value: Value): number
  /** The distance of each document's first value; NaN without one. */
  distances(batch: DocBatch): Float64Array
  /** No value of the span is nearer. */
  nearest?(span: ValueSpan): number
}

/** A document without the field is at the origin. */
export function parseDecay(curve: DecayCurve, body: JsonObject): Factor {
  const [first, second] = entriesOf(body).filter(([key]) => key !== 'multi_value_mode')
  if (!first || !isObject(first[1])) throw parsingError('malformed score function score parameters.')
  if (second)
    throw parsingError(`[${curve}] doesn't support multiple fields, found [${first[0]}] and [${second[0]}]`)
  const [name, options] = first
  const mode = readChoice(body.multi_value_mode ?? 'min', ['min', 'max', 'avg', 'sum', 'median'], (text) =>
    illegalArgument(`Illegal sort mode: ${text}`),
  )

  return (context) => {
    const field = context.mapping.field(name)
    if (!field) throw parsingError(`unknown field [${name}]`)
    refuseUnknown(options, ['origin', 'scale', 'offset', 'decay'], (key) =>
      parseError(`parameter [${key}] not supported!`),
    )
    const { scale, offset, distance, distances, nearest } = distanceScaleFor(field, options, context)
    const decay = optional(options.decay, 'decay', readNumber) ?? 0.5
    if (!(scale > 0)) throw illegalArgument('function_score : scale must be > 0.0.')
    if (!(decay > 0 && decay < 1))
      throw illegalArgument('function_score : decay must be in the range [0..1].')
    if (!(offset >= 0)) throw illegalArgument('function_score : offset must be > 0.0')

    const rate = decayRate(curve, scale, decay)

    const byDocument: PerDocument<number> = (cursor) => {
      const values = openValues(field, cursor, context)
      const beyondOffset = (at: number): number => Math.max(0, distance(values.get(at)) - offset)
      return () => {
        const size = values.size()
        if (size === 0) return 1
        const chosen =
          size === 1
            ? beyondOffset(0)
            : choose(
                mode,
                Float64Array.from({ length: size }, (_, at) => beyondOffset(at)),
              )
        return decayed(curve, chosen, rate)
      }
    }
    const byColumn = (batch: DocBatch): Float64Array => {
      const [results, sizes] = [distances(batch), batch.sizes(field)]
      for (let at = 0; at < results.length; at++) {
        const beyond = sizes[at] === 1 ? Math.max(0, (results[at] as number) - offset) : Number.NaN
        results[at] = sizes[at] === 0 ? 1 : decayed(curve, beyond, rate)
      }
      return results
    }
    const hasColumn = isReadByColumn(field) || (field.kind === 'geo_point' && !field.computed)
    if (!hasColumn) return byDocument
    const bound: ScoreBound | undefined = nearest && {
      fields: [field],
      highest(spanOf) {
        const span = spanOf(field)
        if (span.low > span.high) return 1
        const best = decayed(curve, Math.max(0, nearest(span) - offset), rate)
        return Math.max(Math.min(1, best * ROUNDING), Number(span.hasGaps))
      },
    }
    // At an extreme scale, a curve gives NaN at some distance.
    const canFail = rate === 0 || !Number.isFinite(rate) || !Number.isFinite(offset)
    return withBound(withColumns(byDocument, byColumn), canFail ? undefined : (bound ?? AT_MOST_ONE))
  }
}

function choose(mode: 'min' | 'max' | 'avg' | 'sum' | 'median', distances: Float64Array): number {
  const last = distances.sort().length - 1
  const at = (index: number): number => distances[index] ?? 0
  if (mode === 'min' || mode === 'max') return at(mode === 'min' ? 0 : last)
  if (mode === 'median') return (at(Math.floor(last / 2)) + at(Math.ceil(last / 2))) / 2
  const sum = distances.reduce((total, distance) => total + distance)
  return mode === 'sum' ? sum : sum / distances.length
}

function distanceScaleFor(field: Field, options: JsonObject, context: ResolveContext): DistanceScale {
  if (field.kind === 'geo_point') return geoScale(field, options, context)
  const toDouble = doubleReader(field, context)
  if (field.dateUnit) {
    if (options.scale === undefined) throw parseError('[scale] must be set for date fields.')
    const from = { value: readString(options.origin ?? 'now', 'origin'), inclusive: true }
    const origin = toDouble(field.range({ from, now: context.now })?.from?.value ?? 0)
    return {
      scale: readDuration(options.scale, 'DecayFunctionParser.scale'),
      offset: readDuration(options.offset ?? '0d', 'DecayFunctionParser.offset'),
      ...fromOrigin(field, origin),
    }
  }
  if (options.scale === undefined || options.origin === undefined)
    throw parseError('both [scale] and [origin] must be set for numeric fields.')
  const origin = readNumber(options.origin, 'origin')
  return {
    scale: readNumber(options.scale, 'scale'),
    offset: readNumber(options.offset ?? 0, 'offset'),
    ...fromOrigin(field, origin),
  }
}

function fromOrigin(field: Field, origin: number): Omit<DistanceScale, 'scale' | 'offset'> {
  return {
    distance: (value) => Math.abs(field.toDouble(value) - origin),
    distances(batch) {
      const values = batch.lowest(field)
      for (let at = 0; at < values.length; at++) values[at] = Math.abs((values[at] as number) - origin)
      return values
    },
    // The distance between infinities is NaN.
    nearest: ({ low, high }) =>
      Number.isFinite(origin) ? Math.max(0, low - origin, origin - high) : Number.NaN,
  }
}

function geoScale(field: Field, options: JsonObject, context: ResolveContext): DistanceScale {
  if (options.scale === undefined || options.origin === undefined)
    throw parseError('[origin] and [scale] must be set for geo fields.')
  field.assertDocValues(context.index.name)
  const origin = parsePoint(options.origin)
  return {
    scale: parseDistance(options.scale),
    offset: parseDistance(options.offset ?? 0),
    distance(code) {
      const { lat, lon } = decodePoint(code as Int)
      return arcDistance(origin.lat, origin.lon, lat, lon)
    },
    distances(batch) {
      const { lats, lons } = batch.points(field)
      for (let at = 0; at < lats.length; at++) {
        lats[at] = arcDistance(origin.lat, origin.lon, lats[at] as number, lons[at] as number)
      }
      return lats
    },
  }
}
