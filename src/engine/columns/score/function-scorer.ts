import type { ScoreCode } from '../../../dsl/resolved/clause.js'
import type { PerDocument } from '../../../dsl/resolved/doc-cursor.js'
import { Batches, type BlockBatch, nextUnknown } from '../code-runner.js'
import type { Matcher } from '../match/matcher.js'
import { type HighestIn, scoreWindow, spansIn } from './score-window.js'
import { type BlockScorer, UNBOUNDED } from './scorer.js'

/** The new scores of a `function-score` clause. `inner` gives the old ones, and `filters` are the clause's. */
export function functionScorer(
  score: ScoreCode,
  {
    inner,
    filters,
    boost,
    seed,
  }: { inner: BlockScorer; filters: readonly Matcher[]; boost: number; seed: number },
): BlockScorer {
  const batches = new Batches(seed, (block, rows) => inner.scores(block, rows))
  const matches = filters.map(() => false)
  const onOneRow: PerDocument<number> = (cursor) => {
    const run = score(cursor)
    return () => run(matches)
  }
  const scoreBatch = (batch: BlockBatch): Float64Array => {
    const flags = filters.map((filter) => flagsOf(batch, filter))
    const scores = score.byColumn?.(batch, flags) ?? batch.allocate().fill(Number.NaN)
    for (let at = nextUnknown(scores, 0); at < scores.length; at = nextUnknown(scores, at + 1)) {
      for (const [which, flag] of flags.entries()) matches[which] = flag[at] === 1
      scores[at] = batches.runnerOf(onOneRow).at(batch.block, batch.rows[at] as number, batch.scores()[at])
    }
    return boostAll(scores, boost)
  }
  const scores: BlockScorer['scores'] = (block, rows) => batches.map(block, rows, scoreBatch)
  const { bound } = score
  if (!bound) return { scores, highest: UNBOUNDED }

  const innerHighest: number[] = []
  const highestIn: HighestIn = (block, spanOf) => {
    innerHighest[block.ordinal] ??= inner.highest(block)
    const old = innerHighest[block.ordinal] as number
    // An inner query without a bound may be a script that fails.
    const highest = Number.isFinite(old) ? boosted(bound.highest(spanOf, old), boost) : Number.NaN
    return Number.isNaN(highest) ? UNBOUNDED() : highest
  }
  return {
    scores,
    highest: (block) => highestIn(block, spansIn(block)),
    reaching: (least) => scoreWindow(bound, highestIn, least),
  }
}

const boosted = (score: number, boost: number): number => Math.fround(Math.fround(score) * boost)

function boostAll(scores: Float64Array, boost: number): Float64Array {
  for (let at = 0; at < scores.length; at++) scores[at] = boosted(scores[at] as number, boost)
  return scores
}

/** 1 for each row that the filter matches, and 0 for the others. */
function flagsOf(batch: BlockBatch, filter: Matcher): Float64Array {
  const { block, rows } = batch
  const matched = filter.filter(block, rows)
  const flags = batch.allocate().fill(0)
  for (let at = 0, next = 0; next < matched.length; at++) {
    const isMatch = (((rows[at] as number) - (matched[next] as number)) >>> 31) ^ 1
    flags[at] = isMatch
    next += isMatch
  }
  return flags
}
