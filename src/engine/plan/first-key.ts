import type { Clause } from '../../dsl/resolved/clause.js'
import type { KeyValue, SortKey } from '../../dsl/resolved/sort-key.js'
import { isSingleValued } from '../sql/column-sql.js'
import { type Layout, ROOT } from '../storage/layout.js'
import { conjuncts, rangeOf } from './conditions.js'

/** A value of the key that no match sorts before, if the query requires a range or values of the key's own field. */
export function firstKeyOf(
  query: Clause,
  { source, order, collate }: SortKey,
  layout: Layout,
): KeyValue | undefined {
  if (source.kind !== 'extreme' || source.nested || collate) return undefined
  const column = layout.column(source.field.name, ROOT)
  // Of several values, the one that is sorted by need not be the one in the range.
  if (!column || column.tokenized || !isSingleValued(column)) return undefined

  for (const clause of conjuncts(query)) {
    const range = 'field' in clause && clause.field === source.field ? rangeOf(clause) : undefined
    const bound = order === 'asc' ? range?.from : range?.to
    if (bound) return bound.value
  }
  return undefined
}
