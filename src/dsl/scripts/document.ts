// `doc`, `field(...)` and `params`: how a script sees the current document.
import { parseJson } from '../../common/json-parser.js'
import { scanned, unmetered } from '../../painless/runtime/budget.js'
import { badArgument, JavaException } from '../../painless/runtime/exception.js'
import { JavaMap, type MapEntry } from '../../painless/runtime/maps.js'
import { isNumeric, unbox } from '../../painless/runtime/numbers.js'
import { Box, JavaObject, type NumericType, type Value } from '../../painless/runtime/value.js'
import type { Field } from '../../schema/fields/field.js'
import type { ResolveContext } from '../resolved/context.js'
import type { DocCursor, ValueCursor } from '../resolved/doc-cursor.js'
import { DocValues } from './doc-values.js'
import { fromJson } from './json-values.js'

/** Gives any field's values in the document that a script runs on. */
export type OpenValues = (field: Field) => ValueCursor

/** `doc`. Its keys are the mapping's fields, which cannot be listed. */
export class DocLookup extends JavaMap {
  readonly className = 'Map'
  private readonly context: ResolveContext
  private readonly openValues: OpenValues
  private readonly opened = new Map<string, DocValues>()

  constructor(context: ResolveContext, openValues: OpenValues) {
    super()
    this.context = context
    this.openValues = openValues
  }

  override has(name: Value): boolean {
    return typeof name === 'string' && this.context.mapping.field(scanned(name)) !== undefined
  }

  override get(name: Value): DocValues {
    const text = String(name)
    return this.opened.get(text) ?? this.open(scanned(text))
  }

  find(): never {
    throw cannotList()
  }

  entries(): never {
    throw cannotList()
  }

  private open(name: string): DocValues {
    const { mapping, index, idFieldData } = this.context
    const field = mapping.field(name)
    if (!field) throw badArgument(`No field found for [${name}] in mapping`)
    if (field.name !== '_id' || !idFieldData()) field.assertDocValues(index.name)
    const values = new DocValues(field, () => this.openValues(field))
    this.opened.set(name, values)
    return values
  }
}

const cannotList = (): JavaException =>
  new JavaException('UnsupportedOperationException', 'the fields of [doc] cannot be listed')

/** Unlike `doc`, `field` keeps the narrower number types of the mapping. */
const NARROW_TYPES: Readonly<Record<string, NumericType>> = {
  byte: 'byte',
  short: 'short',
  integer: 'int',
  float: 'float',
  half_float: 'float',
}

/** `field('f')`, which never fails on an absent value or an unmapped field. */
export class FieldAccessor extends JavaObject {
  readonly className = 'Field'
  readonly name: string
  readonly values: DocValues | undefined
  /** The type of a number field's values. */
  readonly numberType: NumericType | undefined

  constructor(name: string, doc: DocLookup) {
    super()
    this.name = name
    this.values = doc.has(name) ? doc.get(name) : undefined
    const type = this.values?.elementType ?? 'def'
    this.numberType = isNumeric(type) ? (NARROW_TYPES[this.values?.field.type ?? ''] ?? type) : undefined
  }

  size(): number {
    return this.values?.size() ?? 0
  }

  get(index: number, fallback: Value): Value {
    const { values, numberType } = this
    const isPresent = values && index >= 0 && index < values.size()
    if (!numberType) return isPresent ? values.get(index) : fallback
    const other = unbox(fallback, numberType, true)
    return new Box(numberType, isPresent ? (values.read(index) as number) : other)
  }
}

/** `params`, with the entries that Elasticsearch adds to the request's own. */
export class Params extends JavaMap {
  readonly className = 'Map'
  private readonly given: JavaMap
  private readonly doc: DocLookup
  private readonly cursor: DocCursor
  private source: Value = null

  constructor(given: JavaMap, doc: DocLookup, cursor: DocCursor) {
    super()
    this.given = given
    this.doc = doc
    this.cursor = cursor
  }

  /** Forgets the last document's `_source`, which the script may have changed. */
  reset(): void {
    this.source = null
  }

  override has(key: Value): boolean {
    return ADDED.includes(key) || this.given.has(key)
  }

  override get(key: Value): Value {
    if (key === 'doc' || key === '_doc') return this.doc
    if (key === '_fields') throw badArgument('sortlite does not support [params._fields]')
    if (key !== '_source') return this.given.get(key)
    this.source ??= unmetered(() => fromJson(parseJson(this.cursor.source()), 'source'))
    return this.source
  }

  find(key: Value): MapEntry | undefined {
    return this.given.find(key)
  }

  entries(): readonly MapEntry[] {
    return this.given.entries()
  }
}

const ADDED: readonly Value[] = ['doc', '_doc', '_source']
