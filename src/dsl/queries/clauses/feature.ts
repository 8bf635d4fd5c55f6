import type { Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import type { Clause } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { openValues } from '../../scripts/field-values.js'

/** Matches the documents that have a value in the field, and gives each the score of its best one. */
export function featureClause(
  field: Field,
  scoreOf: (value: Value) => number,
  context: ResolveContext,
): Clause {
  return {
    kind: 'function-score',
    clause: { kind: 'exists', field },
    filters: [],
    score(cursor) {
      const values = openValues(field, cursor, context)
      return () => {
        let best = 0
        for (let at = values.size() - 1; at >= 0; at--) best = Math.max(best, scoreOf(values.get(at)))
        return Math.fround(best)
      }
    },
  }
}
