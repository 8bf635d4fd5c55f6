import { illegalArgument, parsingError, SortliteError } from '../../../common/errors.js'
import { doubleText } from '../../../common/java-numbers.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readNumber, readString, refuseUnknown } from '../../../common/read.js'
import { noConstant, readChoice, readFloat } from '../define-query.js'
import { doubleReader, type Factor } from './factor.js'

const MODIFIERS = {
  none: (value: number): number => value,
  log: Math.log10,
  log1p: (value: number): number => Math.log10(value + 1),
  log2p: (value: number): number => Math.log10(value + 2),
  ln: Math.log,
  ln1p: Math.log1p,
  ln2p: (value: number): number => Math.log1p(value + 1),
  square: (value: number): number => value * value,
  sqrt: Math.sqrt,
  reciprocal: (value: number): number => 1 / value,
}

/** `modifier(factor * value)`, of the document's lowest value. */
export function parseFieldValueFactor(body: JsonObject): Factor {
  refuseUnknown(body, ['field', 'factor', 'modifier', 'missing'], (key) =>
    parsingError(`field_value_factor query does not support [${key}]`),
  )
  if (body.field === undefined) throw parsingError("[field_value_factor] required field 'field' missing")
  const name = readString(body.field, 'field')
  const factor = optional(body.factor, 'factor', readFloat) ?? 1
  const missing = optional(body.missing, 'missing', readNumber)
  const modifier = readChoice(
    body.modifier ?? 'none',
    Object.keys(MODIFIERS) as (keyof typeof MODIFIERS)[],
    noConstant('common.lucene.search.function.FieldValueFactorFunction.Modifier'),
  )

  const score = (value: number | undefined): number => {
    if (value === undefined)
      throw new SortliteError('exception', `Missing value for field [${name}]`, { status: 500 })
    const result = MODIFIERS[modifier](value * factor)
    if (result < 0)
      throw illegalArgument(
        `field value function must not produce negative scores, but got: [${doubleText(result)}] for field value: [${doubleText(value)}]`,
      )
    return result
  }

  return (context) => {
    const field = context.mapping.field(name)
    if (!field) {
      if (missing !== undefined) return () => () => score(missing)
      throw new SortliteError(
        'exception',
        `Unable to find a field mapper for field [${name}]. No 'missing' value defined.`,
      )
    }
    const toDouble = doubleReader(field, context)
    return (cursor) => {
      const values = cursor.values(field)
      return () => score(values.size() > 0 ? toDouble(values.get(0)) : missing)
    }
  }
}
