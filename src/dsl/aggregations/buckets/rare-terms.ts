// Elasticsearch may miss a rare term, because it keeps the common ones in a filter. This counts them all.
import { illegalArgument } from '../../../common/errors.js'
import { readNumber } from '../../../common/read.js'
import { compareValues, type Value } from '../../../common/values.js'
import type { AggregationParser } from '../aggregation.js'
import { optionsOf, readSize } from '../options.js'
import { ValueIds } from '../values/ids.js'
import { resolveKeySource } from '../values/resolve-source.js'
import { parseSource, SOURCE_OPTIONS, TERM_TYPES } from '../values/source.js'
import { type Candidate, countGroups, fillBuckets } from './grouping.js'
import { parseTermFilter } from './term-filter.js'
import { byTerms, termKey, typeLetter } from './terms.js'

const MAX_DOC_COUNT = 100

export const parseRareTerms: AggregationParser = (body, context) => {
  const option = optionsOf('rare_terms', body, [
    ...SOURCE_OPTIONS,
    'max_doc_count',
    'precision',
    'include',
    'exclude',
  ])
  const spec = parseSource(option, context)
  const filter = parseTermFilter(option)
  const maxDocCount = option('max_doc_count', readSize(context.name)) ?? 1
  if (maxDocCount > MAX_DOC_COUNT)
    throw illegalArgument(`[max_doc_count] must be smaller than ${MAX_DOC_COUNT} in [${context.name}]`)
  if ((option('precision', readNumber) ?? 1) < 0.00001)
    throw illegalArgument('[precision] must be greater than 0.00001')
  return {
    buckets: 'many',
    resolve(scope) {
      const { budget } = scope
      const source = resolveKeySource(spec, scope, TERM_TYPES)
      if (source.type === 'double')
        throw illegalArgument('RareTerms aggregation does not support floating point fields.')
      const accepts = filter(source, scope)
      const children = scope.children()
      return {
        *run(owners) {
          const table = new ValueIds(budget)
          const termOf = ({ group }: Candidate): Value => table.values[group] as Value
          const grouping = byTerms(source, table)
          const chosen = (yield* countGroups(grouping, owners, budget)).map((all) => {
            const rare = all.filter(
              (candidate) => candidate.count <= maxDocCount && accepts(termOf(candidate)),
            )
            budget.checkBuckets(rare.length)
            return rare.sort((a, b) => a.count - b.count || compareValues(termOf(a), termOf(b)))
          })
          const keyOf = (candidate: Candidate) => termKey(termOf(candidate), source)
          const bucketsOf = yield* fillBuckets(chosen, { grouping, children, budget, keyOf })
          return (owner) => ({
            shape: 'buckets',
            type: `${typeLetter(source)}rareterms`,
            buckets: bucketsOf(owner),
          })
        },
      }
    },
  }
}
