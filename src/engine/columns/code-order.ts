// A column's rows in the order of their codes. It turns a range of codes into a slice of rows, as an inverted
// index or Lucene's points do, so that a selective filter need not look at every row.
import type { Codes } from '../../dsl/resolved/blocks.js'
import { codesUpTo, type PackedColumn } from '../storage/blocks/pack.js'
import { allRows } from './rows.js'

/** A radix sort takes at most this many bits at a time, or fewer if it has only a few keys. */
const MAX_DIGIT_BITS = 15
/** Up to this many codes, a table says where each starts. Beyond it, a binary search does. */
const MAX_LISTED_CODES = 1024
/** The search first runs over every so-manyth code, which lie close together in memory. */
const SAMPLE_SHIFT = 4

/** The places of `keys` in ascending order of the keys, and of the places among equal keys. */
export function sortedPlaces(keys: Codes, highest: number): Int32Array {
  let places = allRows(keys.length).slice()
  let spare = new Int32Array(keys.length)
  const bits = 32 - Math.clz32(highest)
  const passes = Math.ceil(bits / Math.min(MAX_DIGIT_BITS, Math.max(8, 32 - Math.clz32(keys.length))))
  const digitBits = Math.ceil(bits / passes)
  const mask = (1 << digitBits) - 1
  for (let shift = 0; shift < bits; shift += digitBits) {
    const next = new Int32Array(mask + 2)
    for (let at = 0; at < keys.length; at++) (next[(((keys[at] as number) >>> shift) & mask) + 1] as number)++
    for (let digit = 0; digit <= mask; digit++) (next[digit + 1] as number) += next[digit] as number
    for (let at = 0; at < keys.length; at++) {
      const place = places[at] as number
      spare[(next[((keys[place] as number) >>> shift) & mask] as number)++] = place
    }
    ;[places, spare] = [spare, places]
  }
  return places
}

export class CodeOrder {
  /** One for each value, and one for each row with the code 0. Those of one code are ascending. */
  readonly rows: Codes
  private readonly codes: Codes
  /** Where rows have several values: the place in `codes` of each of `rows`. Otherwise that is the row. */
  private readonly places: Codes
  private readonly maxCode: number
  private readonly samples: Int32Array
  private readonly firsts: Int32Array | undefined

  static bytesFor({ codes, starts }: PackedColumn): number {
    return codes.length * (starts ? 6 : 2.25) + 4 * MAX_LISTED_CODES
  }

  constructor(column: PackedColumn) {
    const { codes, starts, dictionary } = column
    const sorted = sortedPlaces(codes, dictionary.size)
    this.codes = codes
    this.maxCode = dictionary.size
    this.places = codesUpTo(Math.max(codes.length - 1, 2 ** 8), codes.length)
    this.places.set(sorted)
    this.rows = starts ? ownersOf(sorted, column) : this.places
    this.samples = new Int32Array((codes.length + 2 ** SAMPLE_SHIFT - 1) >>> SAMPLE_SHIFT)
    for (let at = 0; at < this.samples.length; at++) {
      this.samples[at] = codes[sorted[at << SAMPLE_SHIFT] as number] as number
    }
    if (dictionary.size <= MAX_LISTED_CODES) {
      this.firsts = Int32Array.from({ length: dictionary.size + 2 }, (_, code) => this.search(code))
    }
  }

  /** The first place in `rows` whose code is at least `code`, which may be one above the highest. */
  firstAt(code: number): number {
    return this.firsts ? (this.firsts[code] as number) : this.search(code)
  }

  private samplesBelow(code: number): number {
    const { samples } = this
    // The ends are the commonest bounds: those of an open range, and of the best few rows.
    if (samples.length === 0 || (samples[samples.length - 1] as number) < code) return samples.length
    if ((samples[0] as number) >= code) return 0
    let low = 1
    for (let high = samples.length - 1; low < high; ) {
      const middle = (low + high) >>> 1
      if ((samples[middle] as number) < code) low = middle + 1
      else high = middle
    }
    return low
  }

  private search(code: number): number {
    const { codes, places } = this
    if (code > this.maxCode) return places.length
    let low = this.samplesBelow(code)
    if (low === 0) return 0
    let high = Math.min(low << SAMPLE_SHIFT, places.length)
    for (low = ((low - 1) << SAMPLE_SHIFT) + 1; low < high; ) {
      const middle = (low + high) >>> 1
      if ((codes[places[middle] as number] as number) < code) low = middle + 1
      else high = middle
    }
    return low
  }
}

/** The row of each of these places among a column's codes. */
export function ownersOf(places: Int32Array, { codes, starts }: PackedColumn): Codes {
  const rows = codesUpTo(Math.max((starts ?? codes).length, 2 ** 8), places.length)
  if (!starts) {
    rows.set(places)
    return rows
  }
  const owners = new Int32Array(codes.length)
  for (let row = 0; row + 1 < starts.length; row++) owners.fill(row, starts[row], starts[row + 1])
  for (let at = 0; at < rows.length; at++) rows[at] = owners[places[at] as number] as number
  return rows
}
