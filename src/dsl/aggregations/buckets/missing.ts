import type { AggregationParser } from '../aggregation.js'
import { optionsOf } from '../options.js'
import { pickRows, placesWhere } from '../passes.js'
import { SourceReader } from '../values/reader.js'
import { resolveSource } from '../values/resolve-source.js'
import { ALL_TYPES, parseSource, SOURCE_OPTIONS } from '../values/source.js'
import { singleBucket } from './single-bucket.js'

export const parseMissing: AggregationParser = (body, context) => {
  const spec = parseSource(optionsOf('missing', body, SOURCE_OPTIONS), context)
  return {
    buckets: 'one',
    resolve(scope) {
      const source = resolveSource(spec, scope, ALL_TYPES)
      return singleBucket(scope, scope.children(), (index, pass) => {
        const reader = new SourceReader(source, index)
        const collect = pass(index)
        return (batch) => {
          const hasValue = new Uint8Array(batch.rows.length)
          for (const place of reader.places(batch)) hasValue[place] = 1
          collect(
            pickRows(
              batch,
              placesWhere(hasValue.length, (place) => hasValue[place] === 0),
            ),
          )
        }
      })
    },
  }
}
