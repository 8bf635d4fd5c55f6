import { illegalArgument } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { LIMITS } from '../../../common/limits.js'
import { readList, readObject } from '../../../common/read.js'
import type { Value } from '../../../common/values.js'
import type { AggregationParser } from '../aggregation.js'
import type { Budget } from '../budget.js'
import { optionsOf } from '../options.js'
import type { BucketKey } from '../results.js'
import { PairIds, ValueIds } from '../values/ids.js'
import { SourceReader } from '../values/reader.js'
import { resolveKeySource, type Source } from '../values/resolve-source.js'
import { parseSource, SOURCE_OPTIONS, TERM_TYPES } from '../values/source.js'
import { forEachCombination } from './combinations.js'
import { emitInPortions } from './emitters.js'
import { type Candidate, countGroups, type Grouping } from './grouping.js'
import { compareTuples, resolveOrder } from './order.js'
import { parseTopTerms, TOP_TERMS_OPTIONS, topBuckets } from './top-terms.js'

export const parseMultiTerms: AggregationParser = (body, context) => {
  const option = optionsOf('multi_terms', body, [...TOP_TERMS_OPTIONS, 'terms'])
  const readPart = (json: Json) =>
    parseSource(optionsOf('terms', readObject(json, 'terms'), [...SOURCE_OPTIONS, 'time_zone']), context)
  const specs = option('terms', (json) => readList(json).map(readPart)) ?? []
  if (specs.length < 2) {
    throw illegalArgument(
      `The [terms] parameter in the aggregation [${context.name}] must be present and have at least 2 fields or scripts.${specs.length === 1 ? ' For a single field user terms aggregation.' : ''}`,
    )
  }
  if (specs.length > LIMITS.keySources)
    throw illegalArgument(`[terms] may have at most [${LIMITS.keySources}] fields or scripts`)
  const top = parseTopTerms(option, context.name)
  if (top.minDocCount === 0)
    throw illegalArgument(`[minDocCount] must be greater than or equal to 1. Found [0] in [${context.name}]`)
  return {
    buckets: 'many',
    resolve(scope) {
      const { budget } = scope
      const sources = specs.map((spec) => resolveKeySource(spec, scope, TERM_TYPES))
      const children = scope.children()
      const order = resolveOrder(top.criteria, children, budget)
      return {
        *run(owners) {
          const { grouping, termsOf } = byCombinations(sources, budget)
          const candidates = yield* countGroups(grouping, owners, budget)
          const compareGroups = (a: number, b: number): number => compareTuples(termsOf(a), termsOf(b))
          const keyOf = ({ group }: Candidate): BucketKey => combinedKey(termsOf(group), sources)
          const type = 'multi_terms'
          return yield* topBuckets(candidates, top, {
            type,
            grouping,
            order,
            compareGroups,
            children,
            budget,
            keyOf,
          })
        },
      }
    },
  }
}

/** A group is a chain of pairs: the id of the pair for the terms before the last, plus 1, and the last term's id. */
function byCombinations(
  sources: readonly Source[],
  budget: Budget,
): { grouping: Grouping; termsOf(group: number): Value[] } {
  const table = new ValueIds(budget)
  const pairs = new PairIds(budget)
  const extend = (before: number, id: number): number => pairs.idOf(before + 1, id)
  return {
    grouping(index) {
      const readers = sources.map((source) => new SourceReader(source, index))
      return (batch, emit) => {
        const ids = readers.map((reader) => reader.ids(batch, table))
        emitInPortions(emit, (add) =>
          forEachCombination(batch.rows.length, ids, (place, terms) => add(place, terms.reduce(extend, -1))),
        )
      }
    },
    termsOf(group) {
      const terms: Value[] = []
      for (let pair = group; pair >= 0; pair = (pairs.firsts[pair] as number) - 1)
        terms.push(table.values[pairs.seconds[pair] as number] as Value)
      return terms.reverse()
    },
  }
}

function combinedKey(terms: readonly Value[], sources: readonly Source[]): BucketKey {
  const label = sources.map(({ format }, at) => format.text(terms[at] as Value)).join('|')
  const key = sources.map(({ format }, at) => format.json(terms[at] as Value))
  return { key: terms, label, json: { key, key_as_string: label } }
}
