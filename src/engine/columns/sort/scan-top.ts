// The first matches by a scan of the blocks. Once the page is full, its last key is one more filter, and in
// most blocks the most selective one.

import { checkDeadline } from '../../../common/deadline.js'
import { withScratch } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { compareKey, type KeyValue, type RankedDoc } from '../../../dsl/resolved/sort-key.js'
import type { IndexBlock } from '../index-block.js'
import { allOf } from '../match/logic.js'
import { EVERY_ROW, type Matcher } from '../match/matcher.js'
import { NO_ROWS } from '../rows.js'
import type { BlockKey } from './block-key.js'
import { TopRows } from './top-rows.js'

/** Until the page is full, this many matches are sorted at a time, to have a last key soon. */
const FIRST_ROWS = 64
const GROWTH = 8
/** Making a window costs about as much as comparing this many rows with the page. */
const ROWS_PER_WINDOW = 128
/** With more counted matches than this in a block, starting from the window is quicker than testing them. */
const MAX_FILTERED_ROWS = 2048

export interface TopScan {
  readonly matcher: Matcher
  readonly keys: readonly BlockKey[]
  readonly size: number
  readonly after?: readonly KeyValue[] | undefined
  /** Count the matches on the way, at least this far. */
  readonly countUpTo?: number | undefined
}

export interface ScanResult {
  readonly docs: RankedDoc[]
  /** The number of matches if it is below `countUpTo`; otherwise `countUpTo` or more. */
  readonly count: number
  /** How many blocks were read, rather than ruled out by their bounds. */
  readonly blocksRead: number
  /** How many matches were compared with the page. */
  readonly rowsCompared: number
}

/** The key that decides whether a row of a block can enter the page, and whether a tie on it is enough. */
interface Contest {
  readonly at: number
  readonly tieMayWin: boolean
}

export function scanTop(blocks: readonly IndexBlock[], request: TopScan): ScanResult {
  const [first] = request.keys as [BlockKey]
  const bounds = withScratch(() => blocks.map((block) => first.best?.(block)))
  // Where values rise with time, the best block fills the page and rules out all the others.
  const bestFirst = bounds.includes(undefined)
    ? blocks
    : blocks.toSorted((a, b) => compareKey(first.key, bounds[a.ordinal] ?? null, bounds[b.ordinal] ?? null))
  const scan = new Scan(request, bounds)
  for (const block of bestFirst) {
    checkDeadline()
    withScratch(() => scan.read(block))
  }
  return {
    docs: scan.top.docs(),
    count: scan.count,
    blocksRead: scan.blocksRead,
    rowsCompared: scan.rowsCompared,
  }
}

class Scan {
  readonly top: TopRows
  count = 0
  blocksRead = 0
  rowsCompared = 0
  private readonly request: TopScan
  /** By block, the best value of the first key. */
  private readonly bounds: readonly (KeyValue | undefined)[]
  private known: (Contest & { last: KeyValue | undefined; window: Matcher; all: Matcher }) | undefined
  /** How many rows that window has let through. */
  private passed = 0

  constructor(request: TopScan, bounds: readonly (KeyValue | undefined)[]) {
    this.request = request
    this.bounds = bounds
    this.top = new TopRows(request.keys, request.size, request.after)
  }

  read(block: IndexBlock): void {
    const { top } = this
    let rows = this.candidatesIn(block)
    for (
      let step = top.last ? rows.length : FIRST_ROWS + this.request.size;
      rows.length > 0;
      step *= GROWTH
    ) {
      const part = rows.length > step ? rows.subarray(0, step) : rows
      top.add(block, part)
      this.rowsCompared += part.length
      this.passed += part.length
      if (part === rows) return
      const window = this.matchersFor(block)?.window
      if (!window) return
      rows = window.filter(block, rows.subarray(step))
    }
  }

  /** The matches that could enter the page. */
  private candidatesIn(block: IndexBlock): Rows {
    const { matcher, countUpTo = 0 } = this.request
    const counted = this.count < countUpTo ? block.live(matcher.select(block)) : undefined
    this.count += counted?.length ?? 0
    const matchers = counted?.length === 0 ? undefined : this.matchersFor(block)
    if (!matchers) return NO_ROWS
    this.blocksRead++
    if (counted && (counted.length <= MAX_FILTERED_ROWS || matchers.window === EVERY_ROW))
      return matchers.window.filter(block, counted)
    return block.live(matchers.all.select(block))
  }

  /** The rows that could enter the page, and those of them that match; `undefined` if there can be none. */
  private matchersFor(block: IndexBlock): { window: Matcher; all: Matcher } | undefined {
    const { keys, after, matcher } = this.request
    const contest = this.contestIn(block)
    if (!contest) return undefined
    const { at, tieMayWin } = contest
    const last = this.top.last?.[at]
    const { known } = this
    if (known?.at === at && known.tieMayWin === tieMayWin && Object.is(known.last, last)) return known
    // An older window on the first key is only wider, and is kept until it has cost as much as a new one.
    const isWider = known?.at === 0 && (known.tieMayWin || (at === 0 && !tieMayWin))
    if (isWider && this.passed < ROWS_PER_WINDOW) return known
    this.passed = 0
    const first = at === 0 ? after?.[0] : undefined
    const isOpen = first === undefined && last === undefined
    const window = isOpen
      ? EVERY_ROW
      : (keys[at]?.within?.({ first, last, includesLast: tieMayWin }) ?? EVERY_ROW)
    this.known = { at, tieMayWin, last, window, all: allOf([window, matcher]) }
    return this.known
  }

  /** Where the block's best value only ties with the page's last, the next key decides. */
  private contestIn(block: IndexBlock): Contest | undefined {
    const { last } = this.top
    if (!last) return { at: 0, tieMayWin: true }
    let at = 0
    let order = this.orderAt(block, at, last)
    while (order === 0) order = this.orderAt(block, ++at, last)
    return order > 0 ? undefined : { at, tieMayWin: this.orderAt(block, at + 1, last) <= 0 }
  }

  private orderAt(block: IndexBlock, at: number, last: readonly KeyValue[]): number {
    const key = this.request.keys[at]
    if (!key) return 1
    const best = at === 0 ? this.bounds[block.ordinal] : key.best?.(block)
    return best === undefined ? -1 : compareKey(key.key, best, last[at] ?? null)
  }
}
