// The first matches by a scan of the blocks. Once the page is full, its last key is one more filter, and in
// most blocks the most selective one.

import { checkDeadline } from '../../../common/deadline.js'
import { withScratch } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { KeyValue, RankedDoc } from '../../../dsl/resolved/sort-key.js'
import type { IndexBlock } from '../index-block.js'
import { allOf } from '../match/logic.js'
import type { Matcher } from '../match/matcher.js'
import { advance, allRows } from '../rows.js'
import type { BlockKey } from './block-key.js'
import { PageWindow } from './page-window.js'
import { TopRows } from './top-rows.js'

/** Until the page is full, this many matches are sorted at a time, to have a last key soon. */
const FIRST_ROWS = 128
const GROWTH = 8
/** With more matches than this in a block, starting from the window is quicker than testing them. */
const MAX_FILTERED_ROWS = 2048
/** With fewer matches than this in each, reading the blocks costs little more than putting them in order would. */
const RARE_MATCHES = 16

export interface TopScan {
  readonly matcher: Matcher
  readonly keys: readonly BlockKey[]
  readonly size: number
  readonly after?: readonly KeyValue[] | undefined
  /** No row of the page sorts before this value of the first key. */
  readonly first?: KeyValue | undefined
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

export function scanTop(blocks: readonly IndexBlock[], request: TopScan): ScanResult {
  const scan = new Scan(request)
  const { top, window } = scan
  let read = 0
  // The blocks' bounds can rule nothing out before the page is full, and many searches never fill it.
  while (read < blocks.length && !top.last) scan.read(blocks[read++] as IndexBlock)
  const rest = blocks.slice(read)
  const isRare = scan.rowsCompared < read * RARE_MATCHES
  for (const block of isRare ? rest : window.bestFirst(rest)) scan.read(block)
  return { docs: top.docs(), count: scan.count, blocksRead: scan.blocksRead, rowsCompared: scan.rowsCompared }
}

class Scan {
  readonly top: TopRows
  readonly window: PageWindow
  count = 0
  blocksRead = 0
  rowsCompared = 0
  private readonly matcher: Matcher
  /** The matches in the window. */
  private readonly contenders: Matcher
  private readonly countUpTo: number
  private readonly firstRows: number

  constructor({ matcher, keys, size, after, first, countUpTo = 0 }: TopScan) {
    this.top = new TopRows(keys, size, after)
    this.window = new PageWindow(keys, first)
    this.matcher = matcher
    this.contenders = allOf([matcher, this.window])
    this.countUpTo = countUpTo
    this.firstRows = FIRST_ROWS + size
  }

  read(block: IndexBlock): void {
    checkDeadline()
    withScratch(() => (this.count < this.countUpTo ? this.countAndCompare(block) : this.search(block)))
  }

  private countAndCompare(block: IndexBlock): void {
    const matches = block.live(this.matcher.select(block))
    this.count += matches.length
    if (matches.length === 0 || !this.canEnter(block)) return
    this.blocksRead++
    const startsFromWindow = matches.length > MAX_FILTERED_ROWS && !this.window.isOpen
    this.compare(block, startsFromWindow ? this.contendersIn(block) : this.window.filter(block, matches))
  }

  private search(block: IndexBlock): void {
    if (!this.canEnter(block)) return
    const start = this.blocksRead++ === 0 ? this.compareFirstRows(block) : 0
    if (start > 0 && !this.canEnter(block)) return
    const rows = this.contendersIn(block)
    this.compare(block, start === 0 ? rows : rows.subarray(advance(rows, 0, start)))
  }

  /** Fills the page from a few rows where matches are common, which spares listing them all. Returns how many. */
  private compareFirstRows(block: IndexBlock): number {
    const expected = this.contenders.estimate(block)
    if (expected <= Math.max(MAX_FILTERED_ROWS, this.firstRows)) return 0
    const count = Math.ceil((block.size * this.firstRows) / expected)
    this.compare(block, block.live(this.contenders.filter(block, allRows(count))))
    return count
  }

  private contendersIn(block: IndexBlock): Rows {
    return block.live(this.contenders.select(block))
  }

  private compare(block: IndexBlock, all: Rows): void {
    const { top, window } = this
    let rows = all
    for (let step = top.last ? rows.length : this.firstRows; rows.length > 0; step *= GROWTH) {
      const part = rows.length > step ? rows.subarray(0, step) : rows
      top.add(block, part)
      this.rowsCompared += part.length
      window.passed += part.length
      if (part === rows || !this.canEnter(block)) return
      rows = window.filter(block, rows.subarray(step))
    }
  }

  private canEnter(block: IndexBlock): boolean {
    return this.window.moveTo(block, this.top.last)
  }
}
