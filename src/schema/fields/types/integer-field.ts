import { illegalArgument, SortliteError } from '../../../common/errors.js'
import { isNumber, type Json } from '../../../common/json.js'
import { type Int, LONG_MAX, LONG_MIN, type Range, toInt, type Value } from '../../../common/values.js'
import type { RangeRequest } from '../field.js'
import type { FieldSpec } from '../field-spec.js'
import type { FieldType } from '../field-type.js'
import { exactly, type Representation } from '../leaf-field.js'
import { decimalOf, NUMBER_PARAMETERS, NumberField } from './number-field.js'

/** The integers on either side of a number; the same one twice if it is whole. */
interface Bracket {
  readonly floor: Int
  readonly ceiling: Int
}

// Far outside every type's range, so that `1e999999999` costs no more than any other number.
const MAX_SHIFT = 5000

function bracket(value: Json): Bracket {
  if (Number.isSafeInteger(value)) return { floor: Number(value) + 0, ceiling: Number(value) + 0 }
  const { digits, exponent } = decimalOf(value)
  const scale = 10n ** BigInt(Math.min(Math.abs(exponent), MAX_SHIFT))
  const whole = exponent >= 0 ? digits * scale : digits / scale
  const rest = exponent >= 0 ? 0n : digits % scale
  return { floor: toInt(rest < 0n ? whole - 1n : whole), ceiling: toInt(rest > 0n ? whole + 1n : whole) }
}

const add = (value: Int, step: bigint): Int => toInt(BigInt(value) + step)

/** The whole numbers that a range holds, as its first and last; `undefined` where it is open. */
function wholeBounds({ from, to }: RangeRequest): [Int | undefined, Int | undefined] {
  return [
    from && (from.inclusive ? bracket(from.value).ceiling : add(bracket(from.value).floor, 1n)),
    to && (to.inclusive ? bracket(to.value).floor : add(bracket(to.value).ceiling, -1n)),
  ]
}

interface Width extends Representation {
  readonly min: Int
  readonly max: Int
  /** As in "out of range for a long". */
  readonly noun: string
}

export class IntegerField extends NumberField {
  protected readonly width: Width
  /** The width's bounds where doubles are exact, since comparing with a `bigint` is slow. */
  private readonly safeMin: number
  private readonly safeMax: number

  constructor(spec: FieldSpec, width: Width, coerce?: boolean) {
    super(spec, width, coerce)
    this.width = width
    this.safeMin = Math.max(Number(width.min), Number.MIN_SAFE_INTEGER)
    this.safeMax = Math.min(Number(width.max), Number.MAX_SAFE_INTEGER)
  }

  termRange(value: Json): Range | undefined {
    const { floor, ceiling } = bracket(value)
    return floor === ceiling && this.fits(floor) ? exactly(this.encode(floor)) : undefined
  }

  assertListable(value: Json): void {
    const { floor, ceiling } = bracket(value)
    if (floor === ceiling) this.assertBound(value)
  }

  range(request: RangeRequest): Range | undefined {
    for (const bound of [request.from, request.to]) if (bound) this.assertBound(bound.value)
    const { min, max } = this.width
    const [first = min, last = max] = wholeBounds(request)
    if (first > last || first > max || last < min) return undefined
    return {
      from: first > min ? { value: this.encode(first), inclusive: true } : undefined,
      to: last < max ? { value: this.encode(last), inclusive: true } : undefined,
    }
  }

  protected readNumber(value: Json): Value {
    if (
      typeof value === 'number' &&
      value >= this.safeMin &&
      value <= this.safeMax &&
      Number.isInteger(value)
    ) {
      return this.encode(value + 0)
    }
    const { floor, ceiling } = this.bracketInDocument(value)
    if (floor !== ceiling) this.assertMayCut(value)
    const whole = floor < 0 ? ceiling : floor
    if (!this.fits(whole))
      throw isNumber(value) ? overflow(value, whole, this.width) : outOfRange(value, this.width)
    return this.encode(whole)
  }

