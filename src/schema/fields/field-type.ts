import type { FieldSpec } from './field-spec.js'
import type { LeafField } from './leaf-field.js'
import type { Parameters } from './parameters.js'

/** One row of the table in `field-types.ts`. */
export interface FieldType {
  readonly parameters: Parameters
  /** Whether it is refused under another field's `fields`. */
  readonly standsAlone?: boolean
  /** May throw `unsupported`, which makes the field one that is stored but not indexed. */
  create(spec: FieldSpec): LeafField
}
