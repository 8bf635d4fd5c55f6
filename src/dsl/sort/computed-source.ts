import type { Field } from '../../schema/fields/field.js'
import type { ResolveContext } from '../resolved/context.js'
import type { KeySource, NestedChoice } from '../resolved/sort-key.js'
import { checkComputable, constantValues, fieldValues } from '../scripts/field-values.js'
import type { Reducer } from './modes.js'

interface Reduction {
  /** Makes the key of one document's or one nested object's values. */
  readonly reduce: Reducer
  /** With `nested`: makes one key of those of the objects. */
  readonly nested?: NestedChoice & { readonly reduce: Reducer }
}

/** The source of a key on a field that no column holds. To the engine it is a constant or a script. */
export function computedSource(
  field: Field,
  { reduce, nested }: Reduction,
  context: ResolveContext,
): KeySource {
  const constant = nested ? undefined : constantValues(field, context)
  if (constant) return { kind: 'constant', value: constant.length > 0 ? reduce(constant) : null }
  checkComputable(field, context)
  const open = fieldValues(field, context)
  return {
    kind: 'script',
    nested,
    run(cursor) {
      const read = open(cursor)
      return () => {
        const values = read()
        return values.length > 0 ? reduce(values) : null
      }
    },
  }
}
