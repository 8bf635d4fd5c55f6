// Turns the values of one column of one block into codes and a dictionary.
import { compareText, type Int, type Storage, type Value } from '../../../common/values.js'
import type { Codes } from '../../../dsl/resolved/blocks.js'
import { DoubleList, LongList, Progression, TextList, type ValueDictionary } from './dictionary.js'

/** `BlockColumn` describes `codes` and `starts`. */
export interface PackedColumn {
  readonly codes: Codes
  readonly starts: Codes | undefined
  readonly dictionary: ValueDictionary
}

/** A code for each value, before the values are laid out by row. */
export interface CodedValues {
  readonly codes: Codes
  readonly dictionary: ValueDictionary
}

const MAX_CODE = 2 ** 31 - 2
const MAX_DECIMALS = 6
/** Below this, a number times a power of ten is off by far less than one. */
const MAX_SCALED = 2 ** 50

/** An array of zeros that can hold numbers up to `highest`. */
export function codesUpTo(highest: number, length: number): Codes {
  if (highest < 2 ** 8) return new Uint8Array(length)
  return highest < 2 ** 16 ? new Uint16Array(length) : new Int32Array(length)
}

export function codeValues(values: ArrayLike<Value>, storage: Storage): CodedValues {
  if (storage === 'text') return codeTexts(values as string[])
  const numbers = new Float64Array(values.length)
  for (let at = 0; at < numbers.length; at++) {
    const value = values[at]
    if (typeof value !== 'number') return codeLongs(values as Int[])
    numbers[at] = value
  }
  return codeProgression(numbers) ?? codeDoubles(numbers)
}

/** Lays the codes out for `size` rows. `rows` gives the row of each, ascending. */
export function layOut({ codes, dictionary }: CodedValues, rows: Codes, size: number): PackedColumn {
  let isSingle = true
  for (let at = 1; at < rows.length && isSingle; at++) isSingle = rows[at] !== rows[at - 1]
  if (isSingle) {
    const byRow = codesUpTo(dictionary.size, size)
    for (let at = 0; at < rows.length; at++) byRow[rows[at] as number] = codes[at] as number
    return { codes: byRow, starts: undefined, dictionary }
  }
  const starts = codesUpTo(rows.length, size + 1)
  for (let row = 0, at = 0; row <= size; row++) {
    while (at < rows.length && (rows[at] as number) < row) at++
    starts[row] = at
  }
  return { codes, starts, dictionary }
}

function codeProgression(numbers: Float64Array): CodedValues | undefined {
  const divisor = decimalDivisor(numbers)
  if (divisor === undefined) return undefined
  const scaled = divisor === 1 ? numbers : numbers.map((number) => Math.round(number * divisor))
  let first = scaled[0] ?? 0
  let last = first
  for (let at = 0; at < scaled.length; at++) {
    const number = scaled[at] as number
    if (number < first) first = number
    else if (number > last) last = number
  }
  let step = last - first || 1
  for (let at = 0; at < scaled.length && step > 1; at++) {
    const distance = (scaled[at] as number) - first
    // The remainder of two doubles is slow, and mostly the step fits already.
    if (Math.floor(distance / step) * step !== distance) step = gcd(distance, step)
  }
  const size = scaled.length === 0 ? 0 : (last - first) / step + 1
  if (size > MAX_CODE) return undefined
  const codes = codesUpTo(size, scaled.length)
  for (let at = 0; at < scaled.length; at++) codes[at] = ((scaled[at] as number) - first) / step + 1
  return { codes, dictionary: new Progression(size, first, step, divisor) }
}

/** The lowest power of ten that makes every number whole, and gives it back exactly. */
function decimalDivisor(numbers: Float64Array): number | undefined {
  for (let divisor = 1; divisor <= 10 ** MAX_DECIMALS; divisor *= 10) {
    let at = 0
    for (; at < numbers.length; at++) {
      const number = numbers[at] as number
      // Adding 0 drops the sign of -0, which a progression cannot give.
      const scaled = Math.round(number * divisor) + 0
      if (!(Math.abs(scaled) < MAX_SCALED && Object.is(scaled / divisor, number))) break
    }
    if (at === numbers.length) return divisor
  }
  return undefined
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b)
}

function codeDoubles(numbers: Float64Array): CodedValues {
  const distinct = numbers.toSorted().filter((number, at, all) => !Object.is(number, all[at - 1]))
  const dictionary = new DoubleList(distinct)
  const codes = codesUpTo(distinct.length, numbers.length)
  for (let at = 0; at < codes.length; at++) codes[at] = dictionary.ceiling(numbers[at] as number)
  return { codes, dictionary }
}

function codeLongs(values: readonly Int[]): CodedValues {
  const longs = new BigInt64Array(values.length)
  for (let at = 0; at < longs.length; at++) longs[at] = BigInt(values[at] as Int)
  const distinct = longs.toSorted().filter((long, at, all) => long !== all[at - 1])
  // Comparing halves spares the search a `bigint` at each step.
  const [sought, listed] = [new Int32Array(longs.buffer), new Int32Array(distinct.buffer)]
  const codes = codesUpTo(distinct.length, longs.length)
  for (let at = 0; at < codes.length; at++) {
    const lower = (sought[2 * at] as number) >>> 0
    const upper = sought[2 * at + 1] as number
    let low = 0
    for (let high = distinct.length; low < high; ) {
      const middle = (low + high) >>> 1
      const other = listed[2 * middle + 1] as number
      if (other < upper || (other === upper && (listed[2 * middle] as number) >>> 0 < lower)) low = middle + 1
      else high = middle
    }
    codes[at] = low + 1
  }
  return { codes, dictionary: new LongList(distinct) }
}

function codeTexts(texts: readonly string[]): CodedValues {
  // Each text is numbered as it first appears, which takes one look-up, and renumbered once they are sorted.
  const numbers = new Map<string, number>()
  const numbered = new Int32Array(texts.length)
  for (let at = 0; at < texts.length; at++) {
    const text = texts[at] as string
    const number = numbers.get(text) ?? numbers.size
    if (number === numbers.size) numbers.set(text, number)
    numbered[at] = number
  }
  const distinct = [...numbers.keys()]
  // JavaScript's own order is several times faster, and differs from UTF-8's only through surrogates.
  distinct.sort(/[\ud800-\udfff]/.test(distinct.join('')) ? compareText : undefined)
  const utf8 = Buffer.from(distinct.join(''))
  const offsets = new Int32Array(distinct.length + 1)
  const codeByNumber = new Int32Array(distinct.length)
  for (let at = 0; at < distinct.length; at++) {
    const text = distinct[at] as string
    offsets[at + 1] = (offsets[at] as number) + utf8Length(text)
    codeByNumber[numbers.get(text) as number] = at + 1
  }
  const codes = codesUpTo(distinct.length, texts.length)
  for (let at = 0; at < codes.length; at++) codes[at] = codeByNumber[numbered[at] as number] as number
  return { codes, dictionary: new TextList(offsets, utf8) }
}

/** `Buffer.byteLength` is slow to call, so ASCII goes without it. */
function utf8Length(text: string): number {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 127) return Buffer.byteLength(text)
  return text.length
}
