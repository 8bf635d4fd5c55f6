import type { CalendarUnit } from '../../../common/dates/rounding.js'
import type { Json } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import { findCalendarUnit, readMillis } from '../buckets/date-intervals.js'
import { valueResult } from '../metrics/metric.js'
import { optionsOf } from '../options.js'
import type { MetricResult } from '../results.js'
import { numberFormat, type ValueFormat } from '../values/format.js'
import { bucketValue, parseGapPolicy, parseOnePath } from './bucket-values.js'
import type { PipelineParser } from './pipeline.js'

/** The mean length of a year in the Gregorian calendar. */
const YEAR = 31_556_952_000

const UNIT_MILLIS: Readonly<Record<CalendarUnit, number>> = {
  second: 1e3,
  minute: 6e4,
  hour: 36e5,
  day: 864e5,
  week: 7 * 864e5,
  month: YEAR / 12,
  quarter: YEAR / 4,
  year: YEAR,
}

/** The change from the bucket before. With a `unit`, also the change for each unit of time between the two. */
export const parseDerivative: PipelineParser = (body, { name }) => {
  const option = optionsOf('derivative', body, ['buckets_path', 'format', 'gap_policy', 'unit'])
  const path = parseOnePath(option, name)
  const numberOf = bucketValue(path, parseGapPolicy(option))
  const format = numberFormat(option('format', readString))
  const unit = option('unit', readUnit)
  return {
    kind: 'parent',
    needs: 'full series',
    paths: [path],
    prepare: () => (buckets, add) => {
      const values = buckets.map(numberOf)
      buckets.forEach((bucket, at) => {
        const [before, value] = [values[at - 1], values[at]]
        if (before === undefined || value === undefined) return
        const units = unit ? (Number(bucket.key[0]) - Number(buckets[at - 1]?.key[0])) / unit : 0
        add(bucket, resultOf(value - before, units, format))
      })
      return buckets
    },
  }
}

function readUnit(value: Json, name: string): number {
  const unit = findCalendarUnit(readString(value, name))
  return unit ? UNIT_MILLIS[unit] : readMillis(value, name)
}

function resultOf(change: number, units: number, format: ValueFormat): MetricResult {
  const result = valueResult('derivative', change, format)
  const normalized = units > 0 ? change / units : change
  const { value, value_as_string } = valueResult('derivative', normalized, format).json
  return {
    ...result,
    json:
      units > 0
        ? { ...result.json, normalized_value: value, normalized_value_as_string: value_as_string }
        : result.json,
    named: (name) => (name === 'normalized_value' ? normalized : undefined),
  }
}
