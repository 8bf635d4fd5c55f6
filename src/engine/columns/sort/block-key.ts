import type { Rows } from '../../../dsl/resolved/blocks.js'
import { compareKey, type KeyValue, type SortKey } from '../../../dsl/resolved/sort-key.js'
import type { IndexBlock } from '../index-block.js'
import type { Matcher } from '../match/matcher.js'

/** The keys from `first` to `last`, in the order of the sort. An absent end is open. */
export interface KeyWindow {
  readonly first: KeyValue | undefined
  readonly last: KeyValue | undefined
  readonly includesLast: boolean
}

export function isInWindow(key: SortKey, value: KeyValue, { first, last, includesLast }: KeyWindow): boolean {
  return (
    (first === undefined || compareKey(key, value, first) >= 0) &&
    (last === undefined || compareKey(key, value, last) < (includesLast ? 1 : 0))
  )
}

/**
 * One sort key on blocks. Most rows are ruled out by their rank: a number that is lower for a lower value, and
 * equal for a tie. A rank of NaN says nothing, and the row is then compared by its value.
 */
export interface BlockKey {
  readonly key: SortKey
  ranks(block: IndexBlock, rows: Rows): Float64Array
  /** The rank that a row with this value would have in the block. */
  rankOf(block: IndexBlock, value: KeyValue): number
  values(block: IndexBlock, rows: Rows): KeyValue[]
  /** No row of the block sorts before this value; `undefined` if that is unknown. */
  readonly best?: ((block: IndexBlock) => KeyValue | undefined) | undefined
  /** A matcher of every row in the window, and perhaps of others. */
  readonly within?: ((window: KeyWindow) => Matcher) | undefined
}

export const signOf = ({ order }: SortKey): number => (order === 'asc' ? 1 : -1)

/** The rank of a missing value that has no stand-in. */
export const nullRank = ({ missing, order }: SortKey): number =>
  (missing === 'first') === (order === 'asc') ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY
