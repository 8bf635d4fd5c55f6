// A date histogram that takes the finest interval with which the dates fit into a number of buckets.
import { type CalendarUnit, calendarRounding, type Rounding } from '../../../common/dates/rounding.js'
import { type TimeZone, UTC } from '../../../common/dates/time-zone.js'
import { illegalArgument } from '../../../common/errors.js'
import type { AggregationParser } from '../aggregation.js'
import type { Budget } from '../budget.js'
import { reading } from '../metrics/metric.js'
import { type Stats, Summary } from '../metrics/summary.js'
import { optionsOf, readSize, readWord } from '../options.js'
import { SourceReader } from '../values/reader.js'
import { resolveSource, type Source } from '../values/resolve-source.js'
import { DATE_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import { dateKey, startOf } from './date-intervals.js'
import { distinctEmitter } from './emitters.js'
import { type Candidate, countGroups, fillBuckets, type Grouping, withEmptyGroups } from './grouping.js'

interface Scale {
  readonly unit: CalendarUnit
  readonly symbol: string
  /** About how many milliseconds the unit has. */
  readonly millis: number
  /** How many units a bucket may have. */
  readonly multiples: readonly number[]
}

const SCALES: readonly Scale[] = [
  { unit: 'second', symbol: 's', millis: 1e3, multiples: [1, 5, 10, 30] },
  { unit: 'minute', symbol: 'm', millis: 6e4, multiples: [1, 5, 10, 30] },
  { unit: 'hour', symbol: 'h', millis: 36e5, multiples: [1, 3, 12] },
  { unit: 'day', symbol: 'd', millis: 864e5, multiples: [1, 7] },
  { unit: 'month', symbol: 'M', millis: 30 * 864e5, multiples: [1, 3] },
  { unit: 'year', symbol: 'y', millis: 365 * 864e5, multiples: [1, 5, 10, 20, 50, 100] },
]

/** The default of `search.max_buckets`, divided by the most units that a bucket below the years has. */
const MAX_TARGET = 2184

/** The buckets of one owner. */
interface Layout {
  readonly starts: readonly number[]
  readonly interval: string
}

export const parseAutoDateHistogram: AggregationParser = (body, context) => {
  const option = optionsOf('auto_date_histogram', body, [
    ...SOURCE_OPTIONS,
    'time_zone',
    'buckets',
    'minimum_interval',
  ])
  const spec = parseSource(option, context)
  const target = option('buckets', readSize(context.name)) ?? 10
  if (target > MAX_TARGET) throw illegalArgument(`buckets must be less than ${MAX_TARGET}`)
  const least = option('minimum_interval', readWord(...SCALES.map(({ unit }) => unit))) ?? 'second'
  const scales = SCALES.slice(SCALES.findIndex(({ unit }) => unit === least))
  return {
    buckets: 'many',
    series: { hasEmptyBuckets: true },
    resolve(scope) {
      const { budget } = scope
      const source = resolveSource(spec, scope, DATE_TYPES)
      const children = scope.children()
      return {
        *run(owners) {
          const summary = new Summary(owners, budget)
          yield reading(source, (reader, batch) => summary.read(reader, batch))
          let total = 0
          const layouts = Array.from({ length: owners }, (_, owner) => {
            const layout = layOut(summary.of(owner), scales, target, spec.zone ?? UTC, budget)
            total += layout.starts.length
            budget.checkBuckets(total)
            return layout
          })
          const grouping = byLayouts(source, layouts)
          const counted = yield* countGroups(grouping, owners, budget)
          const all = layouts.map(({ starts }, owner) =>
            withEmptyGroups(counted[owner] ?? [], owner, starts.length),
          )
          const keyOf = ({ owner, group }: Candidate) =>
            dateKey(layouts[owner]?.starts[group] as number, source.format)
          const bucketsOf = yield* fillBuckets(all, { grouping, children, budget, keyOf })
          return (owner) => ({
            shape: 'buckets',
            type: 'auto_date_histogram',
            buckets: bucketsOf(owner),
            json: { interval: layouts[owner]?.interval },
          })
        },
      }
    },
  }
}

function layOut(
  { count, min, max }: Stats,
  scales: readonly Scale[],
  target: number,
  zone: TimeZone,
  budget: Budget,
): Layout {
  for (const { unit, symbol, millis, multiples } of scales) {
    if (count === 0) return { starts: [], interval: `1${symbol}` }
    const rounding = calendarRounding(unit, zone)
    const [first, last] = [startOf(rounding, min), startOf(rounding, max)]
    const isCoarsest = unit === 'year'
    if (!isCoarsest && last - first > target * Math.max(...multiples) * millis) continue
    if (isCoarsest) budget.checkBuckets((last - first) / millis / Math.max(...multiples))
    const units = startsBetween(rounding, first, last)
    const multiple =
      multiples.find((size) => Math.ceil(units.length / size) <= target) ?? (isCoarsest ? 1 : undefined)
    if (multiple)
      return { starts: units.filter((_, at) => at % multiple === 0), interval: `${multiple}${symbol}` }
  }
  throw new Error('the last scale takes any dates')
}

function startsBetween(rounding: Rounding, first: number, last: number): number[] {
  const starts: number[] = []
  for (let start = first; start <= last; start = rounding.next(start)) starts.push(start)
  return starts
}

/** A value's group is the last of its owner's starts that is not after it. */
function byLayouts(source: Source, layouts: readonly Layout[]): Grouping {
  return (index) => {
    const reader = new SourceReader(source, index)
    const emitDistinct = distinctEmitter()
    return (batch, emit) => {
      const { places, values } = reader.numbers(batch)
      const groups = places.map((place, at) => {
        const { starts } = layouts[batch.owners[place] as number] as Layout
        let low = 0
        for (let high = starts.length; high - low > 1; ) {
          const middle = (low + high) >>> 1
          if ((starts[middle] as number) <= (values[at] as number)) low = middle
          else high = middle
        }
        return low
      })
      emitDistinct(places, groups, emit)
    }
  }
}
