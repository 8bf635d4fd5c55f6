import { illegalArgument, SortliteError } from '../../common/errors.js'
import { isNumber, isObject, type Json, type JsonObject } from '../../common/json.js'
import { tokenName } from '../../common/read.js'
import type { Bound, Range, Storage, Value } from '../../common/values.js'
import type { Field, Origin, RangeRequest, Scoring, SortType, ValueKind, ValueMatch } from './field.js'
import type { FieldSink, FieldSpec } from './field-spec.js'
import { scoringOf } from './scoring.js'

export interface Representation {
  readonly kind: ValueKind
  readonly storage: Storage
  readonly sortType: SortType
}

/** A scalar's text: `4.0` gives "4.0" and `true` "true". */
export function textOf(value: Json): string {
  if (typeof value === 'string') return value.toWellFormed()
  if (Object.is(value, -0)) return '-0.0'
  if (isNumber(value) || typeof value === 'boolean') return String(value)
  throw illegalArgument(`Expected text but found ${tokenName(value)}`)
}

export const TEXT_VALUES = { kind: 'keyword', storage: 'text', sortType: 'STRING' } as const

/** The spec of a field that its parent fills. `suffix` follows the parent's name. */
export function subFieldSpec(parent: FieldSpec, suffix: string, definition: JsonObject): FieldSpec {
  return { ...parent, name: parent.name + suffix, definition }
}

export function exactly(value: Value): Range {
  const bound = { value, inclusive: true }
  return { from: bound, to: bound }
}

/** The range whose bounds are the request's, each read by `read`. */
export function mapBounds({ from, to }: RangeRequest, read: (value: Json) => Value): Range {
  const map = (bound: RangeRequest['from']): Bound | undefined =>
    bound && { value: read(bound.value), inclusive: bound.inclusive }
  return { from: map(from), to: map(to) }
}

/** What the field types share. Its defaults describe a type that is searched and sorted by its whole value. */
export abstract class LeafField implements Field {
  readonly name: string
  readonly type: string
  readonly kind: ValueKind
  readonly storage: Storage
  readonly sortType: SortType
  readonly definition: JsonObject
  readonly nestedPath: string
  readonly indexed: boolean
  readonly tokenized: boolean = false
  readonly textual: boolean = false
  readonly numeric: boolean = false
  readonly matchable: boolean = true
  readonly collapsible: boolean = false
  readonly origin: Origin
  readonly computed: boolean
  readonly scoresTerms: boolean = false
  readonly scoring: Scoring
  readonly takesObjects: boolean = false
  /** The fields that this one fills besides itself, and that requests may name. */
  readonly subFields: readonly LeafField[] = []
  /** Those that it fills for its own use. */
  readonly hiddenFields: readonly LeafField[] = []
  readonly ignoreMalformed: boolean
  /** Values longer than this are left out, and noted in `_ignored`. */
  readonly ignoreAbove: number = Number.POSITIVE_INFINITY
  protected readonly nullValue: Json

  constructor(
    spec: FieldSpec,
    representation: Representation,
    ignoreMalformed = spec.defaults.ignoreMalformed,
  ) {
    const { definition } = spec
    this.name = spec.name
    this.type = String(definition.type)
    this.kind = representation.kind
    this.storage = representation.storage
    this.sortType = representation.sortType
    this.definition = definition
    this.nestedPath = spec.nestedPath
    this.origin = spec.origin ?? { kind: 'column' }
    this.computed = this.origin.kind === 'key' ? !this.origin.hasColumn : this.origin.kind !== 'column'
    this.scoring = scoringOf(spec, representation.kind === 'text')
    this.indexed = definition.index !== false
    this.ignoreMalformed = (definition.ignore_malformed ?? ignoreMalformed) === true
    this.nullValue = definition.null_value ?? null
  }

  get hasDocValues(): boolean {
    return this.definition.doc_values !== false
  }

  isOneValue(_array: Json[]): boolean {
    return false
  }

  parse(value: Json): Value | undefined {
    const given = value ?? this.nullValue
    return given === null ? undefined : this.read(given)
  }

  /** Hands over one value of a document. Throws the cause if the value is malformed. */
  index(value: Json, sink: FieldSink): void {
    const parsed = this.parse(value)
    if (parsed !== undefined && (this.indexed || this.hasDocValues)) sink.add(this, parsed)
  }

  /** Whether `ignore_malformed` lets this malformed value pass. It never does an object in place of a scalar. */
  forgives(value: Json): boolean {
    return this.ignoreMalformed && (this.takesObjects || !isObject(value))
  }

  /** The values that the field's multi-fields are given for one of its own. */
  forMultiFields(value: Json): Json[] {
    return [value]
  }

  /** On fields that take any keys: the field that `NAME.KEY` stands for. */
  keyField?(key: string, hasColumn: boolean): LeafField

  toDouble(value: Value): number {
    return Number(value)
  }

  assertSortable(): void {}

  assertDocValues(_indexName: string): void {
    if (this.hasDocValues) return
    throw illegalArgument(
      `Can't load fielddata on [${this.name}] because fielddata is unsupported on fields of type [${this.type}]. Use doc values instead.`,
    )
  }

  assertSearchable(): void {
    if (this.indexed || this.hasDocValues) return
    throw illegalArgument(`Cannot search on field [${this.name}] since it is not indexed nor has doc values.`)
  }

  abstract termRange(value: Json, now: number): ValueMatch | undefined

  abstract range(request: RangeRequest): ValueMatch | undefined

  normalize(text: string): string {
    return text.toWellFormed()
  }

  formatter(format?: string): (value: Value) => Json {
    if (format === undefined) return (value) => this.show(value)
    throw illegalArgument(`Field [${this.name}] of type [${this.type}] does not support custom formats`)
  }

  fetcher(format?: string): (source: Json) => Json[] {
    const show = this.sourceFormatter(format)
    const fetch = (source: Json): Json[] => {
      if (Array.isArray(source) && !this.isOneValue(source)) return source.flatMap(fetch)
      try {
        const value = this.parse(source)
        return value === undefined ? [] : [show(value, source ?? this.nullValue)]
      } catch (error) {
        if (error instanceof SortliteError) return []
        throw error
      }
    }
    return fetch
  }

  /** A `fetcher` for a type whose values `fields` shows as they were written, or as `show` rewrites them. */
  protected writtenFetcher(
    format: string | undefined,
    show = (value: Json): Json => value,
  ): (source: Json) => Json[] {
    if (format !== undefined) throw this.takesNoFormat()
    const fetch = (source: Json): Json[] => {
      if (Array.isArray(source) && !this.isOneValue(source)) return source.flatMap(fetch)
      return source === null ? [] : [show(source)]
    }
    return fetch
  }

  /** `parse` for a value that is not null. */
  protected abstract read(value: Json): Value | undefined

  /** A value in the type's default format. */
  protected show(value: Value): Json {
    return value
  }

  /** How `fields` shows a value, given also as it was written. */
  protected sourceFormatter(format: string | undefined): (value: Value, source: Json) => Json {
    if (format === undefined) return (value) => this.show(value)
    throw this.takesNoFormat()
  }

  private takesNoFormat(): SortliteError {
    return illegalArgument(`Field [${this.name}] of type [${this.type}] doesn't support formats.`)
  }
}
