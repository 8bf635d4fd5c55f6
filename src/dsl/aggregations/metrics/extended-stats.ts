import { illegalArgument } from '../../../common/errors.js'
import { doubleJson, doubleText } from '../../../common/java-numbers.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { readNumber } from '../../../common/read.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf } from '../options.js'
import type { MetricResult } from '../results.js'
import { DOUBLE_FORMAT, type ValueFormat } from '../values/format.js'
import { resolveSource } from '../values/resolve-source.js'
import { NUMERIC_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import { mapNumbers, multiValueMetric, reading } from './metric.js'
import { statsJson } from './stats.js'
import { type Stats, Summary, Sums } from './summary.js'

export const parseExtendedStats: AggregationParser = (body, context) => {
  const option = optionsOf('extended_stats', body, [...SOURCE_OPTIONS, 'sigma'])
  const spec = parseSource(option, context)
  const sigma = option('sigma', (value) => readSigma(value, context.name)) ?? 2
  return {
    buckets: 'none',
    resolve(scope) {
      const source = resolveSource(spec, scope, NUMERIC_TYPES)
      return multiValueMetric(hasValue, function* (owners) {
        const summary = new Summary(owners, scope.budget)
        const squares = new Sums(owners, scope.budget)
        yield reading(source, (reader, batch) => {
          const entries = reader.numbers(batch)
          summary.add(entries, batch.owners)
          entries.values.forEach((value, at) => {
            squares.add(batch.owners[entries.places[at] as number] as number, value * value)
          })
        })
        return (owner) => resultOf(summary.of(owner), squares.of(owner), sigma, source.format)
      })
    },
  }
}

function readSigma(value: Json, name: string): number {
  const sigma = readNumber(value, 'sigma')
  if (sigma >= 0) return sigma
  throw illegalArgument(
    `[sigma] must be greater than or equal to 0. Found [${doubleText(sigma)}] in [${name}]`,
  )
}

function hasValue(name: string): boolean {
  const any = resultOf({ count: 0, min: 0, max: 0, avg: 0, sum: 0 }, 0, 0, DOUBLE_FORMAT)
  return any.named?.(name) !== undefined
}

function resultOf(stats: Stats, squares: number, sigma: number, format: ValueFormat): MetricResult {
  const { count, sum, avg } = stats
  const excess = squares - (sum * sum) / count
  // Rounding can make the excess of equal values negative.
  const [population, sampling] = [Math.max(0, excess / count), Math.max(0, excess / (count - 1))]
  const spread = {
    sum_of_squares: squares,
    variance: population,
    variance_population: population,
    variance_sampling: sampling,
    std_deviation: Math.sqrt(population),
    std_deviation_population: Math.sqrt(population),
    std_deviation_sampling: Math.sqrt(sampling),
  }
  const [reach, samplingReach] = [Math.sqrt(population) * sigma, Math.sqrt(sampling) * sigma]
  const bounds = {
    upper: avg + reach,
    lower: avg - reach,
    upper_population: avg + reach,
    lower_population: avg - reach,
    upper_sampling: avg + samplingReach,
    lower_sampling: avg - samplingReach,
  }
  return {
    shape: 'metric',
    type: 'extended_stats',
    named(name) {
      const stdBounds = Object.entries(bounds).map(([bound, value]) => [`std_${bound}`, value] as const)
      return [...Object.entries({ ...stats, ...spread }), ...stdBounds].find(([key]) => key === name)?.[1]
    },
    get json(): JsonObject {
      const show = (value: number): Json => (count === 0 ? null : doubleJson(value))
      const json = {
        ...statsJson(stats, format),
        ...mapNumbers(spread, show),
        std_deviation_bounds: mapNumbers(bounds, show),
      }
      if (format.isRaw || count === 0) return json
      const texts = mapNumbers(spread, format.text, '_as_string')
      return { ...json, ...texts, std_deviation_bounds_as_string: mapNumbers(bounds, format.text) }
    },
  }
}
