import { illegalArgument } from '../../../common/errors.js'
import type { Value } from '../../../common/values.js'
import type { Field } from '../../../schema/fields/field.js'
import type { ResolveContext } from '../../resolved/context.js'
import type { PerDocument } from '../../resolved/doc-cursor.js'

/** What a score function computes, before its weight. */
export type Factor = (context: ResolveContext) => PerDocument<number>

/** How a numeric field's values read as doubles. Dates read as milliseconds. */
export function doubleReader(field: Field, context: ResolveContext): (value: Value) => number {
  field.assertDocValues(context.index.name)
  if (!field.numeric)
    throw illegalArgument(
      `field [${field.name}] is of type [${field.type}], but only numeric types are supported.`,
    )
  return (value) => field.toDouble(value)
}
