// `stats`, and `min`, `max`, `sum` and `avg`, which each show one of its numbers.
import { doubleJson } from '../../../common/java-numbers.js'
import type { JsonObject } from '../../../common/json.js'
import type { AggregationParser, AggregationScope, Aggregator, Passes } from '../aggregation.js'
import { optionsOf } from '../options.js'
import type { MetricResult } from '../results.js'
import type { ValueFormat } from '../values/format.js'
import { resolveSource } from '../values/resolve-source.js'
import { NUMERIC_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import { mapNumbers, multiValueMetric, reading, singleValueMetric, valueResult } from './metric.js'
import { type Stats, Summary } from './summary.js'

const STATS_NAMES: readonly string[] = ['count', 'min', 'max', 'avg', 'sum']

export const parseStats = summarizing(
  (run) => multiValueMetric((name) => STATS_NAMES.includes(name), run),
  (stats, format) => statsResult('stats', stats, format),
)

export function parseStatistic(name: 'min' | 'max' | 'sum' | 'avg'): AggregationParser {
  return summarizing(singleValueMetric, (stats, format) =>
    valueResult(name, stats[name], format, name === 'sum' || stats.count > 0),
  )
}

function summarizing(
  define: typeof singleValueMetric,
  show: (stats: Stats, format: ValueFormat) => MetricResult,
): AggregationParser {
  return (body, context) => {
    const spec = parseSource(optionsOf(context.type, body, SOURCE_OPTIONS), context)
    const resolve = (scope: AggregationScope): Aggregator => {
      const source = resolveSource(spec, scope, NUMERIC_TYPES)
      return define(function* (owners): Passes<(owner: number) => MetricResult> {
        const summary = new Summary(owners, scope.budget)
        yield reading(source, (reader, batch) => summary.read(reader, batch))
        return (owner) => show(summary.of(owner), source.format)
      })
    }
    return { buckets: 'none', resolve }
  }
}

export function statsResult(type: string, stats: Stats, format: ValueFormat): MetricResult {
  return {
    shape: 'metric',
    type,
    named: (name) => (STATS_NAMES.includes(name) ? stats[name as keyof Stats] : undefined),
    get json() {
      return statsJson(stats, format)
    },
  }
}

export function statsJson({ count, ...numbers }: Stats, format: ValueFormat): JsonObject {
  if (count === 0) return { count, min: null, max: null, avg: null, sum: doubleJson(0) }
  const texts = format.isRaw ? {} : mapNumbers(numbers, format.text, '_as_string')
  return { count, ...mapNumbers(numbers, doubleJson), ...texts }
}
