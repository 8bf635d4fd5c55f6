// A packed column holds codes, and a dictionary gives their values. Codes count from 1 in the order of the
// values, so a range of values is a range of codes, and a sort can compare codes without decoding them.
import { compareValues, toInt, type Value } from '../../../common/values.js'

export abstract class ValueDictionary {
  /** The highest code. */
  readonly size: number
  /** The memory that it takes. */
  readonly bytes: number

  constructor(size: number, bytes: number) {
    this.size = size
    this.bytes = bytes
  }

  /** Whether some value is an integer that a double cannot hold. */
  get isWide(): boolean {
    return this instanceof LongList
  }

  abstract value(code: number): Value

  /** Writes each code's value as a double, and NaN for the code 0. */
  toNumbers(codes: Int32Array, out: Float64Array): void {
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at] as number
      out[at] = code === 0 ? Number.NaN : Number(this.value(code))
    }
  }

  /** The lowest code whose value is at least `value`, or `size + 1` if there is none. */
  ceiling(value: Value): number {
    return this.search(value, 1, this.size + 1)
  }

  protected search(value: Value, from: number, to: number): number {
    let [low, high] = [from, to]
    while (low < high) {
      const middle = low + ((high - low) >>> 1)
      if (compareValues(this.value(middle), value) < 0) low = middle + 1
      else high = middle
    }
    return low
  }
}

/** Evenly spaced numbers, which need no list. With `first` 150, `step` 25 and `divisor` 100: 1.5, 1.75, 2... */
export class Progression extends ValueDictionary {
  readonly first: number
  readonly step: number
  readonly divisor: number

  constructor(size: number, first: number, step: number, divisor: number) {
    super(size, 0)
    this.first = first
    this.step = step
    this.divisor = divisor
  }

  value(code: number): number {
    return (this.first + (code - 1) * this.step) / this.divisor
  }

  override toNumbers(codes: Int32Array, out: Float64Array): void {
    const { first, step, divisor } = this
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at] as number
      out[at] = code === 0 ? Number.NaN : (first + (code - 1) * step) / divisor
    }
  }

  override ceiling(value: Value): number {
    const guess = Math.ceil((Number(value) * this.divisor - this.first) / this.step) + 1
    if (Number.isNaN(guess)) return super.ceiling(value)
    // Rounding can put the guess off by one.
    const clamp = (code: number): number => Math.max(1, Math.min(this.size + 1, code))
    return this.search(value, clamp(guess - 1), clamp(guess + 1))
  }
}

export class DoubleList extends ValueDictionary {
  readonly values: Float64Array

  constructor(values: Float64Array) {
    super(values.length, values.byteLength)
    this.values = values
  }

  value(code: number): number {
    return this.values[code - 1] as number
  }

  override toNumbers(codes: Int32Array, out: Float64Array): void {
    const { values } = this
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at] as number
      out[at] = code === 0 ? Number.NaN : (values[code - 1] as number)
    }
  }
}

/** Integers of which some are too large for a double, as points and nanoseconds are. */
export class LongList extends ValueDictionary {
  readonly values: BigInt64Array
  /** The low and then the high 32 bits of each, which are read without making a `bigint`. */
  readonly halves: Int32Array

  constructor(values: BigInt64Array) {
    super(values.length, values.byteLength)
    this.values = values
    this.halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length)
  }

  value(code: number): Value {
    return toInt(this.values[code - 1] as bigint)
  }
}

/** A list this short keeps the strings that it has decoded. Longer ones would fill the heap. */
const MAX_KEPT_STRINGS = 1024
const STRING_BYTES = 32

export class TextList extends ValueDictionary {
  /** The text of code `c` runs from `offsets[c - 1]` up to `offsets[c]`. */
  readonly offsets: Int32Array
  readonly utf8: Buffer
  private readonly strings: (string | undefined)[] | undefined

  constructor(offsets: Int32Array, utf8: Buffer) {
    const size = offsets.length - 1
    const strings = size <= MAX_KEPT_STRINGS ? size * STRING_BYTES + utf8.length : 0
    super(size, offsets.byteLength + utf8.length + strings)
    this.offsets = offsets
    this.utf8 = utf8
    this.strings = strings > 0 ? new Array(size + 1) : undefined
  }

  value(code: number): string {
    const text =
      this.strings?.[code] ?? this.utf8.toString('utf8', this.offsets[code - 1], this.offsets[code])
    if (this.strings) this.strings[code] = text
    return text
  }
}
