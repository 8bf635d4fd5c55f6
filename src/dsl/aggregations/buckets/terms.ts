import { compareValues, type Value } from '../../../common/values.js'
import { ALL } from '../../resolved/clause.js'
import type { AggregationParser, AggregationScope, Pass } from '../aggregation.js'
import { optionsOf } from '../options.js'
import { forEachBatch, forIndex, IGNORE } from '../passes.js'
import type { BucketKey } from '../results.js'
import { asString, DOUBLE_FORMAT } from '../values/format.js'
import { ValueIds } from '../values/ids.js'
import { SourceReader } from '../values/reader.js'
import { resolveKeySource, type Source } from '../values/resolve-source.js'
import { parseSource, SOURCE_OPTIONS, TERM_TYPES } from '../values/source.js'
import { distinctEmitter } from './emitters.js'
import { CANDIDATE_BYTES, type Candidate, countGroups, type Grouping } from './grouping.js'
import { descend } from './nested.js'
import { type Compare, resolveOrder } from './order.js'
import { parseTermFilter } from './term-filter.js'
import { parseTopTerms, TOP_TERMS_OPTIONS, type TopTerms, topBuckets } from './top-terms.js'

export const parseTerms: AggregationParser = (body, context) => {
  const option = optionsOf('terms', body, [...SOURCE_OPTIONS, ...TOP_TERMS_OPTIONS, 'include', 'exclude'])
  const spec = parseSource(option, context)
  const top = parseTopTerms(option, context.name)
  const filter = parseTermFilter(option)
  return {
    buckets: 'many',
    resolve(scope) {
      const { budget } = scope
      const source = resolveKeySource(spec, scope, TERM_TYPES)
      const accepts = filter(source, scope)
      const children = scope.children()
      const order = resolveOrder(top.criteria, children, budget)
      return {
        *run(owners) {
          const table = new ValueIds(budget)
          const termOf = (group: number): Value => table.values[group] as Value
          const compareGroups: Compare<number> = (a, b) => compareValues(termOf(a), termOf(b))
          const grouping = byTerms(source, table)
          const counted = yield* countGroups(grouping, owners, budget)
          if (top.minDocCount === 0) yield listingAllTerms(source, table, scope)

          const isAccepted = table.values.map((term) => accepts(term))
          const candidates = counted.map((all) => all.filter(({ group }) => isAccepted[group]))
          if (top.minDocCount === 0) {
            const groups = isAccepted.flatMap((accepted, group) => (accepted ? [group] : []))
            addEmptyTerms(candidates, groups.sort(compareGroups), top, scope)
          }
          const keyOf = ({ group }: Candidate): BucketKey => termKey(termOf(group), source)
          const type = `${typeLetter(source)}terms`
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

/** A row's groups are the ids of its values in the table. */
export function byTerms(source: Source, table: ValueIds): Grouping {
  return (index) => {
    const reader = new SourceReader(source, index)
    const emitDistinct = distinctEmitter()
    return (batch, emit, tally) => {
      if (tally && reader.tally(batch, (value, count) => tally(table.idOf(value), count))) return
      const { places, values, repeats } = reader.ids(batch, table)
      if (repeats) emitDistinct(places, values, emit)
      else emit(places, values)
    }
  }
}

export function termKey(term: Value, { type, format }: Source): BucketKey {
  const label = format.text(term)
  if (typeof term === 'string') return { key: [term], label, json: { key: label } }
  const key = type === 'double' ? DOUBLE_FORMAT.json(term) : term
  return { key: [term], label, json: { key, key_as_string: asString(format, term) } }
}

/** How `typed_keys` tells strings, longs and doubles apart. */
export function typeLetter({ type }: Source): string {
  return type === 'keyword' || type === 'ip' ? 's' : type === 'double' ? 'd' : 'l'
}

/** The pass that puts the values of every document into the table, whether it matches or not. */
function listingAllTerms(source: Source, table: ValueIds, { nestedPath, perIndex }: AggregationScope): Pass {
  const hasRows = perIndex(({ mapping }) => nestedPath === '' || mapping.object(nestedPath)?.nested)
  return (index) => {
    const reader = new SourceReader(source, { ...index, query: ALL })
    if (forIndex(hasRows, index))
      forEachBatch(index, ALL, (batch) =>
        reader.ids(nestedPath === '' ? batch : descend(batch, nestedPath), table),
      )
    return IGNORE
  }
}

/** Terms without documents differ only in their keys, so each owner needs no more than the first few. */
function addEmptyTerms(
  candidates: Candidate[][],
  ascending: number[],
  top: TopTerms,
  { budget }: AggregationScope,
): void {
  const groups =
    top.criteria.find(({ by }) => by === '_key')?.direction === -1 ? ascending.reverse() : ascending
  candidates.forEach((list, owner) => {
    const present = new Set(list.map(({ group }) => group))
    const absent = groups.slice(0, present.size + top.shardSize).filter((group) => !present.has(group))
    budget.reserve(absent.length * CANDIDATE_BYTES)
    for (const group of absent) list.push({ owner, group, count: 0 })
  })
}
