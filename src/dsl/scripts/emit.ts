// `emit`: how a runtime field's script gives its values.
import { SortliteError } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import type { Int, Value } from '../../common/values.js'
import { badArgument, nullPointer } from '../../painless/runtime/exception.js'
import type { Members } from '../../painless/runtime/library.js'
import type { JavaMap } from '../../painless/runtime/maps.js'
import type { Value as ScriptValue } from '../../painless/runtime/value.js'
import type { Field } from '../../schema/fields/field.js'
import { Dissector } from './dissect.js'
import { toFieldValues } from './json-values.js'

/** Elasticsearch's limits on what one document emits. */
const MAX_VALUES = 100
const MAX_CHARACTERS = 1024 * 1024

/** Collects the values that one run of a script emits. */
export class Emitter {
  values: Value[] = []
  private readonly field: Field
  private characters = 0

  constructor(field: Field) {
    this.field = field
  }

  reset(): void {
    this.values = []
    this.characters = 0
  }

  /** The script's own functions. `member` is the field's name within a `composite`, which emits by name. */
  functions(member: string | undefined): Members {
    return {
      ...(member === undefined ? this.typedEmit() : this.namedEmit(member)),
      'def grok(String)': (): never => {
        throw badArgument('sortlite does not support [grok] in a script')
      },
      'NamedGroupExtractor dissect(String)': (pattern: string) => new Dissector(pattern),
      'NamedGroupExtractor dissect(String,String)': (pattern: string, separator: string) =>
        new Dissector(pattern, separator),
    }
  }

  private typedEmit(): Members {
    const { field } = this
    const parsed = (json: Json): void => this.add(field.parse(json) as Value)
    switch (field.kind) {
      case 'long':
        return { 'void emit(long)': (value: Int) => this.add(value) }
      case 'date':
        return {
          'void emit(long)': (millis: Int) => this.add(millis),
          'long parse(def)': (text: ScriptValue) => field.parse(String(text)),
        }
      case 'double':
        return { 'void emit(double)': (value: number) => this.add(value) }
      case 'boolean':
        return { 'void emit(boolean)': (value: boolean) => this.add(Number(value)) }
      case 'geo_point':
        return { 'void emit(double,double)': (lat: number, lon: number) => parsed({ lat, lon }) }
      case 'ip':
        return { 'void emit(String)': parsed }
      case 'keyword':
        return { 'void emit(String?)': (text: string | null) => this.addText(text) }
      case 'unsigned_long':
      case 'date_nanos':
      case 'text':
      case 'binary':
      case 'encoded':
        return {}
    }
  }

  private namedEmit(member: string): Members {
    const emit = (value: ScriptValue): void => {
      for (const each of looseValues(this.field, toFieldValues(value))) this.add(each)
    }
    return {
      'void emit(String,def)': (name: string, value: ScriptValue) => name === member && emit(value),
      'void emit(Map)': (values: JavaMap) => emit(values.get(member)),
    }
  }

  private addText(text: string | null): void {
    if (text === null) throw nullPointer('Cannot emit [null]')
    this.characters += text.length
    if (this.characters > MAX_CHARACTERS) throw this.tooMany(this.characters, 'characters', MAX_CHARACTERS)
    this.add(text.toWellFormed())
  }

  private add(value: Value): void {
    if (this.values.length === MAX_VALUES) throw this.tooMany(MAX_VALUES + 1, 'values', MAX_VALUES)
    this.values.push(value)
  }

  private tooMany(count: number, unit: string, limit: number): unknown {
    return badArgument(
      `Runtime field [${this.field.name}] is emitting [${count}] ${unit} while the maximum number of values allowed is [${limit}]`,
    )
  }
}

/** What a runtime field makes of JSON that was not written for it: it passes over all that it cannot read. */
export function looseValues(field: Field, json: Json): Value[] {
  if (Array.isArray(json) && !field.isOneValue(json)) return json.flatMap((item) => looseValues(field, item))
  // Unlike a mapped keyword, it has no limit on its length.
  if (field.textual && typeof json === 'string') return [json.toWellFormed()]
  try {
    const value = field.parse(json)
    return value === undefined ? [] : [value]
  } catch (error) {
    if (error instanceof SortliteError) return []
    throw error
  }
}
