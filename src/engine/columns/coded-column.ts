import { decodePoint, latitudeOf, longitudeOf } from '../../common/geo/encoding.js'
import { scratchDoubles, scratchInts } from '../../common/scratch.js'
import type { Int, Value } from '../../common/values.js'
import type { BlockColumn, Codes, Rows, ValueLists } from '../../dsl/resolved/blocks.js'
import { LongList, Progression, type ValueDictionary } from '../storage/blocks/dictionary.js'
import { codesUpTo, type PackedColumn } from '../storage/blocks/pack.js'
import { CodeOrder } from './code-order.js'
import { advance, allRows, longestRun } from './rows.js'

/** Sorting a column's rows costs about as much as this many scans, so it waits until they have happened. */
const SCANS_BEFORE_ORDER = 3
/** Until then, how common some codes are is guessed from this many. */
const SAMPLED_CODES = 128

/** How a column pays the cache for what it derives from itself. */
export interface MemoryAccount {
  charge(bytes: number): void
  /** The cache's count of searches. */
  clock(): number
  /** False if the cache has no room to spare. */
  tryToCharge(bytes: number, wantedSince: number): boolean
}

/** One column of one block in memory, with what searches have derived from it. */
export class CodedColumn implements BlockColumn, PackedColumn {
  readonly codes: Codes
  readonly starts: Codes | undefined
  readonly dictionary: ValueDictionary
  readonly maxCode: number
  private readonly account: MemoryAccount
  /** The cache's clock at each of the latest scans. */
  private scans: number[] | undefined
  private sorted: CodeOrder | undefined
  private sample: Int32Array | undefined
  private lowestCodes: CodedColumn | undefined
  private highestCodes: CodedColumn | undefined
  private longestRow: number | undefined
  private lacksValues: boolean | undefined

  constructor({ codes, starts, dictionary }: PackedColumn, account: MemoryAccount) {
    this.codes = codes
    this.starts = starts
    this.dictionary = dictionary
    this.maxCode = dictionary.size
    this.account = account
  }

  get step(): number | undefined {
    const { dictionary } = this
    return dictionary instanceof Progression && dictionary.divisor === 1 ? dictionary.step : undefined
  }

  value(code: number): Value {
    return this.dictionary.value(code)
  }

  ceiling(value: Value): number {
    return this.dictionary.ceiling(value)
  }

  /** `code` may be one above the highest, as `ceiling` gives it. */
  isCodeOf(code: number, value: Value): boolean {
    return code <= this.maxCode && this.dictionary.compare(code, value) === 0
  }

  lowest(rows: Rows): Float64Array {
    const numbers = scratchDoubles(rows.length)
    this.dictionary.toNumbers(this.extreme('min').codes, rows, numbers)
    return numbers
  }

  /** For a column without `starts`. */
  codeOfEach(rows: Rows): Int32Array {
    const { codes } = this
    const found = scratchInts(rows.length)
    for (let at = 0; at < rows.length; at++) found[at] = codes[rows[at] as number] as number
    return found
  }

  codesOf(rows: Rows): ValueLists<Int32Array> {
    const { codes, starts } = this
    const ends = scratchInts(rows.length + 1)
    ends[0] = 0
    const most = starts && rows.length > 0 ? spanOf(starts, rows) : rows.length
    const values = scratchInts(most)
    let count = 0
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] as number
      if (starts) {
        for (let place = starts[row] as number, end = starts[row + 1] as number; place < end; place++) {
          values[count++] = codes[place] as number
        }
      } else if (codes[row] !== 0) values[count++] = codes[row] as number
      ends[at + 1] = count
    }
    return { values: values.subarray(0, count), starts: ends }
  }

  numbers(codes: Int32Array): Float64Array {
    const numbers = scratchDoubles(codes.length)
    this.dictionary.toNumbers(codes, allRows(codes.length), numbers)
    return numbers
  }

  points(codes: Int32Array): { lats: Float64Array; lons: Float64Array } {
    const [lats, lons] = [scratchDoubles(codes.length), scratchDoubles(codes.length)]
    const halves = this.dictionary instanceof LongList ? this.dictionary.halves : undefined
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at] as number
      if (code === 0) lats[at] = lons[at] = Number.NaN
      else if (halves) {
        const high = halves[2 * code - 1] as number
        const low = halves[2 * code - 2] as number
        lats[at] = latitudeOf(high, low)
        lons[at] = longitudeOf(high, low)
      } else ({ lat: lats[at], lon: lons[at] } = decodePoint(this.value(code) as Int))
    }
    return { lats, lons }
  }

  /** For a column without `starts`: whether some row has no value. */
  hasGaps(): boolean {
    this.lacksValues ??= this.codes.includes(0)
    return this.lacksValues
  }

  /** No row has more values than this. */
  mostValues(): number {
    this.longestRow ??= this.starts ? longestRun(this.starts) : 1
    return this.longestRow
  }

  /** The rows in the order of their codes, once `countScan` has found that worth having. */
  get order(): CodeOrder | undefined {
    return this.sorted
  }

  /** Call when a filter had to look at many rows for want of `order`. */
  countScan(): void {
    const { account } = this
    this.scans = [...(this.scans ?? []), account.clock()].slice(-SCANS_BEFORE_ORDER)
    if (this.awaitsOrder && account.tryToCharge(CodeOrder.bytesFor(this), this.scans[0] as number))
      this.sorted = new CodeOrder(this)
  }

  /** Whether the column has earned its order, and the cache has had no room for it. */
  get awaitsOrder(): boolean {
    return !this.sorted && this.scans?.length === SCANS_BEFORE_ORDER
  }

  /** About what share of the codes lies in `[start, end, start, end...]`. It is never 0. */
  guessShare(ranges: readonly number[]): number {
    this.sample ??= this.takeSample()
    const { sample } = this
    let count = 0.5
    for (let at = 0, place = 0; at < ranges.length; at += 2) {
      const start = advance(sample, place, ranges[at] as number)
      place = advance(sample, start, ranges[at + 1] as number)
      count += place - start
    }
    return count / (sample.length + 1)
  }

  /** The column of each row's lowest or highest code. It has no `starts`. */
  extreme(pick: 'min' | 'max'): CodedColumn {
    if (!this.starts) return this
    if (pick === 'min') this.lowestCodes ??= this.pickCodes(this.starts, pick)
    else this.highestCodes ??= this.pickCodes(this.starts, pick)
    return (pick === 'min' ? this.lowestCodes : this.highestCodes) as CodedColumn
  }

  private takeSample(): Int32Array {
    const { codes } = this
    const sample = new Int32Array(Math.min(codes.length, SAMPLED_CODES))
    for (let at = 0; at < sample.length; at++)
      sample[at] = codes[Math.floor((at * codes.length) / sample.length)] as number
    this.account.charge(sample.byteLength)
    return sample.sort()
  }

  private pickCodes(starts: Codes, pick: 'min' | 'max'): CodedColumn {
    const codes = codesUpTo(this.maxCode, starts.length - 1)
    for (let row = 0; row < codes.length; row++) {
      const start = starts[row] as number
      const end = starts[row + 1] as number
      if (start < end) codes[row] = this.codes[pick === 'min' ? start : end - 1] as number
    }
    this.account.charge(codes.byteLength)
    return new CodedColumn({ codes, starts: undefined, dictionary: this.dictionary }, this.account)
  }
}

/** How many values lie from the first of the rows to the last. */
function spanOf(starts: Codes, rows: Rows): number {
  return (starts[(rows[rows.length - 1] as number) + 1] as number) - (starts[rows[0] as number] as number)
}
