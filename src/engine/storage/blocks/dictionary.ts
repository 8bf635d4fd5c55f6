// A packed column holds codes, and a dictionary gives their values. Codes count from 1 in the order of the
// values, so a range of values is a range of codes, and a sort can compare codes without decoding them.

import { compareValues, toInt, type Value } from '../../../common/values.js'
import type { Codes } from '../../../dsl/resolved/blocks.js'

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

  /** Writes the value of `codes[places[i]]` as a double to `out[i]`, and NaN for the code 0. */
  toNumbers(codes: Codes, places: Int32Array, out: Float64Array): void {
    for (let at = 0; at < places.length; at++) {
      const code = codes[places[at] as number] as number
      out[at] = code === 0 ? Number.NaN : Number(this.value(code))
    }
  }

  /** The order of a code's value and another. */
  compare(code: number, value: Value): number {
    return compareValues(this.value(code), value)
  }

  /** 0 if the value has no code. */
  codeOf(value: Value): number {
    const code = this.ceiling(value)
    return code <= this.size && this.compare(code, value) === 0 ? code : 0
  }

  /** The lowest code whose value is at least `value`, or `size + 1` if there is none. */
  ceiling(value: Value): number {
    return this.search(value, 1, this.size + 1)
  }

  protected search(value: Value, from: number, to: number): number {
    let low = from
    let high = to
    while (low < high) {
      const middle = low + ((high - low) >>> 1)
      if (this.compare(middle, value) < 0) low = middle + 1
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

  override toNumbers(codes: Codes, places: Int32Array, out: Float64Array): void {
    const { step, divisor } = this
    const base = this.first - step
    for (let at = 0; at < places.length; at++) {
      const code = codes[places[at] as number] as number
      const scaled = code === 0 ? Number.NaN : base + code * step
      out[at] = divisor === 1 ? scaled : scaled / divisor
    }
  }

  override ceiling(value: Value): number {
    const guess = Math.ceil((Number(value) * this.divisor - this.first) / this.step) + 1
    if (Number.isNaN(guess)) return super.ceiling(value)
    // Rounding can put the guess off by one.
    let code = Math.max(1, Math.min(this.size + 1, guess - 1)) | 0
    while (code <= this.size && this.value(code) < (value as number)) code++
    return code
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

  override toNumbers(codes: Codes, places: Int32Array, out: Float64Array): void {
    const { values } = this
    for (let at = 0; at < places.length; at++) {
      const code = codes[places[at] as number] as number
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
const STRING_BYTES = 64
const LOOK_UPS_BEFORE_TABLE = 16
const MAX_ASCII = 0x7f

export class TextList extends ValueDictionary {
  /** The text of code `c` runs from `offsets[c - 1]` up to `offsets[c]`. */
  readonly offsets: Int32Array
  readonly utf8: Buffer
  private readonly strings: (string | undefined)[] | undefined
  private codes: Map<Value, number> | undefined
  private lookUps = 0
  /** Every sort asks for the lowest or the highest value, so those are kept in a list of any length. */
  private readonly ends: (string | undefined)[] = [undefined, undefined]

  constructor(offsets: Int32Array, utf8: Buffer) {
    const size = offsets.length - 1
    const strings = size <= MAX_KEPT_STRINGS ? size * STRING_BYTES + utf8.length : 0
    super(size, offsets.byteLength + utf8.length + strings)
    this.offsets = offsets
    this.utf8 = utf8
    this.strings = strings > 0 ? new Array(size + 1) : undefined
  }

  value(code: number): string {
    const isEnd = code === 1 || code === this.size
    const kept = this.strings ?? (isEnd ? this.ends : undefined)
    const place = this.strings ? code : Number(code > 1)
    const text = kept?.[place] ?? this.utf8.toString('utf8', this.offsets[code - 1], this.offsets[code])
    if (kept) kept[place] = text
    return text
  }

  /** ASCII is compared without decoding it, and most comparisons end within it. */
  override compare(code: number, value: Value): number {
    if (typeof value !== 'string') return super.compare(code, value)
    const start = this.offsets[code - 1] as number
    const length = (this.offsets[code] as number) - start
    for (let at = 0; at < length && at < value.length; at++) {
      const byte = this.utf8[start + at] as number
      const unit = value.charCodeAt(at)
      if (byte > MAX_ASCII && unit > MAX_ASCII) return super.compare(code, value)
      if (byte !== unit) return byte - unit
    }
    return length - value.length
  }

  /** A short list that is searched again and again gets a hash table, which reads far less memory. */
  override codeOf(value: Value): number {
    if (!this.strings || ++this.lookUps < LOOK_UPS_BEFORE_TABLE) return super.codeOf(value)
    this.codes ??= new Map(Array.from({ length: this.size }, (_, at) => [this.value(at + 1), at + 1]))
    return this.codes.get(value) ?? 0
  }
}
