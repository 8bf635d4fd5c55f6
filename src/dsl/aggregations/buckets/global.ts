import { illegalArgument } from '../../../common/errors.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf } from '../options.js'
import { forEachBatch, IGNORE } from '../passes.js'
import { singleBucket } from './single-bucket.js'

/** All documents, whatever the query. The filter of an alias still applies. */
export const parseGlobal: AggregationParser = (body) => {
  optionsOf('global', body, [])
  return {
    buckets: 'one',
    resolve(scope) {
      const parent = scope.ancestors.at(-1)
      if (parent) {
        throw illegalArgument(
          `Aggregation [${parent.name}] cannot have a global sub-aggregation [${scope.name}]. Global aggregations can only be defined as top level aggregations`,
        )
      }
      return singleBucket(scope, scope.children(), (index, pass) => {
        forEachBatch(index, index.everything, pass({ ...index, query: index.everything }))
        return IGNORE
      })
    },
  }
}
