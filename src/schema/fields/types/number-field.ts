import { decimalFormat } from '../../../common/decimal-format.js'
import { contentError, illegalArgument, numberFormatError } from '../../../common/errors.js'
import { isNumber, type Json } from '../../../common/json.js'
import { LIMITS } from '../../../common/limits.js'
import { parseDouble } from '../../../common/read.js'
import type { Int, Value } from '../../../common/values.js'
import type { FieldSpec } from '../field-spec.js'
import { LeafField, type Representation, textOf } from '../leaf-field.js'
import { INHERITED_FLAG, type Parameters, SCRIPTED_PARAMETERS, VALUE_PARAMETERS } from '../parameters.js'

export const NUMBER_PARAMETERS: Parameters = {
  ...VALUE_PARAMETERS,
  ignore_malformed: INHERITED_FLAG,
  coerce: INHERITED_FLAG,
  ...SCRIPTED_PARAMETERS,
}

/** A number or its text, as the nearest double. */
export function doubleOf(value: Json): number {
  if (typeof value === 'number') return value
  return isNumber(value) && typeof value === 'object' ? value.value : parseDouble(textOf(value))
}

/** `digits` times ten to the `exponent`. */
interface ExactDecimal {
  readonly digits: bigint
  readonly exponent: number
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,9}))?$/

/** A number or its text, with every digit. */
export function decimalOf(value: Json): ExactDecimal {
  const text = textOf(value)
  const match = text.length <= 2 * LIMITS.numberLength && DECIMAL.exec(text)
  if (!match) throw numberFormatError(text)
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match
  return { digits: BigInt(sign + whole + fraction), exponent: Number(exponent) - fraction.length }
}

/** What whole and fractional numbers share: coercion of strings. */
export abstract class NumberField extends LeafField {
  override readonly numeric = true
  override readonly collapsible: boolean = !this.type.startsWith('_')
  protected readonly coerce: boolean

  constructor(spec: FieldSpec, representation: Representation, coerce = spec.defaults.coerce) {
    super(spec, representation)
    this.coerce = (spec.definition.coerce ?? coerce) === true
  }

  override formatter(format?: string): (value: Value) => Json {
    if (format === undefined) return super.formatter()
    const decimal = decimalFormat(format)
    // `show` gives a whole number with all its digits, and takes the shift off an `unsigned_long`.
    return (value) => decimal.format((this.storage === 'integer' ? this.show(value) : value) as Int)
  }

  /** `read` for a JSON number or a string that may hold one. */
  protected abstract readNumber(value: Json): Value

  protected read(value: Json): Value | undefined {
    if (isNumber(value)) return this.readNumber(value)
    if (typeof value === 'boolean') {
      const token = value ? 'VALUE_TRUE' : 'VALUE_FALSE'
      throw contentError(`Current token (${token}) not numeric, can not use numeric value accessors`)
    }
    if (typeof value !== 'string') throw illegalArgument('Cannot parse object as number')
    if (!this.coerce) throw illegalArgument(`${this.javaName()} value passed as String`)
    if (value !== '') return this.readNumber(value)
    return this.nullValue === '' ? undefined : this.parse(null)
  }

  /** The class that Elasticsearch's messages name: `Long`, `Float`. */
  protected javaName(): string {
    return JAVA_NAMES[this.type] ?? 'Double'
  }
}

const JAVA_NAMES: Readonly<Record<string, string>> = {
  long: 'Long',
  integer: 'Integer',
  short: 'Short',
  byte: 'Integer',
  float: 'Float',
  half_float: 'Float',
}