  protected encode(value: Int): Int {
    return value
  }

  protected assertMayCut(value: Json): void {
    if (!this.coerce)
      throw illegalArgument(`${value} cannot be converted to ${this.javaName()} without data loss`)
  }

  /** Elasticsearch reads the bounds of `byte` and `short` as integers too. */
  protected assertBound(value: Json): void {
    const width = this.sortType === 'INT' ? WIDTHS.integer : WIDTHS.long
    const { floor, ceiling } = bracket(value)
    // A client that rounds to doubles sends the highest long as 9223372036854776000.
    if (Number(floor) < Number(width.min) || Number(ceiling) > Number(width.max))
      throw outOfRange(value, width)
  }

  /** A text that is no number is a `number_format_exception`, except on a `long`. */
  private bracketInDocument(value: Json): Bracket {
    try {
      return bracket(value)
    } catch (error) {
      throw error instanceof SortliteError && this.width === LONG ? illegalArgument(error.reason) : error
    }
  }

  private fits(value: Int): boolean {
    return value >= this.width.min && value <= this.width.max
  }
}

/** Held 2^63 lower than it reads, so that it sorts as a signed 64-bit integer. */
class UnsignedField extends IntegerField {
  override toDouble(value: Value): number {
    return Number(BigInt(value) - LONG_MIN)
  }

  protected override encode(value: Int): Int {
    return add(value, LONG_MIN)
  }

  protected override show(value: Value): Json {
    return add(value as Int, -LONG_MIN)
  }

  protected override assertMayCut(value: Json): void {
    throw illegalArgument(`Value "${value}" has a decimal part`)
  }

  /** Any number will do: the range is clamped. */
  protected override assertBound(): void {}
}

function outOfRange(value: Json, width: Width): SortliteError {
  return illegalArgument(`Value [${value}] is out of range for ${width.noun}`)
}

/** A JSON number, unlike a string, is refused by Elasticsearch's JSON parser, which reads the narrow types as `int`. */
function overflow(value: Json, whole: Int, width: Width): SortliteError {
  const beyond = (range: string): SortliteError =>
    illegalArgument(`Numeric value (${value}) out of range of ${range}`)
  const { integer, short } = WIDTHS
  if (width === LONG) return beyond(`long (${LONG.min} - ${LONG.max})`)
  if (width === UNSIGNED) return outOfRange(value, width)
  if (whole < integer.min || whole > integer.max) return beyond(`int (${integer.min} - ${integer.max})`)
  return width === short ? beyond('Java short') : outOfRange(value, width)
}

function narrow(bits: number, noun: string): Width {
  const size = 2 ** (bits - 1)
  return { kind: 'long', storage: 'integer', sortType: 'INT', min: -size, max: size - 1, noun }
}

export const LONG: Width = {
  kind: 'long',
  storage: 'integer',
  sortType: 'LONG',
  min: LONG_MIN,
  max: LONG_MAX,
  noun: 'a long',
}
const UNSIGNED: Width = { ...LONG, kind: 'unsigned_long', min: 0, max: 2n ** 64n - 1n, noun: 'unsigned long' }
export const WIDTHS = {
  long: LONG,
  integer: narrow(32, 'an integer'),
  short: narrow(16, 'a short'),
  byte: narrow(8, 'a byte'),
}

export function integerType(name: keyof typeof WIDTHS): FieldType {
  return { parameters: NUMBER_PARAMETERS, create: (spec) => new IntegerField(spec, WIDTHS[name]) }
}

const { coerce: _, ...UNSIGNED_PARAMETERS } = NUMBER_PARAMETERS

export const UNSIGNED_LONG: FieldType = {
  parameters: UNSIGNED_PARAMETERS,
  create: (spec) => new UnsignedField(spec, UNSIGNED, true),
}
