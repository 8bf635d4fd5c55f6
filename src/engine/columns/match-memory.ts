import { scratchInts } from '../../common/scratch.js'
import type { Codes, Rows } from '../../dsl/resolved/blocks.js'
import type { Clause } from '../../dsl/resolved/clause.js'
import type { CachedBlock } from './index-view.js'
import type { Matcher } from './match/matcher.js'

/**
 * The matches of one query in each block, for as long as one search lasts. Its total and each pass of its
 * aggregations ask for the same rows, and only the first has to test them.
 */
export class MatchMemory {
  private readonly query: Clause
  private readonly matches = new WeakMap<CachedBlock, Codes | 'all'>()

  constructor(query: Clause) {
    this.query = query
  }

  /** The query's matcher, which remembers what it selects if that query is this memory's. */
  wrap(query: Clause, matcher: Matcher): Matcher {
    if (query !== this.query) return matcher
    return {
      cost: matcher.cost,
      estimate: (block) => matcher.estimate(block),
      filter: (block, rows) => matcher.filter(block, rows),
      select: (block): Rows => {
        const known = this.matches.get(block.cached)
        if (known === 'all') return block.allRows()
        if (known) {
          const rows = scratchInts(known.length)
          rows.set(known)
          return rows
        }
        const rows = matcher.select(block)
        const copy = (): Codes => (block.size <= 2 ** 16 ? new Uint16Array(rows) : rows.slice())
        this.matches.set(block.cached, rows.length === block.size ? 'all' : copy())
        return rows
      },
    }
  }
}
