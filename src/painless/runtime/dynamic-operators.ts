// The operators on `def` values, which choose their types at run time.
import type { Int } from '../../common/values.js'
import { allocated } from './budget.js'
import { badCast, type JavaException, nullPointer } from './exception.js'
import { arithmetic, castNumber, promote } from './numbers.js'
import { areEqual } from './objects.js'
import { Box, classOf, type Value } from './value.js'

type Table<T> = Readonly<Record<string, (a: T, b: T) => boolean>>

export const COMPARISONS: Table<Int> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
}

export const LOGIC: Table<boolean> = {
  '&': (a, b) => a && b,
  '|': (a, b) => a || b,
  '^': (a, b) => a !== b,
}

/** Any binary operator that evaluates both sides, but for `!=` and `===`. */
export function applyBinary(operator: string, a: Value, b: Value): Value {
  if (a instanceof Box && b instanceof Box) return applyToNumbers(operator, a, b)
  if (operator === '==') return areEqual(a, b)
  if (operator === '+' && (typeof a === 'string' || typeof b === 'string')) return allocated(`${a}${b}`)
  const logic = LOGIC[operator]
  if (logic && typeof a === 'boolean' && typeof b === 'boolean') return logic(a, b)
  throw cannotApply(operator, a, b)
}

function applyToNumbers(operator: string, a: Box, b: Box): Value {
  const compare = COMPARISONS[operator]
  if (compare) {
    const type = promote(a.type, b.type)
    return compare(castNumber(a.value, a.type, type), castNumber(b.value, b.type, type))
  }
  const operation = arithmetic(operator, a.type, b.type)
  if (!operation) throw cannotApply(operator, a, b)
  const { type, apply } = operation
  return new Box(type, apply(castNumber(a.value, a.type, type), castNumber(b.value, b.type, type)))
}

function cannotApply(operator: string, a: Value, b: Value): JavaException {
  if (a === null || b === null) return nullPointer(`Cannot apply [${operator}] operation to a null value.`)
  return badCast(`Cannot apply [${operator}] operation to types [${classOf(a)}] and [${classOf(b)}].`)
}
