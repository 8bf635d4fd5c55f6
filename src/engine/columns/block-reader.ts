import { checkDeadline } from '../../common/deadline.js'
import { withScratch } from '../../common/scratch.js'
import type { BlockReader, Rows } from '../../dsl/resolved/blocks.js'
import type { IndexReader } from '../storage/index-reader.js'
import { CodeRunner } from './code-runner.js'
import { ClauseCompiler } from './compile-clause.js'
import { ColumnContext } from './context.js'
import type { IndexBlock } from './index-block.js'
import type { Matcher } from './match/matcher.js'
import type { MatchMemory } from './match-memory.js'

/** Visits each block that has matches, in document order, until `visit` returns false. */
export function forEachMatch(
  { blocks }: ColumnContext,
  matcher: Matcher,
  visit: (block: IndexBlock, rows: Rows) => unknown,
): void {
  for (const block of blocks) {
    checkDeadline()
    const goesOn = withScratch(() => {
      const rows = block.live(matcher.select(block))
      return rows.length === 0 || visit(block, rows) !== false
    })
    if (!goesOn) return
  }
}

/** The column engine, as aggregations use it. It is valid as long as the reader is. */
export function blockReader(
  reader: IndexReader,
  seed?: number,
  memory?: MatchMemory,
): BlockReader & { readonly context: ColumnContext } {
  const context = new ColumnContext(reader, seed)
  return {
    context,
    forEachMatch(query, visit) {
      const matcher = new ClauseCompiler(context).matcher(query)
      forEachMatch(context, memory?.wrap(query, matcher) ?? matcher, (block, rows) => void visit(block, rows))
    },
    filter(clause, path) {
      const matcher = new ClauseCompiler(context, path).matcher(clause)
      return (block, rows) => matcher.filter(block as IndexBlock, rows)
    },
    scorer(clause, path) {
      const scorer = new ClauseCompiler(context, path).lazyScorer(clause)
      return (block, rows) => scorer.scores(block as IndexBlock, rows)
    },
    bind(code) {
      const runner = new CodeRunner(code, context.cursors.seed)
      return (block, row, score) => runner.at(block as IndexBlock, row, score)
    },
  }
}
