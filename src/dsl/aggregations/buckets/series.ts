// What `histogram` and `date_histogram` share: a series of intervals, with its bounds and empty buckets.
import { checkDeadlineAt } from '../../../common/deadline.js'
import { illegalArgument } from '../../../common/errors.js'
import { isNumber, type Json } from '../../../common/json.js'
import { readBoolean, readNumber, readObject, readString } from '../../../common/read.js'
import { compareValues, type Value } from '../../../common/values.js'
import type { AggregationScope, Aggregator } from '../aggregation.js'
import type { Budget } from '../budget.js'
import { type Options, optionsOf, readDocCount } from '../options.js'
import { forIndex } from '../passes.js'
import type { BucketKey } from '../results.js'
import { ValueIds } from '../values/ids.js'
import { SourceReader } from '../values/reader.js'
import type { Source } from '../values/resolve-source.js'
import { distinctEmitter, emitInPortions } from './emitters.js'
import { type Candidate, countGroups, fillBuckets, type Grouping } from './grouping.js'
import { BY_KEY, type Criterion, readOrder, resolveOrder } from './order.js'

export const SERIES_OPTIONS = ['min_doc_count', 'extended_bounds', 'hard_bounds', 'keyed', 'order']

export interface Bounds<T> {
  readonly min?: T
  readonly max?: T
}

export interface SeriesSpec {
  readonly minDocCount: number
  readonly extendedBounds: Bounds<number | string>
  readonly hardBounds: Bounds<number | string>
  readonly keyed: boolean
  readonly criteria: readonly Criterion[]
}

/** The intervals of a series. Each is known by a step: a number that grows with the values. */
export interface Axis {
  stepOf(value: number): number
  next(step: number): number
  /** Returns what finds each value's group. It asks `groupOf` seldom, and not only for steps that have values. */
  grouper(groupOf: (step: number) => number): (values: Float64Array) => Int32Array
  keyOf(step: number): BucketKey
  /** The steps that `extended_bounds` reach. */
  readonly extent: Bounds<number>
  /** `hard_bounds` as values, and whether they allow a step. */
  readonly limits: Bounds<number>
  allows(step: number): boolean
}

export function parseSeries(option: Options, name: string): SeriesSpec {
  return {
    minDocCount: option('min_doc_count', readDocCount(name)) ?? 0,
    extendedBounds: option('extended_bounds', readBounds) ?? {},
    hardBounds: option('hard_bounds', readBounds) ?? {},
    keyed: option('keyed', readBoolean) ?? false,
    criteria: option('order', readOrder) ?? BY_KEY,
  }
}

function readBounds(json: Json, name: string): Bounds<number | string> {
  const { min = null, max = null, ...others } = readObject(json, name)
  optionsOf(name, others, ['min', 'max'])
  const read = (value: Json) =>
    value === null ? undefined : (isNumber(value) ? readNumber : readString)(value, name)
  return { min: read(min), max: read(max) }
}

export function mapBounds<T>({ min, max }: Bounds<T>, map: (end: T) => number): Bounds<number> {
  return { min: min === undefined ? undefined : map(min), max: max === undefined ? undefined : map(max) }
}

export function checkBoundsWithin(extended: Bounds<number>, hard: Bounds<number>): void {
  const text = ({ min, max }: Bounds<number>): string => `${min ?? ''}--${max ?? ''}`
  if (
    (hard.max ?? Number.NaN) < (extended.max ?? Number.NaN) ||
    (hard.min ?? Number.NaN) > (extended.min ?? Number.NaN)
  ) {
    throw illegalArgument(
      `Extended bounds have to be inside hard bounds, hard bounds: [${text(hard)}], extended bounds: [${text(extended)}]`,
    )
  }
}

