// What `range`, `date_range` and `geo_distance` share: buckets between a `from` and a `to`, which may overlap.

import { checkDeadline } from '../../../common/deadline.js'
import { illegalArgument } from '../../../common/errors.js'
import { doubleJson } from '../../../common/java-numbers.js'
import { isNumber, type Json } from '../../../common/json.js'
import { readBoolean, readList, readNumber, readObject, readString } from '../../../common/read.js'
import { scratchInts } from '../../../common/scratch.js'
import { compareValues } from '../../../common/values.js'
import type { AggregationScope, Aggregator, Batch, OpenIndex } from '../aggregation.js'
import { type Options, optionsOf } from '../options.js'
import type { BucketKey } from '../results.js'
import type { Entries } from '../values/codes.js'
import { asString, type ValueFormat } from '../values/format.js'
import { type Candidate, fixedBuckets, type Grouping } from './grouping.js'

export interface RangeSpec {
  readonly key: string | undefined
  readonly from: number | string | undefined
  readonly to: number | string | undefined
}

/** Holds `from`, and the values up to but without `to`. An open end is infinite. */
export interface NumberRange {
  readonly key: string | undefined
  readonly from: number
  readonly to: number
}

export function parseRanges(option: Options, name: string): { specs: RangeSpec[]; keyed: boolean } {
  const specs = option('ranges', (json) => readList(json).map(readRange)) ?? []
  if (specs.length === 0) throw illegalArgument(`No [ranges] specified for the [${name}] aggregation`)
  return { specs, keyed: option('keyed', readBoolean) ?? false }
}

function readRange(json: Json): RangeSpec {
  const given = Object.entries(readObject(json, 'ranges')).filter(([, value]) => value !== null)
  const option = optionsOf('range', Object.fromEntries(given), ['key', 'from', 'to'])
  const readEnd = (value: Json, name: string) => (isNumber(value) ? readNumber : readString)(value, name)
  return { key: option('key', readString), from: option('from', readEnd), to: option('to', readEnd) }
}

export interface RangeSource {
  readonly ranges: readonly NumberRange[]
  readonly keyed: boolean
  readonly format: ValueFormat
  open(index: OpenIndex): {
    read(batch: Batch): Entries<Float64Array>
    /** A range's end as precise as the values are. */
    round?(end: number): number
  }
}

/** The buckets are in the order of their `from`, and then of their `to`. */
export function rangeAggregator(
  scope: AggregationScope,
  { ranges, keyed, format, open }: RangeSource,
): Aggregator {
  const sorted = ranges.toSorted((a, b) => compareValues(a.from, b.from) || compareValues(a.to, b.to))
  const keys = sorted.map((range) => rangeKey(range, format, keyed))
  const grouping: Grouping = (index) => {
    const { read, round = (end: number) => end } = open(index)
    const ends = sorted.map(({ from, to }) => [round(from), round(to)] as const)
    return (batch, emit) => {
      const entries = read(batch)
      const places = scratchInts(entries.places.length + 1)
      const groups = scratchInts(entries.places.length)
      ends.forEach(([from, to], group) => {
        checkDeadline()
        const count = findBetween(entries, from, to, places)
        emit(places.subarray(0, count), groups.fill(group, 0, count).subarray(0, count))
      })
    }
  }
  const keyOf = ({ group }: Candidate): BucketKey => keys[group] as BucketKey
  const filling = { grouping, children: scope.children(), budget: scope.budget, keyOf }
  return {
    *run(owners) {
      const bucketsOf = yield* fixedBuckets(sorted.length, owners, filling)
      return (owner) => ({ shape: 'buckets', type: scope.type, buckets: bucketsOf(owner), keyed })
    },
  }
}

/** Lists the places that have a value in the range, each once, and returns how many there are. */
function findBetween(
  { places, values, repeats }: Entries<Float64Array>,
  from: number,
  to: number,
  found: Int32Array,
): number {
  let count = 0
  for (let at = 0; at < values.length; at++) {
    const value = values[at] as number
    if (repeats && count > 0 && found[count - 1] === places[at]) continue
    found[count] = places[at] as number
    count += Number(value >= from) & Number(value < to)
  }
  return count
}

function rangeKey({ key, from, to }: NumberRange, format: ValueFormat, keyed: boolean): BucketKey {
  const label = key ?? [from, to].map((end) => (Number.isFinite(end) ? format.text(end) : '*')).join('-')
  const json = {
    key: keyed ? undefined : label,
    ...(Number.isFinite(from) && { from: doubleJson(from), from_as_string: asString(format, from) }),
    ...(Number.isFinite(to) && { to: doubleJson(to), to_as_string: asString(format, to) }),
  }
  return { key: [label], label, json }
}
