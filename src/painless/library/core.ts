// Object, the exceptions, System, Math and the interfaces that only give other classes a common type.
import { roundToLong } from '../../common/java-numbers.js'
import { spend } from '../runtime/budget.js'
import { JavaArray } from '../runtime/collections.js'
import { checkRange, JavaException } from '../runtime/exception.js'
import { currentHost } from '../runtime/host.js'
import type { Classes, ClassSpec } from '../runtime/library.js'
import { wrapLong } from '../runtime/numbers.js'
import { areEqual, compareNaturally, hashOf } from '../runtime/objects.js'
import type { EnumConstant, Value } from '../runtime/value.js'

/** Rounds halves to the even neighbour. */
function rint(value: number): number {
  const rounded = Math.round(value)
  return Math.abs(value % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded
}

// Painless has one method for each name and arity, so `Math.max(1, 2)` is the double 2.0.
const MATH: ClassSpec = {
  statics: {
    'double E': () => Math.E,
    'double PI': () => Math.PI,
    'double abs(double)': Math.abs,
    'double acos(double)': Math.acos,
    'double asin(double)': Math.asin,
    'double atan(double)': Math.atan,
    'double atan2(double,double)': Math.atan2,
    'double cbrt(double)': Math.cbrt,
    'double ceil(double)': Math.ceil,
    'double copySign(double,double)': (size: number, sign: number) =>
      sign < 0 || Object.is(sign, -0) ? -Math.abs(size) : Math.abs(size),
    'double cos(double)': Math.cos,
    'double cosh(double)': Math.cosh,
    'double exp(double)': Math.exp,
    'double expm1(double)': Math.expm1,
    'double floor(double)': Math.floor,
    'double hypot(double,double)': Math.hypot,
    'double IEEEremainder(double,double)': (a: number, b: number) =>
      Math.abs(b) === Infinity ? a % b : a - b * rint(a / b),
    'double log(double)': Math.log,
    'double log10(double)': Math.log10,
    'double log1p(double)': Math.log1p,
    'double max(double,double)': Math.max,
    'double min(double,double)': Math.min,
    'double pow(double,double)': Math.pow,
    'double random()': () => currentHost().random(),
    'double rint(double)': rint,
    'long round(double)': roundToLong,
    'double scalb(double,int)': (value: number, power: number) => value * 2 ** power,
    'double signum(double)': Math.sign,
    'double sin(double)': Math.sin,
    'double sinh(double)': Math.sinh,
    'double sqrt(double)': Math.sqrt,
    'double tan(double)': Math.tan,
    'double tanh(double)': Math.tanh,
    'double toDegrees(double)': (radians: number) => radians * (180 / Math.PI),
    'double toRadians(double)': (degrees: number) => degrees * (Math.PI / 180),
  },
}

function copyArray(source: Value, from: number, target: Value, to: number, length: number): void {
  if (
    !(source instanceof JavaArray && target instanceof JavaArray && source.className === target.className)
  ) {
    throw new JavaException('ArrayStoreException', 'arraycopy needs two arrays of one type')
  }
  checkRange(from, from + length, source.elements.length, 'ArrayIndexOutOfBoundsException')
  checkRange(to, to + length, target.elements.length, 'ArrayIndexOutOfBoundsException')
  spend(length)
  for (const [at, value] of source.elements.slice(from, from + length).entries())
    target.elements[to + at] = value
}

/** Takes each exception's parent. */
export function exceptions(parents: Readonly<Record<string, string>>): Classes {
  const spec = (name: string, parent: string): ClassSpec => ({
    extends: [parent],
    methods: {
      'String getMessage()': (self: JavaException) => self.message,
      'String getLocalizedMessage()': (self: JavaException) => self.message,
    },
    statics: {
      [`${name} new()`]: () => new JavaException(name, null),
      [`${name} new(String?)`]: (message: string | null) => new JavaException(name, message),
    },
  })
  return Object.fromEntries(Object.entries(parents).map(([name, parent]) => [name, spec(name, parent)]))
}

/** The class of an enum with these constants. */
export function enumeration(
  name: string,
  constants: readonly EnumConstant[],
  more: ClassSpec = {},
): ClassSpec {
  const named = (text: string): EnumConstant => {
    const found = constants.find((constant) => constant.name === text)
    if (!found) throw new JavaException('IllegalArgumentException', `No enum constant ${name}.${text}`)
    return found
  }
  return {
    extends: ['Enum', ...(more.extends ?? [])],
    methods: more.methods,
    statics: {
      ...Object.fromEntries(constants.map((constant) => [`${name} ${constant.name}`, () => constant])),
      [`${name} valueOf(String)`]: named,
      [`${name}[] values()`]: () => new JavaArray(name, [...constants]),
      ...more.statics,
    },
  }
}

export const coreClasses = (): Classes => ({
  Object: {
    methods: { 'boolean equals(def)': areEqual, 'int hashCode()': hashOf, 'String toString()': String },
  },
  Comparable: { methods: { 'int compareTo(def)': compareNaturally } },
  Enum: {
    extends: ['Comparable'],
    methods: {
      'String name()': (self: EnumConstant) => self.name,
      'int ordinal()': (self: EnumConstant) => self.ordinal,
    },
  },
  Math: MATH,
  StrictMath: MATH,
  System: {
    statics: {
      'void arraycopy(Object,int,Object,int,int)': copyArray,
      'long currentTimeMillis()': () => currentHost().now,
      'long nanoTime()': () => wrapLong(BigInt(currentHost().now) * 1_000_000n),
    },
  },
  ...exceptions({
    Exception: 'Object',
    RuntimeException: 'Exception',
    ArithmeticException: 'RuntimeException',
    ArrayStoreException: 'RuntimeException',
    ClassCastException: 'RuntimeException',
    IllegalArgumentException: 'RuntimeException',
    IllegalStateException: 'RuntimeException',
    IndexOutOfBoundsException: 'RuntimeException',
    NegativeArraySizeException: 'RuntimeException',
    NullPointerException: 'RuntimeException',
    UnsupportedOperationException: 'RuntimeException',
    NumberFormatException: 'IllegalArgumentException',
    ArrayIndexOutOfBoundsException: 'IndexOutOfBoundsException',
    StringIndexOutOfBoundsException: 'IndexOutOfBoundsException',
  }),
})
