import type { Range } from '../../common/values.js'
import type { Clause } from '../../dsl/resolved/clause.js'
import { countMatches } from '../../engine/plan/count.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { Field } from '../../schema/fields/field.js'

/**
 * Elasticsearch's `can_match`, which rules an index out without searching it. It knows only what the mapping
 * says and the lowest and highest value of each date field, so an index that passes may still have no match.
 */
export function canMatch(reader: IndexReader, clause: Clause): boolean {
  const passes = (part: Clause): boolean => canMatch(reader, part)
  if (clause.kind === 'constant' || clause.kind === 'boost') return passes(clause.clause)
  if (clause.kind === 'bool') {
    const { must, filter, should, minimumShould } = clause
    return must.every(passes) && filter.every(passes) && (minimumShould === 0 || should.some(passes))
  }
  if (clause.kind === 'ranges' && clause.field.dateUnit !== undefined)
    return clause.ranges.some((range) => overlapsValues(reader, clause.field, range))
  return clause.kind !== 'none'
}

/** Whether the range overlaps the span from the field's lowest value to its highest. */
function overlapsValues(reader: IndexReader, field: Field, { from, to }: Range): boolean {
  const hasValueIn = (range: Range): boolean =>
    countMatches(reader, { query: { kind: 'ranges', field, ranges: [range] } }, 1) > 0
  return hasValueIn({ from }) && hasValueIn({ to })
}
