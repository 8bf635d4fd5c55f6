import { illegalArgument } from '../../../common/errors.js'
import type { Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import type { ResolveContext } from '../../resolved/context.js'
import { type DocBatch, type PerDocument, withColumns } from '../../resolved/doc-cursor.js'
import { endOf, type ScoreBound } from '../../resolved/score-bound.js'

/** What a score function computes, before its weight. */
export type Factor = (context: ResolveContext) => FactorCode

/** Without a `bound` it may give any number, or fail. */
export type FactorCode = PerDocument<number> & { readonly bound?: ScoreBound }

/** The bound of a factor that never fails, and never exceeds 1. */
export const AT_MOST_ONE: ScoreBound = { fields: [], highest: () => 1 }

/** More than rounding can lift a result above that of a better value. */
export const ROUNDING = 1 + 1e-12

export function withBound<Code extends object>(
  code: Code,
  bound: ScoreBound | undefined,
): Code & { readonly bound?: ScoreBound } {
  return Object.assign(code, { bound })
}

/** How a numeric field's values read as doubles. Dates read as milliseconds. */
export function doubleReader(field: Field, context: ResolveContext): (value: Value) => number {
  field.assertDocValues(context.index.name)
  if (!field.numeric)
    throw illegalArgument(
      `field [${field.name}] is of type [${field.type}], but only numeric types are supported.`,
    )
  return (value) => field.toDouble(value)
}

/** Whether the field's column holds its values as the doubles that score functions see. */
export const isReadByColumn = ({ computed, kind }: Field): boolean =>
  !computed && ['long', 'double', 'boolean', 'date'].includes(kind)

/** A factor for a batch of documents, as `ByColumn`, on those for which `where` is 1. */
export function factorColumn(code: PerDocument<number>, batch: DocBatch, where?: Float64Array): Float64Array {
  return code.byColumn?.(batch) ?? batch.run(code, where)
}

/** `checked` runs the script and refuses a negative result. The script's columns and bound leave that to it. */
export function withScriptColumns<Code extends object>(
  checked: Code,
  { byColumn, results }: PerDocument<number>,
): Code & Pick<FactorCode, 'byColumn' | 'bound'> {
  return withBound(
    withColumns(checked, byColumn && ((batch: DocBatch) => unlessNegative(byColumn(batch)))),
    results && endOf(results, ({ low, high }) => (low >= 0 ? high : Number.NaN)),
  )
}

/** Leaves the negative results to the run on one document, which refuses them. */
export function unlessNegative(results: Float64Array): Float64Array {
  for (let at = 0; at < results.length; at++) if ((results[at] as number) < 0) results[at] = Number.NaN
  return results
}
