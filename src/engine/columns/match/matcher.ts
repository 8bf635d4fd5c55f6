import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { IndexBlock } from '../index-block.js'
import { keepRows, NO_ROWS } from '../rows.js'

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

/** What a table of bytes remembers of a test. */
export const [UNTESTED, FAILS, PASSES] = [0, 1, 2]

/** Remembers a test's verdicts in the current block. Nested `min_score`s would otherwise double the work at each level. */
export function testedOnce({ cost, filter }: Matcher): Matcher {
  let last: { readonly block: IndexBlock; readonly verdicts: Uint8Array } | undefined
  return rowTest(cost, (block, rows) => {
    if (last?.block !== block) last = { block, verdicts: new Uint8Array(block.size) }
    const { verdicts } = last
    const untested = keepRows(rows, (at) => verdicts[rows[at] as number] === UNTESTED)
    const passing = untested.length > 0 ? filter(block, untested) : NO_ROWS
    for (const row of untested) verdicts[row] = FAILS
    for (const row of passing) verdicts[row] = PASSES
    return untested.length === rows.length
      ? passing
      : keepRows(rows, (at) => verdicts[rows[at] as number] === PASSES)
  })
}

export const EVERY_ROW = rowTest(COST.codes, (_, rows) => rows)

export const NO_ROW: Matcher = {
  cost: COST.codes,
  estimate: () => 0,
  select: () => NO_ROWS,
  filter: () => NO_ROWS,
}
