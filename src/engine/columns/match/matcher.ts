import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { IndexBlock } from '../index-block.js'
import { NO_ROWS } from '../rows.js'

/** What testing a row costs. A conjunction tests the cheap clauses first. */
export const COST = {
  codes: 0,
  lists: 1,
  arithmetic: 2,
  sql: 3,
  /** A script may fail, so it must only see the rows that every other clause has let through. */
  script: 4,
} as const

/** Finds the rows of a block that match one clause. It does not know of deletions. */
export interface Matcher {
  readonly cost: number
  /** About how many rows `select` has to look at. It is only a guide: even 0 rules nothing out. */
  estimate(block: IndexBlock): number
  select(block: IndexBlock): Rows
  /** Keeps those of the rows that match. */
  filter(block: IndexBlock, rows: Rows): Rows
  /** A matcher of the other rows of this block, if there is one that is as quick as this. */
  complementIn?(block: IndexBlock): Matcher | undefined
}

/** A matcher that has no better way to select than to test every row. */
export function rowTest(cost: number, filter: Matcher['filter']): Matcher {
  return { cost, estimate: (block) => block.size, select: (block) => filter(block, block.allRows()), filter }
}

export const EVERY_ROW = rowTest(COST.codes, (_, rows) => rows)

export const NO_ROW: Matcher = {
  cost: COST.codes,
  estimate: () => 0,
  select: () => NO_ROWS,
  filter: () => NO_ROWS,
}
