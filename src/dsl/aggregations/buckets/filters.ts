import { checkDeadline } from '../../../common/deadline.js'
import { illegalArgument, parsingError } from '../../../common/errors.js'
import { entriesOf, isObject, type Json } from '../../../common/json.js'
import { optional, readBoolean, readString, refuseUnknown, tokenName } from '../../../common/read.js'
import { compareText } from '../../../common/values.js'
import { parseQuery } from '../../queries/parse-query.js'
import type { Clause } from '../../resolved/clause.js'
import type { AggregationParser } from '../aggregation.js'
import { forIndex, matcher, placesWhere } from '../passes.js'
import { resolveFilter } from './filter.js'
import { type Candidate, fixedBuckets, type Grouping } from './grouping.js'

export const parseFilters: AggregationParser = (body, context) => {
  const unknown = (key: string, value: Json) =>
    parsingError(`Unknown key for a ${tokenName(value)} in [${context.name}]: [${key}].`)
  refuseUnknown(body, ['filters', 'other_bucket', 'other_bucket_key', 'keyed'], unknown)
  const { filters = [] } = body
  if (!isObject(filters) && !Array.isArray(filters)) throw unknown('filters', filters)
  const areNamed = isObject(filters)
  // Elasticsearch lists named filters by their names, and the others as they are written.
  const entries = areNamed
    ? entriesOf(filters).sort(([a], [b]) => compareText(a, b))
    : filters.map((filter, at) => [String(at), filter] as const)
  if (entries.length === 0) throw illegalArgument('[filters] cannot be empty.')
  const queries = entries.map(([, filter]) => parseQuery(filter, context))
  const otherKey = optional(body.other_bucket_key, 'other_bucket_key', readString)
  const hasOther = optional(body.other_bucket, 'other_bucket', readBoolean) ?? otherKey !== undefined
  const labels = [...entries.map(([name]) => name), ...(hasOther ? [otherKey ?? '_other_'] : [])]
  const keyed = (optional(body.keyed, 'keyed', readBoolean) ?? true) && areNamed
  const keyOf = ({ group }: Candidate) => {
    const label = labels[group] as string
    return { key: [label], label, json: areNamed && !keyed ? { key: label } : {} }
  }

  return {
    buckets: 'many',
    resolve(scope) {
      const clauses = queries.map((query) => resolveFilter(query, scope))
      const grouping = byFilters(clauses, scope.nestedPath, hasOther)
      const filling = { grouping, children: scope.children(), budget: scope.budget, keyOf }
      return {
        *run(owners) {
          const bucketsOf = yield* fixedBuckets(labels.length, owners, filling)
          return (owner) => ({ shape: 'buckets', type: 'filters', buckets: bucketsOf(owner), keyed })
        },
      }
    },
  }
}

function byFilters(filters: readonly (readonly Clause[])[], path: string, hasOther: boolean): Grouping {
  return (index) => {
    const matchers = filters.map((clauses) => matcher(index, forIndex(clauses, index), path))
    return (batch, emit) => {
      const emitGroup = (places: Int32Array, group: number): void =>
        emit(places, new Int32Array(places.length).fill(group))
      const isMatched = new Uint8Array(hasOther ? batch.rows.length : 0)
      matchers.forEach((match, group) => {
        checkDeadline()
        const places = match(batch)
        if (hasOther) for (const place of places) isMatched[place] = 1
        emitGroup(places, group)
      })
      if (hasOther)
        emitGroup(
          placesWhere(isMatched.length, (place) => isMatched[place] === 0),
          matchers.length,
        )
    }
  }
}
