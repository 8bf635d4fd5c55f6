import { type Int, LONG_MAX, LONG_MIN } from '../../common/values.js'
import { gather } from '../runtime/collections.js'
import type { Classes, ClassSpec } from '../runtime/library.js'
import { compareNaturally } from '../runtime/objects.js'
import { Box, JavaObject, type Value } from '../runtime/value.js'
import { averageOf, highest, lowest, type NumberStreamName, STREAM_TYPES, sumOf, widened } from './stream.js'

/** The `max` and `min` of no values. */
const EXTREMES = {
  int: [-(2 ** 31), 2 ** 31 - 1],
  long: [LONG_MIN, LONG_MAX],
  double: [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY],
} as const

/** `IntStream` gives `IntSummaryStatistics`. */
export const statisticsName = (stream: NumberStreamName): string =>
  stream.replace('Stream', 'SummaryStatistics')

/** What `summaryStatistics()` finds in a stream of numbers. */
export class Statistics extends JavaObject {
  readonly className: string
  readonly count: number
  readonly sum: Int
  readonly min: Int
  readonly max: Int
  readonly average: Int

  constructor(name: NumberStreamName, stream: Iterable<Value>) {
    super()
    const type = STREAM_TYPES[name]
    const values = gather(stream)
    const [least, most] = EXTREMES[type]
    this.className = statisticsName(name)
    this.count = values.length
    this.sum = sumOf(values, type === 'double' ? type : 'long').value
    this.min = widened(lowest(values, compareNaturally) ?? new Box(type, most), type).value
    this.max = widened(highest(values, compareNaturally) ?? new Box(type, least), type).value
    this.average = averageOf(values, type)?.value ?? 0
  }
}

const statisticsClass = (type: keyof typeof EXTREMES): ClassSpec => ({
  methods: {
    'long getCount()': (self: Statistics) => self.count,
    [`${type === 'double' ? type : 'long'} getSum()`]: (self: Statistics) => self.sum,
    [`${type} getMin()`]: (self: Statistics) => self.min,
    [`${type} getMax()`]: (self: Statistics) => self.max,
    'double getAverage()': (self: Statistics) => self.average,
  },
})

export const statisticsClasses = (): Classes => ({
  IntSummaryStatistics: statisticsClass('int'),
  LongSummaryStatistics: statisticsClass('long'),
  DoubleSummaryStatistics: statisticsClass('double'),
})
