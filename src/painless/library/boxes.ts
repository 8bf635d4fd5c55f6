// Number and its subclasses, Boolean and Character.
import { parseDouble } from '../../common/read.js'
import { compareValues, type Int, LONG_MAX, LONG_MIN, toInt } from '../../common/values.js'
import { scanned, spend } from '../runtime/budget.js'
import { JavaException } from '../runtime/exception.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import { arithmetic, castNumber } from '../runtime/numbers.js'
import { hashOf } from '../runtime/objects.js'
import { BOX_NAMES, Box, doubleBits, floatBits, type NumericType } from '../runtime/value.js'

const BITS = { byte: 8, short: 16, int: 32, long: 64 }

type WholeType = keyof typeof BITS

function badNumber(text: string | null): JavaException {
  return new JavaException(
    'NumberFormatException',
    text === null ? 'Cannot parse null string' : `For input string: "${text}"`,
  )
}

const isRadix = (radix: number): boolean => radix >= 2 && radix <= 36

function digitValue(code: number, radix: number): number {
  const digit = isRadix(radix) ? Number.parseInt(String.fromCharCode(code), radix) : Number.NaN
  return Number.isNaN(digit) ? -1 : digit
}

function parseWhole(type: WholeType, text: string | null, radix = 10): Int {
  const digits = /^[+-]?(\w+)$/.exec(scanned(text ?? ''))?.[1]
  if (!digits) throw badNumber(text)
  spend(digits.length * 8)
  const sign = text?.startsWith('-') ? -1n : 1n
  let value = 0n
  for (let at = 0; at < digits.length; at++) {
    const digit = digitValue(digits.charCodeAt(at), radix)
    value = value * BigInt(radix) + sign * BigInt(digit)
    if (digit < 0 || BigInt.asIntN(BITS[type], value) !== value) throw badNumber(text)
  }
  return toInt(value)
}

/** What every boxed number has. */
function sharedStatics(type: NumericType): Members {
  const wrap = (value: Int): Box => new Box(type, value)
  return {
    [`${BOX_NAMES[type]} valueOf(${type})`]: wrap,
    [`String toString(${type})`]: (value: Int) => wrap(value).toString(),
    [`int hashCode(${type})`]: (value: Int) => wrap(value).hashCode(),
    [`int compare(${type},${type})`]: (a: Int, b: Int) => wrap(a).compareTo(wrap(b)),
  }
}

function numberClass(type: NumericType, statics: Members, methods: Members = {}): ClassSpec {
  const sum = arithmetic('+', type, type)
  const arithmeticStatics: Members = {
    [`${type} max(${type},${type})`]: (a: Int, b: Int) => (compareValues(a, b) >= 0 ? a : b),
    [`${type} min(${type},${type})`]: (a: Int, b: Int) =>
      (compareValues(a, b) <= 0 || Number.isNaN(a)) && !Number.isNaN(b) ? a : b,
    [`${type} sum(${type},${type})`]: (a: Int, b: Int) => sum?.apply(a, b),
  }
  return {
    extends: ['Number', 'Comparable'],
    methods: { [`int compareTo(${BOX_NAMES[type]})`]: (a: Box, b: Box) => a.compareTo(b), ...methods },
    statics: { ...sharedStatics(type), ...(sum?.type === type ? arithmeticStatics : {}), ...statics },
  }
}

function wholeClass(type: WholeType, parser: string): ClassSpec {
  const bits = BITS[type]
  const unsigned = (radix: number) => (value: Int) => BigInt.asUintN(bits, BigInt(value)).toString(radix)
  const parse = (text: string | null, radix?: number): Int => parseWhole(type, text, radix)
  return numberClass(type, {
    [`${type} MAX_VALUE`]: () => (type === 'long' ? LONG_MAX : 2 ** (bits - 1) - 1),
    [`${type} MIN_VALUE`]: () => (type === 'long' ? LONG_MIN : -(2 ** (bits - 1))),
    'int SIZE': () => bits,
    'int BYTES': () => bits / 8,
    [`${type} ${parser}(String?)`]: parse,
    [`${type} ${parser}(String?,int)`]: parse,
    [`${BOX_NAMES[type]} valueOf(String?,int)`]: (text: string, radix: number) =>
      new Box(type, parse(text, radix)),
    [`String toString(${type},int)`]: (value: Int, radix: number) =>
      value.toString(isRadix(radix) ? radix : 10),
    [`String toBinaryString(${type})`]: unsigned(2),
    [`String toOctalString(${type})`]: unsigned(8),
    [`String toHexString(${type})`]: unsigned(16),
    [`String toUnsignedString(${type})`]: unsigned(10),
    [`int signum(${type})`]: (value: Int) => Math.sign(Number(value)),
    [`int bitCount(${type})`]: (value: Int) => unsigned(2)(value).replaceAll('0', '').length,
    [`int numberOfLeadingZeros(${type})`]: (value: Int) =>
      value === 0 ? bits : bits - unsigned(2)(value).length,
  })
}

