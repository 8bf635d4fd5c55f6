import type { AggregationParser } from '../aggregation.js'
import { optionsOf } from '../options.js'
import { resolveSource } from '../values/resolve-source.js'
import { ALL_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import { countResult, reading, singleValueMetric } from './metric.js'

export const parseValueCount: AggregationParser = (body, context) => {
  const spec = parseSource(optionsOf('value_count', body, SOURCE_OPTIONS), context)
  return {
    buckets: 'none',
    resolve(scope) {
      const source = resolveSource(spec, scope, ALL_TYPES)
      return singleValueMetric(function* (owners) {
        const counts = scope.budget.numbers(owners)
        yield reading(source, (reader, batch) => {
          for (const place of reader.places(batch)) (counts[batch.owners[place] as number] as number)++
        })
        return (owner) => countResult('value_count', counts[owner] as number)
      })
    },
  }
}
