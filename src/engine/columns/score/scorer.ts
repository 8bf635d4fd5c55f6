import { scratchDoubles } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { IndexBlock } from '../index-block.js'
import type { Matcher } from '../match/matcher.js'

/** Scores the rows of a block that match one clause, exactly as the general plan does. */
export interface BlockScorer {
  /** The caller may change the array. */
  scores(block: IndexBlock, rows: Rows): Float64Array
  /** No row of the block scores higher. */
  highest(block: IndexBlock): number
  /** A matcher of every row that may reach the score, where that rules some rows out. */
  reaching?(score: number): Matcher
}

/** A clause that scores only where it matches, as in a `should`. */
export interface OptionalScorer {
  readonly matcher: Matcher
  readonly scorer: BlockScorer
}

export const UNBOUNDED = (): number => Number.POSITIVE_INFINITY

export function constantScorer(score: number): BlockScorer {
  return { scores: (_, rows) => scratchDoubles(rows.length).fill(score), highest: () => score }
}
