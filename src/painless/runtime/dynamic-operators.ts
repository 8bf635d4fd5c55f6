// The operators on `def` values, which choose their types at run time.
import type { Int } from '../../common/values.js'
import { allocated } from './budget.js'
import { badCast, type JavaException, nullPointer } from './exception.js'
import { arithmetic, castNumber, promote } from './numbers.js'
import { areEqual } from './objects.js'
import { Box, classOf, type NumericType, type Value } from './value.js'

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

type Operator = (a: Value, b: Value) => Value

/**
 * A call site of a binary operator that evaluates both sides, other than `!=` and `===`.
 * It works out what to do once for each pair of number types that it meets.
 */
export function operatorSite(operator: string): Operator {
  const logic = LOGIC[operator]
  const seen: { left: NumericType; right: NumericType; apply: ReturnType<typeof onNumbers> }[] = []
  const applierFor = (left: NumericType, right: NumericType): ReturnType<typeof onNumbers> => {
    for (const pair of seen) if (pair.left === left && pair.right === right) return pair.apply
    const apply = onNumbers(operator, left, right)
    seen.push({ left, right, apply })
    return apply
  }
  return (a, b) => {
    if (a instanceof Box && b instanceof Box) {
      const apply = applierFor(a.type, b.type)
      if (apply) return apply(a.value, b.value)
    }
    if (operator === '==') return areEqual(a, b)
    if (operator === '+' && (typeof a === 'string' || typeof b === 'string')) return allocated(`${a}${b}`)
    if (logic && typeof a === 'boolean' && typeof b === 'boolean') return logic(a, b)
    throw cannotApply(operator, a, b)
  }
}

function onNumbers(
  operator: string,
  left: NumericType,
  right: NumericType,
): ((a: Int, b: Int) => Value) | undefined {
  const compare = COMPARISONS[operator]
  if (compare) {
    const type = promote(left, right)
    return (a, b) => compare(castNumber(a, left, type), castNumber(b, right, type))
  }
  const operation = arithmetic(operator, left, right)
  if (!operation) return undefined
  const { type, apply } = operation
  return (a, b) => new Box(type, apply(castNumber(a, left, type), castNumber(b, right, type)))
}

function cannotApply(operator: string, a: Value, b: Value): JavaException {
  if (a === null || b === null) return nullPointer(`Cannot apply [${operator}] operation to a null value.`)
  return badCast(`Cannot apply [${operator}] operation to types [${classOf(a)}] and [${classOf(b)}].`)
}
