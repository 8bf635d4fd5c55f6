// Compares many rows at once, key by key: only those that tie on one key are looked at for the next.

import { scratchDoubles, scratchInts } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { compareKey, type KeyValue, type SortKey, tiesZeros } from '../../../dsl/resolved/sort-key.js'
import type { IndexBlock } from '../index-block.js'
import { firstRows, keepRows, merge, NO_ROWS } from '../rows.js'
import { type BlockKey, signOf } from './block-key.js'

/** The rows that sort strictly before, or strictly after, these values of the first keys. */
export function keepSide(
  keys: readonly BlockKey[],
  block: IndexBlock,
  rows: Rows,
  side: 'before' | 'after',
  values: readonly KeyValue[],
): Rows {
  const sign = side === 'before' ? -1 : 1
  let kept = NO_ROWS
  let tied = rows
  for (let at = 0; at < values.length && tied.length > 0; at++) {
    const [key, value] = [keys[at] as BlockKey, values[at] ?? null]
    const split = splitByRank(
      key.key,
      tied,
      key.ranks(block, tied),
      key.rankOf(block, value),
      sign * signOf(key.key),
    )
    kept = merge(kept, split.beyond)
    tied = split.tied
    if (split.unknown.length === 0) continue
    const orders = key.values(block, split.unknown).map((own) => sign * compareKey(key.key, own, value))
    const withOrder = (test: (order: number) => boolean): Rows =>
      keepRows(split.unknown, (place) => test(orders[place] ?? 0))
    kept = merge(
      kept,
      withOrder((order) => order > 0),
    )
    tied = merge(
      tied,
      withOrder((order) => order === 0),
    )
  }
  return kept
}

/** At least the first `count` of the rows. Those that have no rank are all kept. */
export function keepFirst(keys: readonly BlockKey[], block: IndexBlock, rows: Rows, count: number): Rows {
  let kept = NO_ROWS
  let tied = rows
  let wanted = count
  for (const key of keys) {
    if (tied.length <= Math.max(0, wanted)) break
    const ranks = key.ranks(block, tied)
    const sign = signOf(key.key)
    // The heap takes -0 for 0, so a cut at either counts as the later of the two.
    const split = splitByRank(key.key, tied, ranks, sign * (nthLowest(ranks, sign, wanted) + 0), -sign)
    kept = merge(merge(kept, split.beyond), split.unknown)
    wanted -= split.beyond.length
    tied = wanted > 0 ? split.tied : NO_ROWS
  }
  return merge(kept, tied)
}

/** `beyond` has the ranks above `cut`, or with a `sign` of -1 those below it. */
function splitByRank(
  key: SortKey,
  rows: Rows,
  ranks: Float64Array,
  cut: number,
  sign: number,
): Record<'beyond' | 'tied' | 'unknown', Rows> {
  const beyond = scratchInts(rows.length)
  const tied = scratchInts(rows.length)
  let unknown = NO_ROWS
  let beyondCount = 0
  let tiedCount = 0
  let unknownCount = 0
  const edge = sign * cut
  for (let at = 0; at < rows.length; at++) {
    const rank = sign * (ranks[at] as number)
    if (rank < edge) continue
    const row = rows[at] as number
    if (rank > edge) beyond[beyondCount++] = row
    else if (rank === edge) {
      // -0 sorts before 0, which only their reciprocals show.
      if (edge !== 0 || 1 / rank === 1 / edge || tiesZeros(key)) tied[tiedCount++] = row
      else if (1 / rank > 0) beyond[beyondCount++] = row
    } else {
      if (unknownCount === 0) unknown = scratchInts(rows.length - at)
      unknown[unknownCount++] = row
    }
  }
  return {
    beyond: firstRows(beyond, beyondCount),
    tied: firstRows(tied, tiedCount),
    unknown: firstRows(unknown, unknownCount),
  }
}

/** The `n`th lowest of the numbers times `sign` that is not NaN, counted from 1, by a heap of the lowest so far. */
function nthLowest(numbers: Float64Array, sign: number, n: number): number {
  const heap = scratchDoubles(n).fill(Number.POSITIVE_INFINITY)
  // Values that rise with the document number are common. Going from the better end spares the heap.
  const step = sign * (numbers[0] as number) > sign * (numbers[numbers.length - 1] as number) ? -1 : 1
  for (let at = step === 1 ? 0 : numbers.length - 1; at >= 0 && at < numbers.length; at += step) {
    const number = sign * (numbers[at] as number)
    if (!(number < (heap[0] as number))) continue
    let place = 0
    for (let child = 1; child < n; child = 2 * place + 1) {
      if (child + 1 < n && (heap[child + 1] as number) > (heap[child] as number)) child++
      if ((heap[child] as number) <= number) break
      heap[place] = heap[child] as number
      place = child
    }
    heap[place] = number
  }
  return heap[0] as number
}
