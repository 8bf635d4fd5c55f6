import type { Value } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { endOf, type ScriptBound } from '../../../dsl/resolved/score-bound.js'
import type { KeyValue, ScriptSource, SortKey } from '../../../dsl/resolved/sort-key.js'
import { missingKey } from '../../sql/key-sql.js'
import { Batches } from '../code-runner.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import { EVERY_ROW } from '../match/matcher.js'
import { type HighestIn, scoreWindow, spansIn } from '../score/score-window.js'
import type { BlockScorer } from '../score/scorer.js'
import { type BlockKey, signOf } from './block-key.js'
import { childChooser } from './nested-rows.js'
import { numberKey, toDouble, valueKey } from './number-key.js'

/** `scorer` gives `_score`, if the script sees it. */
export function scriptKey(
  context: ColumnContext,
  key: SortKey,
  source: ScriptSource,
  scorer?: BlockScorer,
): BlockKey {
  const { run, nested } = source
  const missing = missingKey(key)
  const { seed } = context.cursors
  const batches = new Batches(
    seed,
    scorer && !nested ? (block, rows) => scorer.scores(block, rows) : undefined,
  )
  const choose = nested && childChooser(context, nested, EVERY_ROW)

  const values = (block: IndexBlock, rows: Rows): KeyValue[] => {
    if (!choose) return batches.results(run, block, rows).map((value) => value ?? missing)
    // The script runs on each child, and sees the score of the row above.
    const children = choose(block, rows)
    const scores = scorer?.scores(block, rows)
    const runner = batches.runnerOf(run)
    return Array.from(rows, (_, at) => {
      const own = children.rows.subarray(children.starts[at], children.starts[at + 1])
      const results = Array.from(own, (row) => runner.cachedAt(children.block, row, scores?.[at]))
      const present = results.filter((result): result is Value => result !== null)
      return present.length === 0 ? missing : nested.reduce(present)
    })
  }
  if (key.storage === 'text') return valueKey(key, values)
  const asDouble = (value: KeyValue): number => toDouble(key, value ?? missing)
  const numbers = (block: IndexBlock, rows: Rows): Float64Array =>
    choose ? Float64Array.from(values(block, rows), asDouble) : batches.numbers(run, block, rows, asDouble)
  const bounds = run.results && !nested ? boundsOf(key, run.results, scorer) : undefined
  return numberKey(key, { numbers, exact: values, best: bounds?.best, within: bounds?.within })
}

/** An ascending sort is bounded as if its keys were scores with the other sign. */
function boundsOf(
  key: SortKey,
  results: ScriptBound,
  scorer?: BlockScorer,
): Pick<BlockKey, 'best' | 'within'> {
  const sign = -signOf(key)
  const bound = endOf(results, ({ low, high }) => (sign > 0 ? high : -low))
  const highestIn: HighestIn = (block, spanOf) => {
    const score = scorer?.highest(block) ?? 0
    // A query without a bound may be a script that fails.
    return Number.isFinite(score) ? bound.highest(spanOf, score) : Number.NaN
  }
  return {
    best(block) {
      const highest = highestIn(block, spansIn(block))
      return Number.isNaN(highest) ? undefined : sign * highest
    },
    within: ({ last }) => (typeof last === 'number' ? scoreWindow(bound, highestIn, sign * last) : EVERY_ROW),
  }
}
