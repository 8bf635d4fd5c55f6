import type { Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import type { Clause, ScoreCode } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import type { ByColumn } from '../../resolved/doc-cursor.js'
import { openValues } from '../../scripts/field-values.js'

/**
 * Matches the documents that have a value in the field, and gives each the score of its best one.
 * `firstScores` gives the score of each document's first value, where the values are not plain numbers.
 */
export function featureClause(
  field: Field,
  scoreOf: (value: Value) => number,
  context: ResolveContext,
  firstScores: ByColumn = (batch) =>
    batch.lowest(field).map((value) => (Number.isNaN(value) ? value : scoreOf(value))),
): Clause {
  const perDocument: ScoreCode = (cursor) => {
    const values = openValues(field, cursor, context)
    return () => {
      let best = 0
      for (let at = values.size() - 1; at >= 0; at--) best = Math.max(best, scoreOf(values.get(at)))
      return Math.fround(best)
    }
  }
  const byColumn: ByColumn = (batch) => {
    const [scores, sizes] = [firstScores(batch), batch.sizes(field)]
    for (let at = 0; at < batch.length; at++) if (sizes[at] !== 1) scores[at] = Number.NaN
    return scores
  }
  const score = field.computed ? perDocument : Object.assign(perDocument, { byColumn })
  return { kind: 'function-score', clause: { kind: 'exists', field }, filters: [], score }
}
