import type { Value } from '../../common/values.js'
import type { Token } from '../analysis/analyzer.js'
import type { Field } from '../fields/field.js'

/** What Lucene would index as one document: a root, or one nested object. */
export interface IndexedObject {
  /** The nested path, or '' for the root. */
  readonly path: string
  /** How many nested objects lie below this one, at any depth. They are the ones just before it. */
  readonly span: number
  /** At most one entry per field. */
  readonly fields: readonly IndexedField[]
}

export interface IndexedField {
  readonly field: Field
  /** In any order, with repeats. Empty on a `text` field, and on no other. */
  readonly values: Value[]
  /** On `text` fields only: the tokens of all its values, by ascending position. */
  readonly tokens?: readonly Token[]
}
