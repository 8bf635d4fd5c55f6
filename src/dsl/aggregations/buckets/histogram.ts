import { illegalArgument } from '../../../common/errors.js'
import { doubleJson, doubleText } from '../../../common/java-numbers.js'
import { readNumber } from '../../../common/read.js'
import { scratchInts } from '../../../common/scratch.js'
import type { AggregationParser } from '../aggregation.js'
import { type Options, optionsOf } from '../options.js'
import { asString, forDoubles } from '../values/format.js'
import { resolveSource } from '../values/resolve-source.js'
import { NUMERIC_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import {
  type Axis,
  type Bounds,
  checkBoundsWithin,
  mapBounds,
  parseSeries,
  SERIES_OPTIONS,
  seriesAggregator,
} from './series.js'

const CACHE_SIZE = 4096

export const parseHistogram: AggregationParser = (body, context) => {
  const option = optionsOf('histogram', body, [...SOURCE_OPTIONS, ...SERIES_OPTIONS, 'interval', 'offset'])
  const spec = parseSource(option, context)
  const interval = readInterval(option, context.name)
  const offset = option('offset', readNumber) ?? 0
  const series = parseSeries(option, context.name)
  const extended = numberBounds(series.extendedBounds)
  const limits = numberBounds(series.hardBounds)
  const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = limits
  // Adding 0 turns -0 into 0.
  const stepOf = (value: number): number => Math.floor((value - offset) / interval) + 0
  return {
    buckets: 'many',
    series: { hasEmptyBuckets: series.minDocCount === 0 },
    resolve(scope) {
      checkBoundsWithin(extended, limits)
      const source = resolveSource(spec, scope, [...NUMERIC_TYPES, 'range'])
      for (const { field } of source.indices) {
        if (field?.interval && (!field.interval.bound.numeric || field.interval.bound.dateUnit))
          throw illegalArgument(`Expected numeric range type but found non-numeric range [${field.type}]`)
      }
      const format = forDoubles(source.format)
      return seriesAggregator(scope, series, source, {
        stepOf,
        next: (step) => step + 1,
        grouper: (groupOf) => cachedGrouper(interval, offset, groupOf),
        keyOf(step) {
          const key = step * interval + offset
          return {
            key: [key],
            label: format.text(key),
            json: { key_as_string: asString(format, key), key: doubleJson(key) },
          }
        },
        extent: mapBounds(extended, stepOf),
        limits,
        // Elasticsearch leaves the offset out of this test.
        allows: (step) => !(step * interval < min || step * interval > max),
      })
    },
  }
}

export function readInterval(option: Options, name: string): number {
  const interval = option('interval', readNumber)
  if (interval === undefined) throw illegalArgument('Required [interval]')
  if (interval > 0) return interval
  throw illegalArgument(`[interval] must be >0 for histogram aggregation [${name}]`)
}

function numberBounds(given: Bounds<number | string>): Bounds<number> {
  const bounds = mapBounds(given, (end) => readNumber(end, 'bound'))
  for (const [name, end] of Object.entries(bounds))
    if (end !== undefined && !Number.isFinite(end))
      throw illegalArgument(`${name} bound must be finite, got: ${end}`)
  const { min, max } = bounds
  if (min === undefined || max === undefined || min <= max) return bounds
  throw illegalArgument(`max bound [${doubleText(max)}] must be greater than min bound [${doubleText(min)}]`)
}

/** Remembers the groups of recent steps by their low bits, which is several times as fast as a `Map`. */
function cachedGrouper(
  interval: number,
  offset: number,
  groupOf: (step: number) => number,
): ReturnType<Axis['grouper']> {
  const steps = new Float64Array(CACHE_SIZE).fill(Number.NaN)
  const known = new Int32Array(CACHE_SIZE)
  return (values) => {
    const groups = scratchInts(values.length)
    for (let at = 0; at < values.length; at++) {
      const step = Math.floor(((values[at] as number) - offset) / interval)
      const slot = step & (CACHE_SIZE - 1)
      if (steps[slot] !== step) {
        steps[slot] = step
        known[slot] = groupOf(step + 0)
      }
      groups[at] = known[slot] as number
    }
    return groups
  }
}
