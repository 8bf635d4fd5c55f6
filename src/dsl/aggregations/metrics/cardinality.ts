// Elasticsearch estimates the number of distinct values. This counts them, so its options change nothing.
import { illegalArgument } from '../../../common/errors.js'
import { readBoolean, readNumber } from '../../../common/read.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf, readWord } from '../options.js'
import { PairIds, ValueIds } from '../values/ids.js'
import { resolveSource } from '../values/resolve-source.js'
import { ALL_TYPES, FIELD_OPTIONS, parseSource } from '../values/source.js'
import { countResult, reading, singleValueMetric } from './metric.js'

const OPTIONS = [...FIELD_OPTIONS, 'script', 'precision_threshold', 'execution_hint', 'rehash']

export const parseCardinality: AggregationParser = (body, context) => {
  const option = optionsOf('cardinality', body, OPTIONS)
  const spec = parseSource(option, context)
  option('precision_threshold', (value, name) => {
    if (readNumber(value, name) >= 0) return
    throw illegalArgument(
      `[precisionThreshold] must be greater than or equal to 0. Found [${value}] in [${context.name}]`,
    )
  })
  option(
    'execution_hint',
    readWord('direct', 'global_ordinals', 'segment_ordinals', 'save_memory_heuristic', 'save_time_heuristic'),
  )
  option('rehash', readBoolean)
  return {
    buckets: 'none',
    resolve(scope) {
      const source = resolveSource(spec, scope, ALL_TYPES)
      return singleValueMetric(function* (owners) {
        const table = new ValueIds(scope.budget)
        const pairs = new PairIds(scope.budget)
        yield reading(source, (reader, batch) => {
          const { places, values } = reader.ids(batch, table)
          if (owners === 1) return
          for (let at = 0; at < values.length; at++)
            pairs.idOf(batch.owners[places[at] as number] as number, values[at] as number)
        })
        const counts = scope.budget.numbers(owners, owners === 1 ? table.values.length : 0)
        for (const owner of pairs.firsts.subarray(0, pairs.size)) (counts[owner] as number)++
        return (owner) => countResult('cardinality', counts[owner] as number)
      })
    },
  }
}
