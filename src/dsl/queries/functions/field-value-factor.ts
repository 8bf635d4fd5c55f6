import { illegalArgument, parsingError, SortliteError } from '../../../common/errors.js'
import { doubleText } from '../../../common/java-numbers.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readNumber, readString, refuseUnknown } from '../../../common/read.js'
import { type ByColumn, type PerDocument, withColumns } from '../../resolved/doc-cursor.js'
import { openValues } from '../../scripts/field-values.js'
import { noConstant, readChoice, readFloat } from '../define-query.js'
import { doubleReader, type Factor, isReadByColumn, unlessNegative } from './factor.js'

const MODIFIERS = [
  'none',
  'log',
  'log1p',
  'log2p',
  'ln',
  'ln1p',
  'ln2p',
  'square',
  'sqrt',
  'reciprocal',
] as const

// V8 inlines a `switch` into the loop over a column, where a table of functions would box every number.
function modify(modifier: (typeof MODIFIERS)[number], value: number): number {
  switch (modifier) {
    case 'none':
      return value
    case 'log':
      return Math.log10(value)
    case 'log1p':
      return Math.log10(value + 1)
    case 'log2p':
      return Math.log10(value + 2)
    case 'ln':
      return Math.log(value)
    case 'ln1p':
      return Math.log1p(value)
    case 'ln2p':
      return Math.log1p(value + 1)
    case 'square':
      return value * value
    case 'sqrt':
      return Math.sqrt(value)
    case 'reciprocal':
      return 1 / value
  }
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
    MODIFIERS,
    noConstant('common.lucene.search.function.FieldValueFactorFunction.Modifier'),
  )

  const score = (value: number | undefined): number => {
    if (value === undefined)
      throw new SortliteError('exception', `Missing value for field [${name}]`, { status: 500 })
    const result = modify(modifier, value * factor)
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
    const byDocument: PerDocument<number> = (cursor) => {
      const values = openValues(field, cursor, context)
      return () => score(values.size() > 0 ? toDouble(values.get(0)) : missing)
    }
    const byColumn: ByColumn = (batch) => {
      const [values, sizes] = [batch.lowest(field), batch.sizes(field)]
      const standIn = missing ?? Number.NaN
      for (let at = 0; at < values.length; at++) {
        values[at] = modify(modifier, (sizes[at] === 0 ? standIn : (values[at] as number)) * factor)
      }
      return unlessNegative(values)
    }
    return withColumns(byDocument, isReadByColumn(field) ? byColumn : undefined)
  }
}
