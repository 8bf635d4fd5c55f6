import { withScratch } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { compareKey, type KeyValue } from '../../../dsl/resolved/sort-key.js'
import type { IndexBlock } from '../index-block.js'
import { allOf } from '../match/logic.js'
import { COST, EVERY_ROW, type Matcher } from '../match/matcher.js'
import type { BlockKey } from './block-key.js'

/** Narrowing the window costs about as much as comparing this many rows with the page. */
const ROWS_PER_WINDOW = 4

/** Matches the rows whose keys could still enter the page, and perhaps others. It narrows as the page improves. */
export class PageWindow implements Matcher {
  readonly cost = COST.codes
  /** How many rows it has let through since it last narrowed. */
  passed = 0
  private readonly keys: readonly BlockKey[]
  /** No row of the page sorts before this value of the first key. */
  private readonly first: KeyValue | undefined
  /** By block, the best value of the first key. */
  private readonly bests: (KeyValue | undefined)[] = []
  private matcher = EVERY_ROW
  /**
   * What `matcher` tests: that the keys before this place are no worse than in `lastKeys`, and that the one at it is
   * better or, with `includesLast`, ties.
   */
  private at = 0
  private lastKeys: readonly KeyValue[] = []
  private includesLast = true

  constructor(keys: readonly BlockKey[], first: KeyValue | undefined) {
    this.keys = keys
    this.first = first
    if (first !== undefined) this.narrow(0, [], true)
  }

  get isOpen(): boolean {
    return this.matcher === EVERY_ROW
  }

  estimate(block: IndexBlock): number {
    return this.matcher.estimate(block)
  }

  select(block: IndexBlock): Rows {
    return this.matcher.select(block)
  }

  filter(block: IndexBlock, rows: Rows): Rows {
    return this.matcher.filter(block, rows)
  }

  /** Where values rise with time, the best block fills the page and rules out all the others. */
  bestFirst(blocks: IndexBlock[]): IndexBlock[] {
    const { key } = this.keys[0] as BlockKey
    const { bests } = this
    if (withScratch(() => blocks.some((block) => this.bestOf(block, 0) === undefined))) return blocks
    return blocks.sort((a, b) => compareKey(key, bests[a.ordinal] ?? null, bests[b.ordinal] ?? null))
  }

  /** Gets ready for a block, given the keys that end the page. False if none of its rows can come before them. */
  moveTo(block: IndexBlock, lastKeys: readonly KeyValue[] | undefined): boolean {
    if (!lastKeys) return true
    // Where the block's best value only ties with the page's last, the next key decides.
    let at = 0
    let order = this.orderAt(block, at, lastKeys)
    while (order === 0) order = this.orderAt(block, ++at, lastKeys)
    if (order > 0) return false
    // Only the document number has a bound that costs nothing and often rules ties out.
    const next = this.keys[at + 1]?.key.source.kind
    const includesLast = next !== undefined && (next !== 'doc' || this.orderAt(block, at + 1, lastKeys) <= 0)
    const isSame = this.at === at && this.includesLast === includesLast && this.endsAt(lastKeys)
    // An older window on the first key is only wider, and is kept until it has cost as much as a new one.
    const isWider = this.at === 0 && (this.includesLast || (at === 0 && !includesLast))
    if (!isSame && !(isWider && this.passed < ROWS_PER_WINDOW)) this.narrow(at, lastKeys, includesLast)
    return true
  }

  private endsAt(lastKeys: readonly KeyValue[]): boolean {
    for (let each = 0; each <= this.at; each++)
      if (!Object.is(this.lastKeys[each], lastKeys[each])) return false
    return true
  }

  private narrow(at: number, lastKeys: readonly KeyValue[], includesLast: boolean): void {
    // The keys before the one that decides must tie, which may rule out more rows than that key does.
    const windows: Matcher[] = []
    for (let each = 0; each <= at; each++) {
      const first = each === 0 ? this.first : undefined
      const window = { first, last: lastKeys[each], includesLast: each < at || includesLast }
      windows.push(this.keys[each]?.within?.(window) ?? EVERY_ROW)
    }
    this.matcher = allOf(windows)
    this.at = at
    this.lastKeys = lastKeys
    this.includesLast = includesLast
    this.passed = 0
  }

  /** Negative if a row of the block may come before the page's last by this key. */
  private orderAt(block: IndexBlock, at: number, lastKeys: readonly KeyValue[]): number {
    const key = this.keys[at]
    if (!key) return 1
    const best = this.bestOf(block, at)
    return best === undefined ? -1 : compareKey(key.key, best, lastKeys[at] ?? null)
  }

  private bestOf(block: IndexBlock, at: number): KeyValue | undefined {
    const key = this.keys[at] as BlockKey
    if (at > 0) return key.best?.(block)
    const { bests, first } = this
    if (bests[block.ordinal] === undefined) {
      const best = key.best?.(block)
      const isBeforeFirst = best !== undefined && first !== undefined && compareKey(key.key, best, first) < 0
      bests[block.ordinal] = isBeforeFirst ? first : best
    }
    return bests[block.ordinal]
  }
}
