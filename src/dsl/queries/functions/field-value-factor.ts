import { illegalArgument, parsingError, SortliteError } from '../../../common/errors.js'
import { doubleText } from '../../../common/java-numbers.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readNumber, readString, refuseUnknown } from '../../../common/read.js'
import { type ByColumn, type PerDocument, withColumns } from '../../resolved/doc-cursor.js'
import type { ValueSpan } from '../../resolved/score-bound.js'
import { ARITHMETIC, MATH_OF_ONE } from '../../scripts/by-column/loops.js'
import { openValues } from '../../scripts/field-values.js'
import { noConstant, readChoice, readFloat } from '../define-query.js'
import { doubleReader, type Factor, isReadByColumn, ROUNDING, unlessNegative, withBound } from './factor.js'

const { log, log10, log1p, sqrt } = MATH_OF_ONE as Record<'log' | 'log10' | 'log1p' | 'sqrt', Loop>

type Loop = (values: Float64Array, out: Float64Array) => void

/** Each is a term to add, and then a function of one value and the same for a column. */
const MODIFIERS = {
  none: [0, (value) => value, () => {}],
  log: [0, Math.log10, log10],
  log1p: [1, Math.log10, log10],
  log2p: [2, Math.log10, log10],
  ln: [0, Math.log, log],
  ln1p: [0, Math.log1p, log1p],
  ln2p: [1, Math.log1p, log1p],
  square: [0, (value) => value * value, (values, out) => ARITHMETIC['*']?.(values, values, out)],
  sqrt: [0, Math.sqrt, sqrt],
  reciprocal: [0, (value) => 1 / value, reciprocal],
} satisfies Record<string, [term: number, ofOne: (value: number) => number, ofColumn: Loop]>

function reciprocal(values: Float64Array, out: Float64Array): void {
  for (let at = 0; at < out.length; at++) out[at] = 1 / (values[at] as number)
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

  const [added, ofOne, ofColumn] = MODIFIERS[modifier]
  // Adding -0 changes nothing, where adding 0 would change -0.
  const term = added || -0

  const score = (value: number | undefined): number => {
    if (value === undefined)
      throw new SortliteError('exception', `Missing value for field [${name}]`, { status: 500 })
    const result = ofOne(value * factor + term)
    if (result < 0)
      throw illegalArgument(
        `field value function must not produce negative scores, but got: [${doubleText(result)}] for field value: [${doubleText(value)}]`,
      )
    return result
  }

  // Each modifier is highest at an end of a span, and fails inside one only if it does at an end.
  const highestIn = ({ low, high, hasGaps }: ValueSpan): number => {
    const atValue = (value = Number.NaN): number => {
      const result = ofOne(value * factor + term)
      return result >= 0 ? result * ROUNDING : Number.NaN
    }
    return Math.max(hasGaps ? atValue(missing) : 0, low > high ? 0 : Math.max(atValue(low), atValue(high)))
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
      const values = batch.lowest(field)
      const sizes = missing === undefined ? undefined : batch.sizes(field)
      for (let at = 0; at < values.length; at++) {
        values[at] = (sizes && sizes[at] === 0 ? (missing as number) : (values[at] as number)) * factor + term
      }
      ofColumn(values, values)
      return unlessNegative(values)
    }
    if (!isReadByColumn(field)) return byDocument
    return withBound(withColumns(byDocument, byColumn), {
      fields: [field],
      highest: (spanOf) => highestIn(spanOf(field)),
    })
  }
}
