import type { Json } from '../../common/json.js'
import type { Value } from '../../common/values.js'
import type { Token } from '../analysis/analyzer.js'
import type { Field } from '../fields/field.js'
import type { FieldSink, KeyedField } from '../fields/field-spec.js'
import { FIELD_NAMES_FIELD, IGNORED_FIELD } from '../fields/metadata-fields.js'
import { DynamicFields } from './dynamic-fields.js'
import type { Mapping } from './mapping.js'
import { ObjectBuilder } from './object-builder.js'

/** Collects what the fields make of one document, and what the document adds to the mapping. */
export class DocumentValues implements FieldSink {
  readonly id: string
  readonly routing: string | undefined
  readonly root = new ObjectBuilder('')
  /** The root or nested object that values go to. */
  current = this.root
  private readonly mapping: Mapping
  private dynamicFields: DynamicFields | undefined

  constructor(mapping: Mapping, id: string, routing: string | undefined) {
    this.mapping = mapping
    this.id = id
    this.routing = routing
  }

  get added(): DynamicFields {
    this.dynamicFields ??= new DynamicFields(this.mapping)
    return this.dynamicFields
  }

  grownMapping(): Mapping {
    return this.dynamicFields?.grownMapping() ?? this.mapping
  }

  add(field: Field, value: Value): void {
    this.current.add(field, value)
  }

  addTokens(field: Field, tokens: Token[], gap: number): void {
    this.current.addTokens(field, tokens, gap)
  }

  addToKey(parent: KeyedField, key: string, value: Value): void {
    const name = `${parent.name}.${key}`
    const field = this.mapping.keyColumns.includes(name)
      ? this.mapping.concreteField(name)
      : this.added.addKey(parent, key)
    if (field?.origin.kind === 'key') this.current.add(field, value)
  }

  valuesOf(field: Field): readonly Value[] {
    return this.current.valuesOf(field)
  }

  ignore({ name }: { readonly name: string }): void {
    this.root.add(IGNORED_FIELD, name.toWellFormed())
  }

  skip({ name }: Field): void {
    this.current.add(FIELD_NAMES_FIELD, name.toWellFormed())
  }

  settle(field: Field, parameter: string, value: Json): Json {
    return this.added.settle(field, parameter, value)
  }
}
