// What a field is given: when it is made, and when it indexes a document.
import type { Json, JsonObject } from '../../common/json.js'
import type { Value } from '../../common/values.js'
import type { Token } from '../analysis/analyzer.js'
import type { Analysis } from '../analysis/registry.js'
import type { Field, Origin, Similarity } from './field.js'

/** An index's similarities by name. A field that names none has `default`. */
export type Similarities = ReadonlyMap<string, Similarity>

/** What an index's settings decide for all of its fields. */
export interface FieldDefaults {
  readonly analysis: Analysis
  readonly similarities: Similarities
  readonly coerce: boolean
  readonly ignoreMalformed: boolean
  readonly ignoreAbove: number
}

export interface FieldSpec {
  readonly name: string
  readonly nestedPath: string
  /** From `readDefinition`. */
  readonly definition: JsonObject
  readonly defaults: FieldDefaults
  /** Default: a column. */
  readonly origin?: Origin
}

/** A field that takes any keys, as `flattened` does. */
export interface KeyedField {
  readonly name: string
  /** The field that `NAME.KEY` stands for. */
  keyField(key: string, hasColumn: boolean): Field
}

/** The root or nested object of a document that is being indexed, which fields hand their values to. */
export interface FieldSink {
  readonly id: string
  readonly routing: string | undefined
  add(field: Field, value: Value): void
  /** The tokens of one value. `gap` positions stay empty before those of the next. */
  addTokens(field: Field, tokens: Token[], gap: number): void
  /** Adds a value to a key's own column, if the key has one or there is room for one more. */
  addToKey(field: KeyedField, key: string, value: Value): void
  valuesOf(field: Field): readonly Value[]
  /** Notes in `_ignored` that a value was left out. */
  ignore(field: Field): void
  /** Notes in `_field_names` that the field has a value which is not indexed. */
  skip(field: Field): void
  /** Sets a parameter that the first document decides, and gives its value, which an earlier call may have set. */
  settle(field: Field, parameter: string, value: Json): Json
}
