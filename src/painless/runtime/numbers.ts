// Java's arithmetic. A long is an `Int`: a plain number until it leaves the range where that is exact.
import { castToInt, castToLong, lowBits } from '../../common/java-numbers.js'
import { type Int, toInt } from '../../common/values.js'
import { badCast, JavaException, nullPointer } from './exception.js'
import { Box, classOf, type NumericType, type Value } from './value.js'

/** The types that arithmetic is done in. */
export type PromotedType = 'int' | 'long' | 'float' | 'double'

type Operation = (a: Int, b: Int) => Int

const WIDTHS: Readonly<Record<NumericType, number>> = {
  byte: 0,
  short: 1,
  char: 1,
  int: 2,
  long: 3,
  float: 4,
  double: 5,
}

export const isNumeric = (type: string): type is NumericType => Object.hasOwn(WIDTHS, type)

export const isFractional = (type: string): boolean => type === 'float' || type === 'double'

const isShift = (operator: string): boolean => operator === '<<' || operator.startsWith('>>')

/** Whether Java converts without a cast. */
export function widens(from: NumericType, to: NumericType): boolean {
  return from === to || to === 'double' || (to !== 'char' && WIDTHS[from] < WIDTHS[to])
}

export function promote(a: NumericType, b: NumericType = 'int'): PromotedType {
  const wider = WIDTHS[a] > WIDTHS[b] ? a : b
  return WIDTHS[wider] > WIDTHS.int ? (wider as PromotedType) : 'int'
}

export function castNumber(value: Int, from: NumericType, to: NumericType): Int {
  if (from === to) return value
  if (to === 'double') return typeof value === 'number' ? value : Number(value)
  if (to === 'float') return Math.fround(Number(value))
  if (to === 'long') return isFractional(from) ? castToLong(Number(value)) : value
  const int = isFractional(from) ? castToInt(Number(value)) : lowBits(value)
  if (to === 'int') return int
  if (to === 'char') return int & 0xffff
  return to === 'short' ? (int << 16) >> 16 : (int << 24) >> 24
}

/** A `def` as a primitive number. Only an explicit cast may narrow it. */
export function unbox(value: Value, to: NumericType, explicit = false): Int {
  if (value instanceof Box && (explicit || widens(value.type, to)))
    return castNumber(value.value, value.type, to)
  if (typeof value === 'string' && to === 'char' && explicit) return onlyCharacter(value)
  throw cannotUnbox(value, to, explicit)
}

export function unboxBoolean(value: Value): boolean {
  if (typeof value === 'boolean') return value
  throw cannotUnbox(value, 'boolean', false)
}

function cannotUnbox(value: Value, to: string, explicit: boolean): JavaException {
  if (value === null) return nullPointer(`cannot cast def [null] to ${to}`)
  const from = value instanceof Box ? value.type : classOf(value)
  return badCast(`cannot ${explicit ? 'explicitly' : 'implicitly'} cast def [${from}] to ${to}`)
}

function onlyCharacter(text: string): number {
  if (text.length !== 1) throw badCast('cannot cast java.lang.String with length not equal to one to char')
  return text.charCodeAt(0)
}

export const wrapLong = (value: bigint): Int => toInt(BigInt.asIntN(64, value))

const isExact = (value: number): boolean => Math.abs(value) <= Number.MAX_SAFE_INTEGER

function divisor<T extends Int>(value: T): T {
  if (value === 0) throw new JavaException('ArithmeticException', '/ by zero')
  return value
}

export function addLongs(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number' && isExact(a + b)) return a + b
  return wrapLong(BigInt(a) + BigInt(b))
}

/** A bitwise operation, which stays clear of BigInt while both sides fit 32 bits. */
function bitwise(
  small: (a: number, b: number) => number,
  large: (a: bigint, b: bigint) => bigint,
): Operation {
  return (a, b) =>
    typeof a === 'number' && typeof b === 'number' && (a | 0) === a && (b | 0) === b
      ? small(a, b)
      : wrapLong(large(BigInt(a), BigInt(b)))
}

type Operations<T> = Readonly<Record<string, (a: T, b: T) => T>>

const INT = {
  '+': (a, b) => (a + b) | 0,
  '-': (a, b) => (a - b) | 0,
  '*': Math.imul,
  '/': (a, b) => (a / divisor(b)) | 0,
  '%': (a, b) => (a % divisor(b)) | 0,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => (a >>> b) | 0,
} satisfies Operations<number>

// Adding 0 turns JavaScript's -0 into 0.
const LONG: Operations<Int> = {
  '+': addLongs,
  '-': (a, b) => addLongs(a, -b),
  '*': (a, b) =>
    typeof a === 'number' && typeof b === 'number' && isExact(a * b)
      ? a * b + 0
      : wrapLong(BigInt(a) * BigInt(b)),
  '/': (a, b) =>
    typeof a === 'number' && typeof b === 'number'
      ? Math.trunc(a / divisor(b)) + 0
      : wrapLong(BigInt(a) / BigInt(divisor(b))),
  '%': (a, b) =>
    typeof a === 'number' && typeof b === 'number'
      ? (a % divisor(b)) + 0
      : wrapLong(BigInt(a) % BigInt(divisor(b))),
  '&': bitwise(INT['&'], (a, b) => a & b),
  '|': bitwise(INT['|'], (a, b) => a | b),
  '^': bitwise(INT['^'], (a, b) => a ^ b),
  '<<': (a, b) => wrapLong(BigInt(a) << (BigInt(b) & 63n)),
  '>>': (a, b) => wrapLong(BigInt(a) >> (BigInt(b) & 63n)),
  '>>>': (a, b) => wrapLong(BigInt.asUintN(64, BigInt(a)) >> (BigInt(b) & 63n)),
}

const FLOAT: Operations<number> = {
  '+': (a, b) => Math.fround(a + b),
  '-': (a, b) => Math.fround(a - b),
  '*': (a, b) => Math.fround(a * b),
  '/': (a, b) => Math.fround(a / b),
  '%': (a, b) => a % b,
}

const DOUBLE: Operations<number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
}

const OPERATIONS = { int: INT, long: LONG, float: FLOAT, double: DOUBLE }

/** The type that both sides are cast to, and the operation in it; nothing for the likes of `1.5 & 2`. */
export function arithmetic(
  operator: string,
  left: NumericType,
  right: NumericType,
): { type: PromotedType; apply: Operation } | undefined {
  const type = isShift(operator) && !isFractional(right) ? promote(left) : promote(left, right)
  const apply = (OPERATIONS[type] as Operations<Int>)[operator]
  return apply && { type, apply }
}
