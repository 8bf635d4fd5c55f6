import { parseQuery, resolveQuery } from '../../queries/parse-query.js'
import type { ParsedQuery } from '../../queries/query.js'
import type { Clause } from '../../resolved/clause.js'
import type { AggregationParser, AggregationScope } from '../aggregation.js'
import { forIndex, matcher, pickRows } from '../passes.js'
import { singleBucket } from './single-bucket.js'

export const parseFilter: AggregationParser = (body, context) => {
  const query = parseQuery(body, context)
  return {
    buckets: 'one',
    resolve(scope) {
      const clauses = resolveFilter(query, scope)
      return singleBucket(scope, scope.children(), (index, pass) => {
        const match = matcher(index, forIndex(clauses, index), scope.nestedPath)
        const collect = pass(index)
        return (batch) => collect(pickRows(batch, match(batch)))
      })
    },
  }
}

/** The query's clause in each index, for the rows that the aggregation gets. */
export function resolveFilter(
  query: ParsedQuery,
  { perIndex, nestedPath }: AggregationScope,
): readonly Clause[] {
  return perIndex((context) => resolveQuery(query, { ...context, nestedPath }))
}
