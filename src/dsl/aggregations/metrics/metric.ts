// What the metrics share: how a parent orders its buckets by one, and how a single value is shown.
import { illegalArgument } from '../../../common/errors.js'
import { doubleJson } from '../../../common/java-numbers.js'
import type { Json, JsonObject } from '../../../common/json.js'
import type { Aggregator, Batch, Pass, Passes } from '../aggregation.js'
import type { PathStep } from '../paths.js'
import type { MetricResult } from '../results.js'
import { asString, type ValueFormat } from '../values/format.js'
import { SourceReader } from '../values/reader.js'
import type { Source } from '../values/resolve-source.js'

type Run = (owners: number) => Passes<(owner: number) => MetricResult>

/** A metric whose results have a `value`. */
export function singleValueMetric(run: Run): Aggregator {
  return sortable(run, (key, name) => {
    if (key === undefined || key === 'value') return ({ value }) => value
    throw illegalArgument(
      `Ordering on a single-value metrics aggregation can only be done on its value. Either drop the key (a la "${name}") or change it to "value" (a la "${name}.value")`,
    )
  })
}

/** A metric whose results have `named` values. */
export function multiValueMetric(has: (name: string) => boolean, run: Run): Aggregator {
  return sortable(run, (key, name) => {
    if (key === undefined)
      throw illegalArgument(
        'When ordering on a multi-value metrics aggregation a metric name must be specified.',
      )
    if (!has(key))
      throw illegalArgument(`Unknown metric name [${key}] on multi-value metrics aggregation [${name}]`)
    return (result) => result.named?.(key)
  })
}

function sortable(
  run: Run,
  choose: (key: string | undefined, name: string) => (result: MetricResult) => number | undefined,
): Aggregator {
  return {
    run,
    sortBy(path) {
      const { name, key, metric } = path[0] as PathStep
      if (path.length > 1)
        throw illegalArgument(`Metrics aggregations cannot have sub-aggregations (at [>${name}]`)
      const numberOf = choose(key ?? metric, name)
      return function* (owners) {
        const resultOf = yield* run(owners)
        return (owner) => numberOf(resultOf(owner)) ?? Number.NaN
      }
    },
  }
}

/** The pass that hands each batch to `collect`, with a reader of the source's values. */
export function reading(source: Source, collect: (reader: SourceReader, batch: Batch) => void): Pass {
  return (index) => {
    const reader = new SourceReader(source, index)
    return (batch) => collect(reader, batch)
  }
}

/** Shows `{value, value_as_string}`, or `{value: null}` if there is none. `value` may be NaN or infinite then. */
export function valueResult(
  type: string,
  value: number,
  format: ValueFormat,
  exists = Number.isFinite(value),
): MetricResult {
  return {
    shape: 'metric',
    type,
    value,
    // Lazy, because buckets that are ordered by a metric need only the number, and most are never shown.
    get json(): JsonObject {
      return exists ? { value: doubleJson(value), value_as_string: asString(format, value) } : { value: null }
    },
  }
}

/** Shows a count, which has no format. */
export function countResult(type: string, value: number): MetricResult {
  return { shape: 'metric', type, value, json: { value } }
}

/** An object with the same keys, and each number shown by `show`. */
export function mapNumbers(
  numbers: Readonly<Record<string, number>>,
  show: (value: number) => Json,
  suffix = '',
): JsonObject {
  return Object.fromEntries(Object.entries(numbers).map(([name, value]) => [name + suffix, show(value)]))
}
