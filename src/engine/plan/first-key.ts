import type { Clause } from '../../dsl/resolved/clause.js'
import type { KeyValue, SortKey } from '../../dsl/resolved/sort-key.js'
import { isSingleValued } from '../sql/column-sql.js'
import { type Layout, ROOT } from '../storage/layout.js'

/** A value of the key that no match sorts before, if the query has a range on the key's own field. */
export function firstKeyOf(
  query: Clause,
  { source, order, collate }: SortKey,
  layout: Layout,
): KeyValue | undefined {
  if (source.kind !== 'extreme' || source.nested || collate) return undefined
  const column = layout.column(source.field.name, ROOT)
  // Of several values, the one that is sorted by need not be the one in the range.
  if (!column || column.tokenized || !isSingleValued(column)) return undefined

  const boundIn = (clause: Clause): KeyValue | undefined => {
    if (clause.kind === 'constant' || clause.kind === 'boost') return boundIn(clause.clause)
    if (clause.kind === 'bool')
      return clause.filter
        .concat(clause.must)
        .map(boundIn)
        .find((bound) => bound !== undefined)
    if (clause.kind !== 'ranges' || clause.field !== source.field || clause.ranges.length !== 1)
      return undefined
    return clause.ranges[0]?.[order === 'asc' ? 'from' : 'to']?.value
  }
  return boundIn(query)
}
