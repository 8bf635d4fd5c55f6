import type { Rounding } from '../../../common/dates/rounding.js'
import { illegalArgument } from '../../../common/errors.js'
import { type JsonObject, member } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import { scratchInts } from '../../../common/scratch.js'
import type { AggregationParseContext, AggregationParser } from '../aggregation.js'
import type { Budget } from '../budget.js'
import { optionsOf } from '../options.js'
import { resolveSource } from '../values/resolve-source.js'
import { DATE_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import { dateKey, findCalendarUnit, INTERVAL_OPTIONS, parseIntervals, startOf } from './date-intervals.js'
import {
  type Axis,
  type Bounds,
  checkBoundsWithin,
  mapBounds,
  parseSeries,
  SERIES_OPTIONS,
  seriesAggregator,
} from './series.js'

export const parseDateHistogram: AggregationParser = (body, context) => {
  const known = [...SOURCE_OPTIONS, ...SERIES_OPTIONS, ...INTERVAL_OPTIONS]
  const option = optionsOf('date_histogram', withoutOlderInterval(body, context), known)
  const spec = parseSource(option, context)
  const { rounding, unshifted, offset } = parseIntervals(option, spec.zone)
  const series = parseSeries(option, context.name)
  return {
    buckets: 'many',
    series: { hasEmptyBuckets: series.minDocCount === 0 },
    resolve(scope) {
      const source = resolveSource(spec, scope, [...DATE_TYPES, 'range'])
      for (const { field } of source.indices) {
        if (field?.interval && !field.interval.bound.dateUnit)
          throw illegalArgument(`Expected date range type but found range type [${field.type}]`)
      }
      // As in Elasticsearch, bounds are rounded as if there were no offset.
      const resolveBounds = (given: Bounds<number | string>, name: string): Bounds<number> => {
        const bounds = mapBounds(given, (end) =>
          typeof end === 'string' ? Number(source.format.parse(end)) : end,
        )
        if (!((bounds.min ?? Number.NaN) > (bounds.max ?? Number.NaN)))
          return mapBounds(bounds, (end) => startOf(unshifted, end))
        throw illegalArgument(
          `[${name}.min][${bounds.min}] cannot be greater than [${name}.max][${bounds.max}] for histogram aggregation [${scope.name}]`,
        )
      }
      const extended = resolveBounds(series.extendedBounds, 'extended_bounds')
      const limits = resolveBounds(series.hardBounds, 'hard_bounds')
      checkBoundsWithin(extended, limits)
      const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = limits
      return seriesAggregator(scope, series, source, {
        stepOf: (value) => startOf(rounding, value),
        next: rounding.next,
        grouper: (groupOf) => cachedGrouper(rounding, groupOf, scope.budget),
        keyOf: (start) => dateKey(start, source.format),
        extent: mapBounds(extended, (start) => start + offset),
        limits,
        // Unlike that of a numeric histogram, the upper bound is not included.
        allows: (start) => start >= min && start < max,
      })
    },
  }
}

/** Until Elasticsearch 8, `interval` named a calendar unit, or else a fixed interval. */
function withoutOlderInterval(body: JsonObject, context: AggregationParseContext): JsonObject {
  const { interval, ...others } = body
  if (interval === undefined || context.strict) return body
  const text = typeof interval === 'number' ? `${interval}ms` : readString(interval, 'interval')
  const name = findCalendarUnit(text) ? 'calendar_interval' : 'fixed_interval'
  if (member(others, name) !== undefined) return body
  context.deprecated(`[interval] on [date_histogram] is deprecated, use [${name}] instead`)
  return { ...others, [name]: text }
}

const CELLS = 16_384

/** Makes every cell's number positive, so that cutting off its fraction rounds down. */
const CELL_BIAS = 2 ** 30

/**
 * Rounding a date is slow, so time is cut into cells as long as the shortest interval. Each cell remembers the
 * two intervals that it overlaps: where the first starts, where the second starts and ends, and their groups.
 */
function cachedGrouper(
  rounding: Rounding,
  groupOf: (start: number) => number,
  budget: Budget,
): ReturnType<Axis['grouper']> {
  budget.reserve(CELLS * 32)
  const edges = new Float64Array(3 * CELLS)
  const known = new Int32Array(2 * CELLS)
  const load = (value: number, cell: number): number => {
    const first = startOf(rounding, Math.floor(value / rounding.length) * rounding.length)
    const second = rounding.next(first) + 0
    edges.set([first, second, rounding.next(second)], 3 * cell)
    known.set([groupOf(first), groupOf(second)], 2 * cell)
    return groupOf(startOf(rounding, value))
  }
  return (values) => findGroups(values, 1 / rounding.length, edges, known, load)
}

function findGroups(
  values: Float64Array,
  cellsPerMilli: number,
  edges: Float64Array,
  known: Int32Array,
  load: (value: number, cell: number) => number,
): Int32Array {
  const groups = scratchInts(values.length)
  for (let at = 0; at < values.length; at++) {
    const value = values[at] as number
    const cell = (value * cellsPerMilli + CELL_BIAS) & (CELLS - 1)
    if (value >= (edges[3 * cell] as number) && value < (edges[3 * cell + 2] as number))
      groups[at] = known[2 * cell + Number(value >= (edges[3 * cell + 1] as number))] as number
    else groups[at] = load(value, cell)
  }
  return groups
}
