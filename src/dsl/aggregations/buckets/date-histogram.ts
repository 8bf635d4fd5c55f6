import type { Rounding } from '../../../common/dates/rounding.js'
import { illegalArgument } from '../../../common/errors.js'
import { type JsonObject, member } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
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

const CACHE_SIZE = 65_536

/** In place of a group: the values of this cell must be rounded one by one. */
const IRREGULAR = -2

/**
 * Rounding a date is slow, so time is cut into cells no longer than an interval. Each cell remembers the one
 * moment in it at which an interval may start, and the groups before and after that moment.
 */
function cachedGrouper(
  rounding: Rounding,
  groupOf: (start: number) => number,
  budget: Budget,
): ReturnType<Axis['grouper']> {
  budget.reserve(CACHE_SIZE * 24)
  const width = rounding.length
  // A cell is listed as its number plus a half, so that the zeros of a new array stand for no cell.
  const cells = new Float64Array(CACHE_SIZE)
  const splits = new Float64Array(CACHE_SIZE)
  const known = new Int32Array(2 * CACHE_SIZE)
  const load = (cell: number, slot: number): void => {
    const start = startOf(rounding, cell * width)
    const split = rounding.next(start)
    const isRegular = Number.isSafeInteger(2 * cell * width) && rounding.next(split) >= (cell + 1) * width
    cells[slot] = cell + 0.5
    splits[slot] = split
    known[2 * slot] = isRegular ? groupOf(start) : IRREGULAR
    known[2 * slot + 1] = isRegular ? groupOf(split + 0) : IRREGULAR
  }
  return (values) => {
    const groups = new Int32Array(values.length)
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as number
      const cell = Math.floor(value / width)
      const slot = cell & (CACHE_SIZE - 1)
      if (cells[slot] !== cell + 0.5) load(cell, slot)
      const group = known[2 * slot + Number(value >= (splits[slot] as number))] as number
      groups[at] = group === IRREGULAR ? groupOf(startOf(rounding, value)) : group
    }
    return groups
  }
}
