// The values of any field in the current document, whether a column holds them or they are computed.
import type { Value } from '../../common/values.js'
import type { Field } from '../../schema/fields/field.js'
import type { ResolveContext } from '../resolved/context.js'
import type { DocCursor, PerDocument, ValueCursor } from '../resolved/doc-cursor.js'

/** Use this in place of `cursor.values(field)`, which knows only the fields that are not `computed`. */
export function openValues(field: Field, cursor: DocCursor, context: ResolveContext): ValueCursor {
  if (!field.computed) return cursor.values(field)
  const { name } = context.index
  return { size: () => 1, get: () => name }
}

/** Each document's values as a list: ascending, and text without repeats. */
export function fieldValues(field: Field, context: ResolveContext): PerDocument<readonly Value[]> {
  return (cursor) => {
    const values = openValues(field, cursor, context)
    return () => Array.from({ length: values.size() }, (_, at) => values.get(at))
  }
}
