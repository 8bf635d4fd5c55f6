import { illegalArgument } from '../../../common/errors.js'
import { isNumber, type Json } from '../../../common/json.js'
import type { Range } from '../../../common/values.js'
import { matchesPattern } from '../../../common/wildcards.js'
import type { FieldSink, FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { exactly, textOf } from '../leaf-field.js'
import { BASE_PARAMETERS, mappingError, quote } from '../parameters.js'
import { KeywordField } from './keyword-field.js'

/** Every document of the index has the one value, also a document that does not mention it. */
class ConstantKeywordField extends KeywordField {
  override readonly scoresTerms = false
  private readonly value: string | undefined

  constructor(spec: FieldSpec) {
    const value = spec.definition.value as string | undefined
    super({ ...spec, origin: { kind: 'constant', value } })
    this.value = value
  }

  /** Without a `value` in the mapping, the first document sets it. */
  override index(value: Json, sink: FieldSink): void {
    if (value === null)
      throw illegalArgument(`[constant_keyword] field [${this.name}] doesn't accept [null] values`)
    const text = textOf(value)
    const only = this.value ?? sink.settle(this, 'value', text)
    if (text === only) return
    throw illegalArgument(
      `[constant_keyword] field [${this.name}] only accepts values that are equal to the value defined in the mappings [${only}], but got [${text}]`,
    )
  }

  /** As on `_index`, a `*` in a term is a wildcard. */
  override termRange(term: Json): Range | undefined {
    const { value } = this
    return value !== undefined && matchesPattern(textOf(term), value) ? exactly(value) : undefined
  }
}

function readValue(value: Json): Json {
  if (typeof value === 'string' || isNumber(value)) return textOf(value)
  throw mappingError(`Property [value] must be a number or a string, but got [${quote(value)}]`)
}

export const CONSTANT_KEYWORD: FieldType = {
  parameters: { value: { read: readValue, updatable: (from) => from === null }, ...BASE_PARAMETERS },
  create: (spec) => new ConstantKeywordField(spec),
}
