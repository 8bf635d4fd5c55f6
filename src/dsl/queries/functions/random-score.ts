import { illegalArgument, parsingError } from '../../../common/errors.js'
import { digitHasher, hashText, mix } from '../../../common/hashing.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readString, refuseUnknown } from '../../../common/read.js'
import { type DocBatch, type DocCursor, type PerDocument, withColumns } from '../../resolved/doc-cursor.js'
import { openValues } from '../../scripts/field-values.js'
import { AT_MOST_ONE, type Factor, type FactorCode, isReadByColumn, withBound } from './factor.js'

/** A score is a 32-bit float, which has this many evenly spaced values below 1. */
const STEPS = 2 ** 24

const hash = (text: string, salt: number): number => mix(hashText(text, salt))

const UNSEEDED: FactorCode = withBound(
  withColumns(
    (cursor: DocCursor) => () => Math.floor(cursor.random() * STEPS) / STEPS,
    (batch: DocBatch) => {
      const randoms = batch.randoms()
      for (let at = 0; at < randoms.length; at++)
        randoms[at] = Math.floor((randoms[at] as number) * STEPS) / STEPS
      return randoms
    },
  ),
  AT_MOST_ONE,
)

/** A number in [0, 1). With a seed it depends only on the seed, the index's name and the field's value. */
export function parseRandomScore(body: JsonObject): Factor {
  refuseUnknown(body, ['seed', 'field'], (key) =>
    parsingError(`random_score query does not support [${key}]`),
  )
  const seed = optional(body.seed, 'seed', readString)
  const name = optional(body.field, 'field', readString) ?? '_seq_no'
  if (seed === undefined) return () => UNSEEDED

  return (context) => {
    const field = context.mapping.field(name)
    if (!field)
      throw illegalArgument(
        `Field [${name}] is not mapped on [${context.index.name}] and cannot be used as a source of random numbers.`,
      )
    if (name !== '_id' || !context.idFieldData()) field.assertDocValues(context.index.name)
    const salt = hash(seed, hash(context.index.name, 0))
    if (name === '_index') return () => () => (salt >>> 8) / STEPS
    const byDocument: PerDocument<number> = (cursor) => {
      const values = openValues(field, cursor, context)
      return () => (hash(values.size() > 0 ? String(values.get(0)) : '', salt) >>> 8) / STEPS
    }
    if (field.kind !== 'long' || !isReadByColumn(field)) return byDocument
    const hashDigits = digitHasher(salt)
    return withBound(
      withColumns(byDocument, (batch: DocBatch) => hashColumn(batch.lowest(field), hashDigits)),
      AT_MOST_ONE,
    )
  }
}

function hashColumn(values: Float64Array, hashDigits: (number: number) => number): Float64Array {
  for (let at = 0; at < values.length; at++) {
    const value = values[at] as number
    values[at] = value >= 0 && value < 2 ** 31 ? (mix(hashDigits(value | 0)) >>> 8) / STEPS : Number.NaN
  }
  return values
}
