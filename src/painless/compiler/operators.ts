import type { Int } from '../../common/values.js'
import { allocated } from '../runtime/budget.js'
import { COMPARISONS, LOGIC, operatorSite } from '../runtime/dynamic-operators.js'
import { badCast, type JavaException } from '../runtime/exception.js'
import { addLongs, arithmetic, isNumeric, type PromotedType, promote } from '../runtime/numbers.js'
import { Box, type NumericType } from '../runtime/value.js'
import type { ExpressionOf } from '../syntax/tree.js'
import { asDef, boxed, type Code, constant, placed, type Run, typed } from './code.js'
import { castCode, doubleOf } from './conversions.js'
import type { LexicalScope } from './scope.js'

type Inline<T> = Readonly<Record<string, (a: Run<T>, b: Run<T>) => Run>>

// The commonest operations each have a closure of their own, which V8 compiles to the bare instruction.
const INLINE_COMPARISONS: Inline<Int> = {
  '<': (a, b) => () => a() < b(),
  '<=': (a, b) => () => a() <= b(),
  '>': (a, b) => () => a() > b(),
  '>=': (a, b) => () => a() >= b(),
  '==': (a, b) => () => a() === b(),
}

const INLINE_ARITHMETIC: Partial<Record<PromotedType, Inline<number>>> = {
  int: { '+': (a, b) => () => (a() + b()) | 0 },
  long: { '+': (a, b) => () => addLongs(a(), b()) },
  double: {
    '+': (a, b) => () => a() + b(),
    '-': (a, b) => () => a() - b(),
    '*': (a, b) => () => a() * b(),
    '/': (a, b) => () => a() / b(),
  },
}

export function compileBinary(node: ExpressionOf<'binary'>, scope: LexicalScope): Code {
  const { operator, at } = node
  if (operator !== '&&' && operator !== '||') {
    return operate(scope, operator, scope.compile(node.left), scope.compile(node.right), at)
  }
  const left = scope.compileAs(node.left, 'boolean').run
  const right = scope.compileAs(node.right, 'boolean').run
  return typed('boolean', operator === '&&' ? () => left() && right() : () => left() || right())
}

/** A binary operator that evaluates both sides. */
export function operate(scope: LexicalScope, operator: string, left: Code, right: Code, at: number): Code {
  if (operator === '!=' || operator === '!==')
    return not(operate(scope, operator.replace('!', '='), left, right, at))
  const refusal = (): JavaException => {
    const [a, b] = [left, right].map(({ type }) => scope.library.qualified(type))
    return badCast(`Cannot apply [${operator}] operation to types [${a}] and [${b}].`, at)
  }
  if (left.type === 'void' || right.type === 'void') throw refusal()
  if (operator === '===') return identical(left, right)

  const isTest = Object.hasOwn(COMPARISONS, operator)
  const isDef = left.type === 'def' || right.type === 'def'
  const known = onKnownTypes(operator, left, right, at)
  if (known)
    return isDef && !isTest && left.type !== 'String' && right.type !== 'String' ? asDef(known) : known
  if (!isDef && operator !== '==') throw refusal()
  const apply = operatorSite(operator)
  const [a, b] = [boxed(left), boxed(right)]
  return typed(
    isTest ? 'boolean' : 'def',
    placed(at, () => apply(a(), b())),
  )
}

function onKnownTypes(operator: string, left: Code, right: Code, at: number): Code | undefined {
  if (isNumeric(left.held) && isNumeric(right.held)) return onNumbers(operator, left, right, at)
  // Beside a double, any number is promoted to one.
  const [a, b] = left.held === 'double' || right.held === 'double' ? [doubleOf(left), doubleOf(right)] : []
  if (a && b) return onNumbers(operator, typed('double', a), typed('double', b), at)
  if (operator === '+' && (left.held === 'String' || right.held === 'String'))
    return concatenate(left, right, at)
  const logic = left.held === 'boolean' && right.held === 'boolean' && LOGIC[operator]
  return logic ? typed('boolean', () => logic(left.run() === true, right.run() === true)) : undefined
}

function onNumbers(operator: string, left: Code, right: Code, at: number): Code | undefined {
  const [from, by] = [left.held as NumericType, right.held as NumericType]
  const operands = (type: NumericType): [Run<number>, Run<number>] => [
    castCode(left, from, type).run as Run<number>,
    castCode(right, by, type).run as Run<number>,
  ]
  const compare = INLINE_COMPARISONS[operator]
  if (compare) return typed('boolean', compare(...operands(promote(from, by))))

  const operation = arithmetic(operator, from, by)
  if (!operation) return undefined
  const { type, apply } = operation
  const [a, b] = operands(type)
  const run = INLINE_ARITHMETIC[type]?.[operator]?.(a, b) ?? (() => apply(a(), b()))
  const mayFail =
    (operator === '/' || operator === '%') && type !== 'double' && !(right.constant && b() !== 0)
  if (mayFail) return typed(type, placed(at, run))
  return left.constant && right.constant ? constant(type, run()) : typed(type, run)
}

/** Constant strings are joined while compiling only up to this length. Longer ones must count against a run's budget. */
const FOLDED_LENGTH = 256

function concatenate(left: Code, right: Code, at: number): Code {
  const [a, b] = [boxed(left), boxed(right)]
  if (left.constant && right.constant) {
    const parts = [a(), b()]
    const isShort = parts.every(
      (part) => part instanceof Box || (typeof part === 'string' && part.length < FOLDED_LENGTH),
    )
    if (isShort) return constant('String', parts.join(''))
  }
  return typed(
    'String',
    placed(at, () => allocated(`${a()}${b()}`)),
  )
}

/** Numbers and strings have no identity here, so for them `===` is `==`. */
function identical(left: Code, right: Code): Code {
  const equal = operatorSite('==')
  const [a, b] = [boxed(left), boxed(right)]
  return typed('boolean', () => {
    const [x, y] = [a(), b()]
    return x instanceof Box && y instanceof Box ? equal(x, y) : x === y
  })
}

function not({ run }: Code): Code {
  return typed('boolean', () => !run())
}

/** Each is a binary operation with a constant that leaves the operand's promoted type as it is. */
const UNARY: Readonly<Record<string, readonly [string, number]>> = {
  '-': ['*', -1],
  '+': ['*', 1],
  '~': ['^', -1],
}

export function compileUnary({ operator, operand, at }: ExpressionOf<'unary'>, scope: LexicalScope): Code {
  const equivalent = UNARY[operator]
  if (!equivalent) return not(scope.compileAs(operand, 'boolean'))
  const code = scope.compile(operand)
  if (code.type !== 'def' && !isNumeric(code.type)) {
    throw badCast(`Cannot apply [${operator}] operation to type [${scope.library.qualified(code.type)}].`, at)
  }
  return operate(scope, equivalent[0], code, constant('int', equivalent[1]), at)
}
