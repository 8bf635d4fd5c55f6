import { doubleText, floatText } from '../../common/java-numbers.js'
import { compareValues, type Int } from '../../common/values.js'

/** What a `def` holds. Its type can be told from the value, so numbers are boxed. */
export type Value = null | boolean | string | JavaObject

/** What an expression yields. Where the compiler knows a numeric type, the number is not boxed. */
export type Raw = Value | Int

export type NumericType = 'byte' | 'short' | 'char' | 'int' | 'long' | 'float' | 'double'

export const BOX_NAMES = {
  boolean: 'Boolean',
  byte: 'Byte',
  short: 'Short',
  char: 'Character',
  int: 'Integer',
  long: 'Long',
  float: 'Float',
  double: 'Double',
} as const

let lastIdentity = 0

/** Scripts never touch these members: they reach an object only through the library's entry for `className`. */
export abstract class JavaObject {
  abstract readonly className: string
  declare private identity: number | undefined

  /** Present on the classes that are `Comparable`. `other` is of the same class. */
  compareTo?(other: JavaObject): number

  equals(other: Value): boolean {
    return this === other
  }

  hashCode(): number {
    this.identity ??= ++lastIdentity | 0
    return this.identity
  }

  toString(): string {
    return `${this.className}@${this.hashCode().toString(16)}`
  }
}

/** A boxed number or character. */
export class Box extends JavaObject {
  // Boxes are made often, and `declare` spares each a first pass that sets these to undefined.
  declare readonly type: NumericType
  declare readonly value: Int

  constructor(type: NumericType, value: Int) {
    super()
    this.type = type
    this.value = value
  }

  get className(): string {
    return BOX_NAMES[this.type]
  }

  /** An `Integer` never equals a `Long`, so `[1].contains(1L)` is false. */
  override equals(other: Value): boolean {
    return other instanceof Box && other.type === this.type && Object.is(other.value, this.value)
  }

  override hashCode(): number {
    if (this.type === 'float') return floatBits(Number(this.value))
    if (this.type !== 'long' && this.type !== 'double') return Number(this.value)
    const bits = this.type === 'long' ? BigInt(this.value) : doubleBits(Number(this.value))
    return Number(BigInt.asIntN(32, bits ^ (bits >> 32n)))
  }

  override compareTo(other: Box): number {
    const isNarrow = this.type === 'byte' || this.type === 'short' || this.type === 'char'
    return isNarrow ? Number(this.value) - Number(other.value) : compareValues(this.value, other.value)
  }

  override toString(): string {
    if (this.type === 'double') return doubleText(Number(this.value))
    if (this.type === 'float') return floatText(Number(this.value))
    return this.type === 'char' ? String.fromCharCode(Number(this.value)) : String(this.value)
  }
}

/** A constant of a Java enum, such as `DayOfWeek.MONDAY`. */
export class EnumConstant extends JavaObject {
  readonly className: string
  readonly name: string
  readonly ordinal: number

  constructor(className: string, name: string, ordinal: number) {
    super()
    this.className = className
    this.name = name
    this.ordinal = ordinal
  }

  override compareTo(other: EnumConstant): number {
    return this.ordinal - other.ordinal
  }

  override toString(): string {
    return this.name
  }
}

const bits = new DataView(new ArrayBuffer(8))

export function floatBits(value: number): number {
  bits.setFloat32(0, value)
  return Number.isNaN(value) ? 0x7fc00000 : bits.getInt32(0)
}

export function doubleBits(value: number): bigint {
  bits.setFloat64(0, value)
  return Number.isNaN(value) ? 0x7ff8000000000000n : bits.getBigInt64(0)
}

export function classOf(value: NonNullable<Value>): string {
  if (typeof value === 'string') return 'String'
  return typeof value === 'boolean' ? 'Boolean' : value.className
}

/** Boxes what an expression of this type yielded. */
export function box(type: string, raw: Raw): Value {
  return typeof raw === 'number' || typeof raw === 'bigint' ? new Box(type as NumericType, raw) : raw
}
