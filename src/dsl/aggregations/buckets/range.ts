// `range` and `date_range`, which differ in how they read a number: as a value, or as a date in the format.
import { SortliteError } from '../../../common/errors.js'
import { castToLong } from '../../../common/java-numbers.js'
import type { Field } from '../../../schema/fields/field.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf } from '../options.js'
import { forIndex } from '../passes.js'
import { forDoubles, type ValueFormat } from '../values/format.js'
import { SourceReader } from '../values/reader.js'
import { resolveSource } from '../values/resolve-source.js'
import { DATE_TYPES, NUMERIC_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import { parseRanges, type RangeSpec, rangeAggregator } from './ranges.js'

export const parseRange = rangeParser(false)
export const parseDateRange = rangeParser(true)

function rangeParser(ofDates: boolean): AggregationParser {
  return (body, context) => {
    const option = optionsOf(context.type, body, [
      ...SOURCE_OPTIONS,
      'ranges',
      'keyed',
      ...(ofDates ? ['time_zone'] : []),
    ])
    const spec = parseSource(option, context)
    const { specs, keyed } = parseRanges(option, context.name)
    const readEnd = (end: RangeSpec['from'], format: ValueFormat): number | undefined => {
      if (end === undefined || (typeof end === 'number' && !ofDates)) return end
      return Number(format.parse(typeof end === 'number' ? String(castToLong(end)) : end))
    }
    return {
      buckets: 'many',
      resolve(scope) {
        const source = resolveSource(spec, scope, ofDates ? DATE_TYPES : NUMERIC_TYPES)
        const format = forDoubles(source.format)
        const ranges = specs.map(({ key, from, to }) => ({
          key,
          from: readEnd(from, format) ?? Number.NEGATIVE_INFINITY,
          to: readEnd(to, format) ?? Number.POSITIVE_INFINITY,
        }))
        return rangeAggregator(scope, {
          ranges,
          keyed,
          format,
          open(index) {
            const reader = new SourceReader(source, index)
            const { field } = forIndex(source.indices, index)
            const round = field?.sortType === 'FLOAT' ? (end: number) => storedAs(field, end) : undefined
            return { read: (batch) => reader.numbers(batch), round }
          },
        })
      },
    }
  }
}

/** A float holds 0.1 as a little more, and a range that ends at 0.1 must not get it. */
function storedAs(field: Field, end: number): number {
  try {
    return Number.isFinite(end) ? Number(field.parse(end)) : end
  } catch (error) {
    // The end lies beyond what the type holds.
    if (error instanceof SortliteError) return end
    throw error
  }
}