function fractionClass(type: 'float' | 'double', statics: Members): ClassSpec {
  const isInfinite = (value: Int): boolean => Math.abs(Number(value)) === Number.POSITIVE_INFINITY
  return numberClass(
    type,
    {
      [`${type} NaN`]: () => Number.NaN,
      [`${type} POSITIVE_INFINITY`]: () => Number.POSITIVE_INFINITY,
      [`${type} NEGATIVE_INFINITY`]: () => Number.NEGATIVE_INFINITY,
      [`${type} parse${BOX_NAMES[type]}(String)`]: (text: string) =>
        castNumber(parseDouble(text), 'double', type),
      [`boolean isNaN(${type})`]: Number.isNaN,
      [`boolean isFinite(${type})`]: Number.isFinite,
      [`boolean isInfinite(${type})`]: isInfinite,
      ...statics,
    },
    {
      'boolean isNaN()': (self: Box) => Number.isNaN(self.value),
      'boolean isInfinite()': (self: Box) => isInfinite(self.value),
    },
  )
}

const characterOf = (code: number): string =>
  code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : ''

const matches = (pattern: RegExp) => (code: number) => pattern.test(characterOf(code))

/** A character whose other case is two characters, such as ß, stays as it is. */
const recased = (change: (text: string) => string) => (code: number) => {
  const changed = change(String.fromCharCode(code))
  return changed.length === 1 ? changed.charCodeAt(0) : code
}

const characterClass = (): ClassSpec => ({
  extends: ['Comparable'],
  methods: { 'char charValue()': (self: Box) => self.value },
  statics: {
    ...sharedStatics('char'),
    'char MAX_VALUE': () => 0xffff,
    'char MIN_VALUE': () => 0,
    'boolean isAlphabetic(int)': matches(/\p{Alphabetic}/u),
    'boolean isDigit(int)': matches(/\p{Nd}/u),
    'boolean isLetter(int)': matches(/\p{L}/u),
    'boolean isLetterOrDigit(int)': matches(/[\p{L}\p{Nd}]/u),
    'boolean isLowerCase(int)': matches(/\p{Lowercase}/u),
    'boolean isUpperCase(int)': matches(/\p{Uppercase}/u),
    'boolean isSpaceChar(int)': matches(/\p{Z}/u),
    'boolean isWhitespace(int)': (code: number) =>
      (code >= 28 && code <= 31) || /(?![\u00a0\u2007\u202f])[\t-\r\p{Z}]/u.test(characterOf(code)),
    'char toLowerCase(char)': recased((text) => text.toLowerCase()),
    'char toUpperCase(char)': recased((text) => text.toUpperCase()),
    'int digit(int,int)': digitValue,
    'int getNumericValue(int)': (code: number) => digitValue(code, 36),
    'char forDigit(int,int)': (digit: number, radix: number) =>
      isRadix(radix) && digit >= 0 && digit < radix ? digit.toString(radix).charCodeAt(0) : 0,
  },
})

const BOOLEAN: ClassSpec = {
  extends: ['Comparable'],
  methods: { 'boolean booleanValue()': (self: boolean) => self },
  statics: {
    'Boolean TRUE': () => true,
    'Boolean FALSE': () => false,
    'Boolean valueOf(boolean)': (value: boolean) => value,
    'boolean parseBoolean(String?)': (text: string | null) =>
      text?.length === 4 && text.toLowerCase() === 'true',
    'String toString(boolean)': String,
    'int hashCode(boolean)': hashOf,
    'int compare(boolean,boolean)': (a: boolean, b: boolean) => Number(a) - Number(b),
    'boolean logicalAnd(boolean,boolean)': (a: boolean, b: boolean) => a && b,
    'boolean logicalOr(boolean,boolean)': (a: boolean, b: boolean) => a || b,
    'boolean logicalXor(boolean,boolean)': (a: boolean, b: boolean) => a !== b,
  },
}

const NUMBER_TYPES = ['byte', 'short', 'int', 'long', 'float', 'double'] as const

export const boxClasses = (): Classes => ({
  Number: {
    methods: Object.fromEntries(
      NUMBER_TYPES.map((type) => [
        `${type} ${type}Value()`,
        (self: Box) => castNumber(self.value, self.type, type),
      ]),
    ),
  },
  Byte: wholeClass('byte', 'parseByte'),
  Short: wholeClass('short', 'parseShort'),
  Integer: wholeClass('int', 'parseInt'),
  Long: wholeClass('long', 'parseLong'),
  Float: fractionClass('float', {
    'float MAX_VALUE': () => Math.fround(3.4028235e38),
    'float MIN_VALUE': () => 2 ** -149,
    'float MIN_NORMAL': () => 2 ** -126,
    'int floatToIntBits(float)': floatBits,
  }),
  Double: fractionClass('double', {
    'double MAX_VALUE': () => Number.MAX_VALUE,
    'double MIN_VALUE': () => Number.MIN_VALUE,
    'double MIN_NORMAL': () => 2 ** -1022,
    'long doubleToLongBits(double)': (value: number) => toInt(doubleBits(value)),
  }),
  Character: characterClass(),
  Boolean: BOOLEAN,
})