export function seriesAggregator(
  scope: AggregationScope,
  spec: SeriesSpec,
  source: Source,
  axis: Axis,
): Aggregator {
  const { budget } = scope
  const children = scope.children()
  const order = resolveOrder(spec.criteria, children, budget)
  return {
    *run(owners) {
      const steps = new ValueIds(budget)
      const stepOf = (group: number): number => steps.values[group] as number
      const compareGroups = (a: number, b: number): number => compareValues(stepOf(a), stepOf(b))
      const grouping = byIntervals(source, axis, steps)
      const counted = yield* countGroups(grouping, owners, budget, spec.minDocCount <= 1)

      let total = 0
      const candidates = counted.map((all, owner) => {
        const found = all
          .filter(({ count }) => count >= spec.minDocCount)
          .sort((a, b) => compareGroups(a.group, b.group))
        const list = spec.minDocCount > 0 ? found : withEmptyBuckets(found, owner, axis, steps, budget, total)
        total += list.length
        return list
      })
      const compare = yield* order(candidates, grouping, compareGroups)
      for (const list of candidates) list.sort(compare)
      const keyOf = ({ group }: Candidate): BucketKey => axis.keyOf(stepOf(group))
      const bucketsOf = yield* fillBuckets(candidates, { grouping, children, budget, keyOf })
      return (owner) => ({ shape: 'buckets', type: scope.type, buckets: bucketsOf(owner), keyed: spec.keyed })
    },
  }
}

/** `found` is ascending. `others` is the number of buckets that the earlier owners have. */
function withEmptyBuckets(
  found: readonly Candidate[],
  owner: number,
  axis: Axis,
  steps: ValueIds,
  budget: Budget,
  others: number,
): Candidate[] {
  const list: Candidate[] = []
  const addEmpty = (step: number): number => {
    checkDeadlineAt(others + list.length)
    budget.checkBuckets(others + list.length + 1)
    list.push({ owner, group: steps.idOf(step), count: 0 })
    return axis.next(step)
  }
  let step = axis.extent.min ?? Number.NaN
  for (const candidate of found) {
    const own = steps.values[candidate.group] as number
    while (step < own) step = addEmpty(step)
    list.push(candidate)
    step = axis.next(own)
  }
  while (step <= (axis.extent.max ?? Number.NaN)) step = addEmpty(step)
  return list
}

function byIntervals(source: Source, axis: Axis, steps: ValueIds): Grouping {
  const groupOf = (step: number): number => (axis.allows(step) ? steps.idOf(step) : -1)
  const groupsOf = axis.grouper(groupOf)
  const isLimited = axis.limits.min !== undefined || axis.limits.max !== undefined
  return (index) => {
    const reader = new SourceReader(source, index)
    const interval = forIndex(source.indices, index).field?.interval
    if (interval) {
      const endsOf = (range: Value): number[] =>
        interval.ends(range).map((end) => interval.bound.toDouble(end))
      return (batch, emit) => {
        const { places, values } = reader.values(batch)
        emitInPortions(emit, (add) => spreadRanges(places, values.map(endsOf), axis, groupOf, add))
      }
    }
    const emitDistinct = distinctEmitter()
    return (batch, emit, tally) => {
      const { places, values, repeats } = reader.intervals(batch, groupsOf, tally)
      if (repeats || isLimited) emitDistinct(places, values, emit)
      else emit(places, values)
    }
  }
}

/** The value of a range field counts in every interval that it touches. A row's ranges ascend by their starts. */
function spreadRanges(
  places: Int32Array,
  ranges: readonly (readonly number[])[],
  axis: Axis,
  groupOf: (step: number) => number,
  add: (place: number, group: number) => void,
): void {
  const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = axis.limits
  let unvisited = Number.NEGATIVE_INFINITY
  ranges.forEach(([from = 0, to = 0], at) => {
    if (places[at] !== places[at - 1]) unvisited = Number.NEGATIVE_INFINITY
    const last = axis.stepOf(Math.min(to, max))
    for (let step = Math.max(unvisited, axis.stepOf(Math.max(from, min))); step <= last; step = unvisited) {
      unvisited = axis.next(step)
      // So far from zero, a double cannot tell one step from the next.
      if (!(unvisited > step))
        throw illegalArgument('A range is too wide for a histogram. Limit it with [hard_bounds].')
      const group = groupOf(step)
      if (group >= 0) add(places[at] as number, group)
    }
  })
}
