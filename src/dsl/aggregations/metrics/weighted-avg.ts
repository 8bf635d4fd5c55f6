import { illegalArgument } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { readObject, readString } from '../../../common/read.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf } from '../options.js'
import type { Entries } from '../values/codes.js'
import { numberFormat } from '../values/format.js'
import { SourceReader } from '../values/reader.js'
import { resolveSource } from '../values/resolve-source.js'
import { NUMERIC_TYPES, parseSource, type SourceSpec } from '../values/source.js'
import { singleValueMetric, valueResult } from './metric.js'
import { Sums } from './summary.js'

export const parseWeightedAvg: AggregationParser = (body, context) => {
  const option = optionsOf('weighted_avg', body, ['value', 'weight', 'format', 'value_type'])
  const readPart = (json: Json, name: string): SourceSpec =>
    parseSource(optionsOf(name, readObject(json, name), ['field', 'script', 'missing']), context)
  const [value, weight] = [option('value', readPart), option('weight', readPart)]
  if (!value || !weight)
    throw illegalArgument(`[${value ? 'weight' : 'value'}] must not be null: [${context.name}]`)
  const format = numberFormat(option('format', readString))
  option('value_type', readString)
  return {
    buckets: 'none',
    resolve(scope) {
      const valueSource = resolveSource(value, scope, NUMERIC_TYPES)
      const weightSource = resolveSource(weight, scope, NUMERIC_TYPES)
      return singleValueMetric(function* (owners) {
        const products = new Sums(owners, scope.budget)
        const weights = new Sums(owners, scope.budget)
        yield (index) => {
          const valueReader = new SourceReader(valueSource, index)
          const weightReader = new SourceReader(weightSource, index)
          return (batch) =>
            forEachPair(valueReader.numbers(batch), weightReader.numbers(batch), (place, value, weight) => {
              products.add(batch.owners[place] as number, value * weight)
              weights.add(batch.owners[place] as number, weight)
            })
        }
        return (owner) =>
          valueResult('weighted_avg', products.of(owner) / weights.of(owner), format, weights.of(owner) !== 0)
      })
    },
  }
}

/** Visits each value of the rows that have a weight. */
function forEachPair(
  values: Entries<Float64Array>,
  weights: Entries<Float64Array>,
  visit: (place: number, value: number, weight: number) => void,
): void {
  let at = 0
  values.places.forEach((place, entry) => {
    while ((weights.places[at] ?? place) < place) at++
    if (weights.places[at] !== place) return
    if (weights.places[at + 1] === place) {
      throw illegalArgument(
        'Encountered more than one weight for a single document. Use a script to combine multiple weights-per-doc into a single value.',
      )
    }
    visit(place, values.values[entry] as number, weights.values[at] as number)
  })
}
