import { illegalArgument, unsupported } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { readObject } from '../../../common/read.js'
import type { FieldSink, FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { LeafField, TEXT_VALUES, textOf } from '../leaf-field.js'
import { BASE_PARAMETERS, type Parameters } from '../parameters.js'

/** What is known of a type's values although they are not indexed. */
export interface ValueShape {
  /** Throws the cause if a value that is not null is malformed. */
  check(value: Json, field: UnindexedField, sink: FieldSink): void
  readonly takesObjects?: boolean
  /** Whether Elasticsearch would search it when a text query names no field. Such a query is then refused. */
  readonly matchable?: boolean
  isOneValue?(array: Json[]): boolean
  /** What multi-fields are given. Default: the value itself. */
  forMultiFields?(value: Json): Json[]
  /** Whether `fields` lists the elements of an array that is one value. */
  readonly listsElements?: boolean
  /** How `fields` shows a value. Default: as it was written. */
  show?(value: Json): Json
}

export const SCALAR: ValueShape = { check: textOf, matchable: true }

/** A field that needs something that sortlite lacks. Its values are checked and stay in `_source`. */
export class UnindexedField extends LeafField {
  override readonly matchable: boolean
  override readonly textual: boolean
  override readonly takesObjects: boolean
  private readonly shape: ValueShape
  private readonly missing: string

  /** `missing` completes "sortlite does not support". */
  constructor(spec: FieldSpec, missing: string, shape: ValueShape, listed = true) {
    super({ ...spec, origin: { kind: 'unindexed', missing, listed } }, TEXT_VALUES)
    this.shape = shape
    this.missing = missing
    this.matchable = (shape.matchable ?? false) && this.type !== 'icu_collation_keyword'
    this.textual = this.matchable
    this.takesObjects = shape.takesObjects ?? false
  }

  /** A field of a type that sortlite has, whose definition asks for more, such as a plugin's analyzer. */
  static lacking(spec: FieldSpec, missing: string): UnindexedField {
    const isRange = String(spec.definition.type).endsWith('_range')
    const shape = isRange
      ? { check: (value: Json) => readObject(value, spec.name), takesObjects: true }
      : SCALAR
    return new UnindexedField(spec, missing, shape, spec.origin === undefined)
  }

  /** A field that its `script` would fill while a document is indexed. */
  static scripted(spec: FieldSpec): UnindexedField {
    const check = (): never => {
      throw illegalArgument('Cannot index data directly into a field with a [script] parameter')
    }
    const missing = 'the mapping parameter [script] outside a runtime field'
    return new UnindexedField(spec, missing, { check, matchable: true }, false)
  }

  override index(value: Json, sink: FieldSink): void {
    if (value !== null) this.shape.check(value, this, sink)
    if ((value ?? this.nullValue) !== null) sink.skip(this)
  }

  override isOneValue(array: Json[]): boolean {
    return this.shape.isOneValue?.(array) ?? false
  }

  override forMultiFields(value: Json): Json[] {
    return this.shape.forMultiFields?.(value) ?? [value]
  }

  override assertDocValues(): never {
    return this.refuse()
  }

  override assertSearchable(): never {
    return this.refuse()
  }

  termRange(): never {
    return this.refuse()
  }

  range(): never {
    return this.refuse()
  }

  override fetcher(format?: string): (source: Json) => Json[] {
    const hasNoSource = this.origin.kind === 'unindexed' && !this.origin.listed
    if (format !== undefined || hasNoSource) this.refuse()
    const fetch = this.writtenFetcher(format, this.shape.show)
    return this.shape.listsElements ? (source) => fetch(source).flat() : fetch
  }

  protected read(): undefined {
    return undefined
  }

  private refuse(): never {
    throw unsupported(`${this.missing}, used by the field [${this.name}]`)
  }
}

/** A type whose values are stored but never indexed. */
export function unindexedType(parameters: Parameters, shape: ValueShape): FieldType {
  return {
    parameters: { ...parameters, ...BASE_PARAMETERS },
    create: (spec) => new UnindexedField(spec, `the field type [${spec.definition.type}]`, shape),
  }
}
