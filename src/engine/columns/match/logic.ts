// `bool` as set algebra on lists of rows.
import { checkDeadline } from '../../../common/deadline.js'
import { scratchInts, withScratch } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { IndexBlock } from '../index-block.js'
import { keepRows, NO_ROWS, RowBitmap, without } from '../rows.js'
import { COST, EVERY_ROW, type Matcher, NO_ROW, rowTest } from './matcher.js'

/** Testing this few rows costs less than looking for a clause that has fewer. */
const FEW_ROWS = 24

const costOf = (parts: readonly Matcher[]): number =>
  parts.reduce((most, { cost }) => Math.max(most, cost), 0)

/** Among clauses that run no script, those that come first are asked for an estimate first. */
export function allOf(matchers: readonly Matcher[]): Matcher {
  if (matchers.includes(NO_ROW)) return NO_ROW
  const parts = matchers.flatMap((each) =>
    each instanceof Conjunction ? each.parts : each === EVERY_ROW ? [] : each,
  )
  return parts.length > 1 ? new Conjunction(parts) : (parts[0] ?? EVERY_ROW)
}

export function anyOf(matchers: readonly Matcher[]): Matcher {
  if (matchers.includes(EVERY_ROW)) return EVERY_ROW
  const parts = matchers.filter((each) => each !== NO_ROW)
  return parts.length > 1 ? new Disjunction(parts) : (parts[0] ?? NO_ROW)
}

export function not(matcher: Matcher): Matcher {
  if (matcher === NO_ROW) return EVERY_ROW
  return rowTest(Math.max(matcher.cost, COST.lists), (block, rows) =>
    without(rows, matcher.filter(block, rows)),
  )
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

/** In each block, the clause with the fewest rows lists them, and the others narrow the list. */
class Conjunction implements Matcher {
  readonly cost: number
  /** The cheapest first and, among equals, the one that last seemed to match the fewest rows. */
  readonly parts: Matcher[]
  private readonly leaders: readonly Matcher[]
  private readonly shares = new Map<Matcher, number>()

  constructor(parts: readonly Matcher[]) {
    this.cost = costOf(parts)
    this.parts = parts.toSorted((a, b) => a.cost - b.cost)
    const plain = parts.filter(({ cost }) => cost < COST.script)
    this.leaders = plain.length > 0 ? plain : this.parts.slice(0, 1)
  }

  estimate(block: IndexBlock): number {
    return Math.min(...this.leaders.map((part) => part.estimate(block)))
  }

  select(block: IndexBlock): Rows {
    let leader = this.leaders[0] as Matcher
    let fewest = Number.POSITIVE_INFINITY
    for (const part of this.leaders) {
      const rows = part.estimate(block)
      if (rows < fewest || (rows === fewest && part.cost < leader.cost)) [leader, fewest] = [part, rows]
      if (rows <= FEW_ROWS) return this.narrow(block, leader.select(block), leader)
      this.shares.set(part, rows / block.size)
    }
    const share = (part: Matcher): number => this.shares.get(part) ?? 1
    this.parts.sort((a, b) => a.cost - b.cost || share(a) - share(b))
    return this.narrow(block, leader.select(block), leader)
  }

  filter(block: IndexBlock, rows: Rows): Rows {
    return this.narrow(block, rows, undefined)
  }

  private narrow(block: IndexBlock, rows: Rows, done: Matcher | undefined): Rows {
    let left = rows
    for (const part of this.parts) {
      if (left.length === 0) break
      if (part !== done) left = part.filter(block, left)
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
