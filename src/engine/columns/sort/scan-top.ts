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

export interface ScanRequest {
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

export function scanTop(blocks: readonly IndexBlock[], request: ScanRequest): ScanResult {
  const scan = new Scan(request)
  for (const block of bestFirst(blocks, request.keys[0] as BlockKey)) {
    checkDeadline()
    withScratch(() => scan.read(block))
  }
  return { docs: scan.top.docs(), blocksRead: scan.blocksRead, rowsCompared: scan.rowsCompared }
}

/** Where values rise with time, the best block fills the page and rules out all the others. */
function bestFirst(blocks: readonly IndexBlock[], key: BlockKey): readonly IndexBlock[] {
  const bounds = withScratch(() => blocks.map((block) => key.best?.(block)))
  if (bounds.includes(undefined)) return blocks
  return blocks.toSorted((a, b) => compareKey(key.key, bounds[a.ordinal] ?? null, bounds[b.ordinal] ?? null))
}

class Scan {
  readonly top: TopRows
  blocksRead = 0
  rowsCompared = 0
  private readonly request: ScanRequest
  /** Making a matcher costs more than a block that it rules out, so the last one is kept. */
  private known: (Contest & { last: KeyValue | undefined; window: Matcher; all: Matcher }) | undefined

  constructor(request: ScanRequest) {
    this.request = request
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
    const orderAt = (at: number): number => {
      const key = this.request.keys[at]
      const best = key?.best?.(block)
      return !key ? 1 : best === undefined ? -1 : compareKey(key.key, best, last[at] ?? null)
    }
    let at = 0
    while (orderAt(at) === 0) at++
    return orderAt(at) > 0 ? undefined : { at, tieMayWin: orderAt(at + 1) <= 0 }
  }
}
