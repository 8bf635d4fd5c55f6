// The first matches by a scan of the blocks. Once the page is full, its last key is one more filter, and in
// most blocks the most selective one.
import { checkDeadline } from '../../../common/deadline.js'
import { withScratch } from '../../../common/scratch.js'
import { compareKey, type KeyValue, type RankedDoc } from '../../../dsl/resolved/sort-key.js'
import type { IndexBlock } from '../index-block.js'
import { allOf } from '../match/logic.js'
import { EVERY_ROW, type Matcher } from '../match/matcher.js'
import type { BlockKey } from './block-key.js'
import { TopRows } from './top-rows.js'

/** Until the page is full, this many matches are sorted at a time, to have a last key soon. */
const FIRST_ROWS = 64
const GROWTH = 8
/** Making a window costs about as much as comparing this many rows with the page. */
const ROWS_PER_WINDOW = 128

export interface TopScan {
  readonly matcher: Matcher
  readonly keys: readonly BlockKey[]
  readonly size: number
  readonly after?: readonly KeyValue[] | undefined
}

export interface ScanResult {
  readonly docs: RankedDoc[]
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
  return { docs: scan.top.docs(), blocksRead: scan.blocksRead, rowsCompared: scan.rowsCompared }
}

class Scan {
  readonly top: TopRows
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
    const matchers = this.matchersFor(block)
    if (!matchers) return
    this.blocksRead++
    let rows = block.live(matchers.all.select(block))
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
