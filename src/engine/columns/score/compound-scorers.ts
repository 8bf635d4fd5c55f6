// The scores of `bool`, `dis_max` and `nested`, rounded to 32 bits at the same steps as in `match-sql.ts`.

import { scratchDoubles, withScratch } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { disMaxScore, type NestedClause } from '../../../dsl/resolved/clause.js'
import type { IndexBlock } from '../index-block.js'
import { anyOf } from '../match/logic.js'
import { COST, EVERY_ROW, type Matcher } from '../match/matcher.js'
import { expand, groupStarts } from '../rows.js'
import { type BlockScorer, type OptionalScorer, UNBOUNDED } from './scorer.js'

const float = Math.fround

/** More than adding floats in another order can change a sum by. */
const ROUNDING = 1 + 1e-6

/** Calls `use` with the rows that each clause matches, and their scores. */
function forEachOption(
  options: readonly OptionalScorer[],
  block: IndexBlock,
  rows: Rows,
  use: (matched: Rows, scores: Float64Array) => void,
): void {
  for (const { matcher, scorer } of options) {
    withScratch(() => {
      const matched = matcher.filter(block, rows)
      if (matched.length > 0) use(matched, scorer.scores(block, matched))
    })
  }
}

/** An array with an element for each row of the block, of which those of `rows` are 0. */
function zerosFor(block: IndexBlock, rows: Rows): Float64Array {
  const byRow = scratchDoubles(block.size)
  for (let at = 0; at < rows.length; at++) byRow[rows[at] as number] = 0
  return byRow
}

export function boolScorer(must: readonly BlockScorer[], should: readonly OptionalScorer[]): BlockScorer {
  if (must.length === 1 && should.length === 0) return must[0] as BlockScorer
  const highestSum = (scorers: readonly BlockScorer[], block: IndexBlock): number =>
    scorers.reduce((sum, scorer) => sum + scorer.highest(block), 0)
  const optional = should.map(({ scorer }) => scorer)
  return {
    scores(block, rows) {
      const scores = scratchDoubles(rows.length).fill(0)
      for (const scorer of must) {
        withScratch(() => {
          const own = scorer.scores(block, rows)
          for (let at = 0; at < rows.length; at++) (scores[at] as number) += own[at] as number
        })
      }
      const sums = zerosFor(block, rows)
      forEachOption(should, block, rows, (matched, own) => {
        for (let at = 0; at < matched.length; at++)
          (sums[matched[at] as number] as number) += own[at] as number
      })
      for (let at = 0; at < rows.length; at++) {
        scores[at] = float(float(scores[at] as number) + float(sums[rows[at] as number] as number))
      }
      return scores
    },
    highest: (block) => float(float(highestSum(must, block)) + float(highestSum(optional, block))),
    reaching: (score) =>
      essential(should, (block, others) => (highestSum(must, block) + others.sum) * ROUNDING >= score),
  }
}

export function disMaxScorer(options: readonly OptionalScorer[], tieBreaker: number): BlockScorer {
  const combine = (best: number, sum: number): number => disMaxScore(best, sum, tieBreaker)
  return {
    scores(block, rows) {
      const [sums, bests] = [zerosFor(block, rows), zerosFor(block, rows)]
      forEachOption(options, block, rows, (matched, own) => {
        for (let at = 0; at < matched.length; at++) {
          const row = matched[at] as number
          ;(sums[row] as number) += own[at] as number
          bests[row] = Math.max(bests[row] as number, own[at] as number)
        }
      })
      const scores = scratchDoubles(rows.length)
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at] as number
        scores[at] = combine(bests[row] as number, sums[row] as number)
      }
      return scores
    },
    highest(block) {
      const bounds = options.map(({ scorer }) => scorer.highest(block))
      const sum = bounds.reduce((total, bound) => total + bound, 0)
      return Number.isFinite(sum) && tieBreaker <= 1 ? combine(Math.max(0, ...bounds), sum) : UNBOUNDED()
    },
    reaching: (score) =>
      essential(options, (_, { best, sum }) => !(tieBreaker <= 1 && combine(best, sum) * ROUNDING < score)),
  }
}

/**
 * Lucene's MaxScore. In each block, the clauses with the lowest scores cannot reach the page by themselves,
 * so a row must match one of the others. `reaches` says whether clauses with these highest scores can.
 */
function essential(
  options: readonly OptionalScorer[],
  reaches: (block: IndexBlock, others: { readonly best: number; readonly sum: number }) => boolean,
): Matcher {
  if (options.some(({ matcher }) => matcher.cost >= COST.sql)) return EVERY_ROW
  let last: { readonly block: IndexBlock; readonly matcher: Matcher } | undefined
  const matcherFor = (block: IndexBlock): Matcher => {
    if (last?.block === block) return last.matcher
    const ascending = options
      .map(({ matcher, scorer }) => ({ matcher, best: scorer.highest(block) }))
      .sort((a, b) => a.best - b.best)
    let sum = 0
    const first = ascending.findIndex(({ best }) => {
      sum += best
      return reaches(block, { best, sum })
    })
    const needed = first < 0 ? [] : ascending.slice(first).map(({ matcher }) => matcher)
    last = { block, matcher: reaches(block, { best: 0, sum: 0 }) ? EVERY_ROW : anyOf(needed) }
    return last.matcher
  }
  return {
    cost: COST.lists,
    estimate: (block) => matcherFor(block).estimate(block),
    select: (block) => matcherFor(block).select(block),
    filter: (block, rows) => matcherFor(block).filter(block, rows),
  }
}

export function nestedScorer(
  { path, scoreMode }: NestedClause,
  { matcher, scorer }: OptionalScorer,
): BlockScorer {
  return {
    scores(block, rows) {
      const [below, starts] = [block.at(path), block.childStarts(path)]
      const children = matcher.filter(below, expand(rows, starts))
      const groups = groupStarts(rows, starts, children)
      const own = scorer.scores(below, children)
      const scores = scratchDoubles(rows.length)
      for (let at = 0; at < rows.length; at++) {
        const [start, end] = [groups[at] as number, groups[at + 1] as number]
        let score = own[start] ?? 0
        for (let child = start + 1; child < end; child++) {
          const next = own[child] as number
          score =
            scoreMode === 'max'
              ? Math.max(score, next)
              : scoreMode === 'min'
                ? Math.min(score, next)
                : score + next
        }
        scores[at] = float(scoreMode === 'avg' ? score / (end - start) : score)
      }
      return scores
    },
    highest: UNBOUNDED,
  }
}
