// Set algebra on the ascending lists of a block's rows.

import { scratchInts } from '../../common/scratch.js'
import type { Codes, Rows } from '../../dsl/resolved/blocks.js'

export const NO_ROWS: Rows = new Int32Array(0)

/** Collecting a row from a list that is in another order costs about as much as scanning this many. */
export const GATHER_COST = 3
/** Up to this many rows are sorted faster by insertion than through a bitmap. */
const FEW_ROWS = 32

let counting = NO_ROWS

/** The rows from 0 up to `size`. */
export function allRows(size: number): Rows {
  if (counting.length < size) {
    counting = new Int32Array(Math.max(size, 2 * counting.length))
    for (let row = 0; row < counting.length; row++) counting[row] = row
  }
  return counting.subarray(0, size)
}

/** The first `count` rows of a list that has been filled that far. */
export function firstRows(rows: Rows, count: number): Rows {
  return count === 0 ? NO_ROWS : count === rows.length ? rows : rows.subarray(0, count)
}

/** The rows for which `keep`, given a row's place in the list, is true. */
export function keepRows(rows: Rows, keep: (at: number) => boolean): Rows {
  const kept = scratchInts(rows.length)
  let count = 0
  for (let at = 0; at < rows.length; at++) if (keep(at)) kept[count++] = rows[at] as number
  return firstRows(kept, count)
}

/** The first place from `from` on whose number is at least `sought`. It costs the log of the distance. */
export function advance(sorted: Codes, from: number, sought: number): number {
  let low = from
  let high = from
  for (let step = 1; high < sorted.length && (sorted[high] as number) < sought; step *= 2) {
    low = high + 1
    high += step
  }
  for (high = Math.min(high, sorted.length); low < high; ) {
    const middle = (low + high) >>> 1
    if ((sorted[middle] as number) < sought) low = middle + 1
    else high = middle
  }
  return low
}

export function intersect(a: Rows, b: Rows): Rows {
  const few = a.length <= b.length ? a : b
  const many = few === a ? b : a
  if (few.length === 0) return NO_ROWS
  const both = scratchInts(few.length)
  let count = 0
  for (let at = 0, place = 0; at < few.length && place < many.length; at++) {
    const row = few[at] as number
    place = advance(many, place, row)
    if (place < many.length && many[place] === row) both[count++] = row
  }
  return firstRows(both, count)
}

/** `rows` without `some`, which must all be among them. */
export function without(rows: Rows, some: Rows): Rows {
  if (some.length === 0) return rows
  if (some.length === rows.length) return NO_ROWS
  const rest = scratchInts(rows.length)
  let count = 0
  let at = 0
  for (let next = 0; next < some.length; at++) {
    const row = rows[at] as number
    // Without a branch, which would be mispredicted for every other row.
    const isKept = ((row - (some[next] as number)) >>> 31) & 1
    rest[count] = row
    count += isKept
    next += isKept ^ 1
  }
  for (; at < rows.length; at++) rest[count++] = rows[at] as number
  return firstRows(rest, count)
}

/** Merges two lists that share no row. */
export function merge(a: Rows, b: Rows): Rows {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a
  const all = scratchInts(a.length + b.length)
  for (let at = 0, left = 0, right = 0; at < all.length; at++) {
    const takesLeft = right === b.length || (left < a.length && (a[left] as number) < (b[right] as number))
    all[at] = (takesLeft ? a[left++] : b[right++]) as number
  }
  return all
}

/** Puts rows that come in any order, and perhaps twice, in order. */
export class RowBitmap {
  private readonly words: Int32Array
  private added = 0

  constructor(size: number) {
    this.words = scratchInts((size + 31) >>> 5).fill(0)
  }

  add(rows: Codes, from = 0, to = rows.length): void {
    const { words } = this
    for (let at = from; at < to; at++) {
      const row = rows[at] as number
      words[row >>> 5] = (words[row >>> 5] as number) | (1 << row)
    }
    this.added += to - from
  }

  toRows(): Rows {
    if (this.added === 0) return NO_ROWS
    const { words } = this
    const rows = scratchInts(Math.min(this.added, 32 * words.length))
    let count = 0
    for (let at = 0; at < words.length; at++) {
      for (let word = words[at] as number; word !== 0; word &= word - 1) {
        rows[count++] = (at << 5) + 31 - Math.clz32(word & -word)
      }
    }
    return firstRows(rows, count)
  }
}

/** The sum of the lengths in `[start, end, start, end...]`. */
export function totalLength(slices: readonly number[]): number {
  let length = 0
  for (let at = 0; at < slices.length; at += 2) length += (slices[at + 1] as number) - (slices[at] as number)
  return length
}

/** The rows in those slices of a list, which has them in any order and perhaps twice. The block has `size` rows. */
export function sortedRows(list: Codes, slices: readonly number[], size: number): Rows {
  const most = totalLength(slices)
  if (most === 0) return NO_ROWS
  if (most > FEW_ROWS) {
    const bitmap = new RowBitmap(size)
    for (let at = 0; at < slices.length; at += 2) bitmap.add(list, slices[at], slices[at + 1])
    return bitmap.toRows()
  }
  const rows = scratchInts(most)
  let count = 0
  for (let slice = 0; slice < slices.length; slice += 2) {
    for (let at = slices[slice] as number; at < (slices[slice + 1] as number); at++) {
      const row = list[at] as number
      let place = count
      while (place > 0 && (rows[place - 1] as number) > row) place--
      if (place > 0 && rows[place - 1] === row) continue
      for (let moved = count++; moved > place; moved--) rows[moved] = rows[moved - 1] as number
      rows[place] = row
    }
  }
  return firstRows(rows, count)
}

/** For each row, the numbers from `starts[row]` up to `starts[row + 1]`: its children, for example. */
export function expand(rows: Rows, starts: Codes): Rows {
  const first = rows[0]
  if (first === undefined) return NO_ROWS
  const all = scratchInts((starts[(rows.at(-1) as number) + 1] as number) - (starts[first] as number))
  let count = 0
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number
    for (let each = starts[row] as number, end = starts[row + 1] as number; each < end; each++)
      all[count++] = each
  }
  return firstRows(all, count)
}

/** Where the children of each row start within `children`, which holds some of what `expand` gives. */
export function groupStarts(rows: Rows, starts: Codes, children: Rows): Int32Array {
  const groups = scratchInts(rows.length + 1)
  groups[0] = 0
  for (let at = 0, child = 0; at < rows.length; at++) {
    const end = starts[(rows[at] as number) + 1] as number
    while (child < children.length && (children[child] as number) < end) child++
    groups[at + 1] = child
  }
  return groups
}

/** The greatest difference between neighbours. */
export function longestRun(starts: Codes): number {
  let longest = 0
  for (let at = 1; at < starts.length; at++)
    longest = Math.max(longest, (starts[at] as number) - (starts[at - 1] as number))
  return longest
}
