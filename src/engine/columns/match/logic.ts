// `bool` as set algebra on lists of rows.

import { checkDeadline } from '../../../common/deadline.js'
import { insertionSort } from '../../../common/insertion-sort.js'
import { scratchInts, withScratch } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { IndexBlock } from '../index-block.js'
import { keepRows, NO_ROWS, RowBitmap, without } from '../rows.js'
import { COST, EVERY_ROW, type Matcher, NO_ROW, rowTest } from './matcher.js'

/** A clause's estimate is renewed each time that the leader has listed this many rows, which cost much more. */
const ROWS_PER_ESTIMATE = 512
/** The first is made sooner, unless the leader has hardly any rows. */
const FEW_ROWS = 16
/** A clause that has never been asked is taken to be selective, but not more so than one that is known to be. */
const FIRST_SHARE = 1 / 1000

const costOf = (parts: readonly Matcher[]): number =>
  parts.reduce((most, { cost }) => Math.max(most, cost), 0)

export function allOf(matchers: readonly Matcher[]): Matcher {
  if (matchers.includes(NO_ROW)) return NO_ROW
  const parts: Matcher[] = []
  for (const each of matchers) {
    if (each instanceof Conjunction) for (const { matcher } of each.parts) parts.push(matcher)
    else if (each !== EVERY_ROW) parts.push(each)
  }
  return parts.length > 1 ? new Conjunction(parts) : (parts[0] ?? EVERY_ROW)
}

export function anyOf(matchers: readonly Matcher[]): Matcher {
  if (matchers.includes(EVERY_ROW)) return EVERY_ROW
  const parts = matchers.filter((each) => each !== NO_ROW)
  return parts.length > 1 ? new Disjunction(parts) : (parts[0] ?? NO_ROW)
}

export function not(matcher: Matcher): Matcher {
  if (matcher === NO_ROW) return EVERY_ROW
  const rest = rowTest(Math.max(matcher.cost, COST.lists), (block, rows) =>
    without(rows, matcher.filter(block, rows)),
  )
  if (!matcher.complementIn) return rest
  const quickest = (block: IndexBlock): Matcher => matcher.complementIn?.(block) ?? rest
  return {
    cost: matcher.cost,
    estimate: (block) => quickest(block).estimate(block),
    select: (block) => quickest(block).select(block),
    filter: (block, rows) => quickest(block).filter(block, rows),
  }
}

/** The rows that match at least `minimum` of the clauses. */
export function atLeast(minimum: number, matchers: readonly Matcher[]): Matcher {
  if (minimum <= 1) return minimum === 1 ? anyOf(matchers) : EVERY_ROW
  if (minimum >= matchers.length) return minimum === matchers.length ? allOf(matchers) : NO_ROW
  const cost = Math.max(costOf(matchers), COST.lists)
  const enough = rowTest(cost, (block, rows) => {
    const counts = scratchInts(block.size)
    for (const row of rows) counts[row] = 0
    for (const matcher of matchers) {
      withScratch(() => {
        for (const row of matcher.filter(block, rows)) (counts[row] as number)++
      })
    }
    return keepRows(rows, (at) => (counts[rows[at] as number] as number) >= minimum)
  })
  return cost === COST.script ? enough : allOf([anyOf(matchers), enough])
}

/** What a clause's last estimate said. */
interface Guess {
  readonly matcher: Matcher
  /** Of the block's rows. */
  share: number
  /** How many more rows the leader may list before it is renewed. */
  rowsLeft: number
}

/** In each block, the clause with the fewest rows lists them, and the others narrow the list. */
class Conjunction implements Matcher {
  readonly cost: number
  /** The cheapest first and, among equals, the one that seems to match the fewest rows. */
  readonly parts: Guess[]
  /** The clauses that may list the rows, the most promising first. */
  private readonly leaders: Guess[]

  constructor(matchers: readonly Matcher[]) {
    this.cost = costOf(matchers)
    this.parts = matchers.map((matcher) => ({ matcher, share: FIRST_SHARE, rowsLeft: FEW_ROWS }))
    const plain = this.parts.filter(({ matcher }) => matcher.cost < COST.script)
    this.leaders = plain.length > 0 ? plain : this.parts.slice(0, 1)
    this.arrange()
  }

  estimate(block: IndexBlock): number {
    return this.leaderIn(block).share * block.size
  }

  select(block: IndexBlock): Rows {
    const { matcher } = this.leaderIn(block)
    return this.narrow(block, matcher.select(block), matcher)
  }

  filter(block: IndexBlock, rows: Rows): Rows {
    return this.narrow(block, rows, undefined)
  }

  private leaderIn(block: IndexBlock): Guess {
    const size = Math.max(1, block.size)
    let leader: Guess | undefined
    let hasLearnt = false
    for (const part of this.leaders) {
      if (leader) {
        part.rowsLeft -= leader.share * size
        if (part.rowsLeft > 0) continue
        hasLearnt = true
      }
      part.share = part.matcher.estimate(block) / size
      part.rowsLeft = ROWS_PER_ESTIMATE
      const isCheaper = part.share === leader?.share && part.matcher.cost < leader.matcher.cost
      if (!leader || part.share < leader.share || isCheaper) leader = part
    }
    if (hasLearnt) this.arrange()
    return leader as Guess
  }

  private arrange(): void {
    // Scripts keep their order, since one may guard the next.
    insertionSort(
      this.parts,
      (a, b) => a.matcher.cost - b.matcher.cost || (a.matcher.cost < COST.script ? a.share - b.share : 0),
    )
    insertionSort(this.leaders, (a, b) => a.share - b.share)
  }

  private narrow(block: IndexBlock, rows: Rows, done: Matcher | undefined): Rows {
    let left = rows
    for (const { matcher } of this.parts) {
      if (left.length === 0) break
      if (matcher !== done) left = matcher.filter(block, left)
    }
    return left
  }
}

class Disjunction implements Matcher {
  readonly cost: number
  private readonly parts: readonly Matcher[]

  constructor(parts: readonly Matcher[]) {
    this.cost = Math.max(costOf(parts), COST.lists)
    this.parts = parts
  }

  estimate(block: IndexBlock): number {
    return Math.min(
      block.size,
      this.parts.reduce((sum, part) => sum + part.estimate(block), 0),
    )
  }

  select(block: IndexBlock): Rows {
    if (this.cost === COST.script) return this.filter(block, block.allRows())
    return this.unite(block, (part) => part.select(block))
  }

  filter(block: IndexBlock, rows: Rows): Rows {
    if (rows.length === 0) return NO_ROWS
    if (this.cost < COST.sql) return this.unite(block, (part) => part.filter(block, rows))
    // A clause is spared the rows that an earlier one has matched, which may be what guards its script.
    let open = rows
    for (const part of this.parts) if (open.length > 0) open = without(open, part.filter(block, open))
    return without(rows, open)
  }

  private unite(block: IndexBlock, rowsOf: (part: Matcher) => Rows): Rows {
    checkDeadline()
    const all = new RowBitmap(block.size)
    for (const part of this.parts) withScratch(() => all.add(rowsOf(part)))
    return all.toRows()
  }
}
