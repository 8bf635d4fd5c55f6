// Places far down an order, without sorting what lies before them.

import { scratchInts } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { compareKeys, type KeyValue, type RankedDoc } from '../../../dsl/resolved/sort-key.js'
import { forEachMatch } from '../block-reader.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import { allOf } from '../match/logic.js'
import { EVERY_ROW } from '../match/matcher.js'
import { firstRows } from '../rows.js'
import { keepSide } from './compare-rows.js'
import type { TopScan } from './scan-top.js'
import { rankedDocs } from './top-rows.js'

/** A sample has between this many documents and twice as many. */
const SAMPLE = 1024
/** How far from its expected place in the sample an offset is looked for, in standard deviations. */
const SPREAD = 3

type Keys = readonly KeyValue[]
type Ordered = Pick<TopScan, 'matcher' | 'keys'>

/** The documents strictly between two lists of keys. An absent end is open. */
interface Stretch {
  readonly after?: Keys | undefined
  readonly before?: Keys | undefined
}

function forEachIn(
  context: ColumnContext,
  { matcher, keys }: Ordered,
  { after, before }: Stretch,
  visit: (block: IndexBlock, rows: Rows) => void,
): void {
  const window =
    (after || before) && keys[0]?.within?.({ first: after?.[0], last: before?.[0], includesLast: true })
  forEachMatch(context, allOf([window ?? EVERY_ROW, matcher]), (block, matches) => {
    const later = after ? keepSide(keys, block, matches, 'after', after) : matches
    visit(block, before ? keepSide(keys, block, later, 'before', before) : later)
  })
}

export function countBetween(context: ColumnContext, ordered: Ordered, stretch: Stretch): number {
  let count = 0
  forEachIn(context, ordered, stretch, (_, rows) => {
    count += rows.length
  })
  return count
}

/**
 * Finds a document shortly before the one at `offset` from `after`. It returns that document's keys, and how many
 * are still to be skipped after it; or `undefined` if there are too few. Each round samples a stretch of the order,
 * and narrows it about tenfold.
 */
export function approach(
  context: ColumnContext,
  ordered: Ordered,
  after: Keys | undefined,
  offset: number,
): { after: Keys | undefined; offset: number } | undefined {
  let stretch: Stretch = { after }
  let skip = offset
  while (skip > SAMPLE) {
    const { count, sample } = sampleOf(context, ordered, stretch)
    if (count < skip) {
      if (!stretch.before) return undefined
      // The sample has misled: the offset lies beyond the stretch, and beyond the document at its end.
      stretch = { after: stretch.before }
      skip -= count + 1
      continue
    }
    if (sample.length === count) return { after: sample[skip - 1]?.keys, offset: 0 }
    const expected = (skip / count) * sample.length
    const margin = SPREAD * Math.sqrt(expected * (1 - skip / count)) + 1
    const [low, high] = [
      sample[Math.floor(expected - margin)]?.keys,
      sample[Math.ceil(expected + margin)]?.keys,
    ]
    const passed = low ? countBetween(context, ordered, { after: stretch.after, before: low }) + 1 : 0
    if (passed > skip) stretch = { after: stretch.after, before: low }
    else stretch = { after: low ?? stretch.after, before: high ?? stretch.before }
    if (passed <= skip) skip -= passed
  }
  return { after: stretch.after, offset: skip }
}

/** Counts the stretch, and sorts a sample of it. A short stretch is its own sample. */
function sampleOf(
  context: ColumnContext,
  ordered: Ordered,
  stretch: Stretch,
): { count: number; sample: RankedDoc[] } {
  let sample: RankedDoc[] = []
  let [count, stride] = [0, 1]
  forEachIn(context, ordered, stretch, (block, rows) => {
    while ((count + rows.length) / stride > 2 * SAMPLE) {
      stride *= 2
      sample = sample.filter((_, at) => at % 2 === 0)
    }
    const picked = scratchInts(Math.ceil(rows.length / stride))
    let taken = 0
    for (let at = (stride - (count % stride)) % stride; at < rows.length; at += stride)
      picked[taken++] = rows[at] as number
    sample.push(...rankedDocs(ordered.keys, block, firstRows(picked, taken)))
    count += rows.length
  })
  const keys = ordered.keys.map(({ key }) => key)
  return { count, sample: sample.sort((a, b) => compareKeys(keys, a.keys, b.keys)) }
}
