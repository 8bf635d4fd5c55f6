import { withScratch } from '../../common/scratch.js'
import type { Value } from '../../common/values.js'
import { IndexDictionary } from '../sql/dictionary.js'
import { type Column, isMetadata, ROOT } from '../storage/layout.js'
import type { IndexBlock } from './index-block.js'
import { valuesMatcher } from './match/value-matchers.js'

interface Blocks {
  readonly reader: IndexBlock['reader']
  readonly blocks: readonly IndexBlock[]
}

/** Counts a keyword's documents in its column if that is in memory. SQLite would step through every entry. */
export class ColumnDictionary extends IndexDictionary {
  private readonly source: Blocks

  constructor(source: Blocks) {
    super(source.reader)
    this.source = source
  }

  protected override countDocs(column: Column, term: Value): number {
    if (column.tokenized || isMetadata(column) || column.level !== ROOT) return super.countDocs(column, term)
    const { blocks } = this.source
    if (!blocks[0]?.lookUp(column.id)) return super.countDocs(column, term)
    const matcher = valuesMatcher(column, [term])
    return blocks.reduce(
      (count, block) => count + withScratch(() => block.live(matcher.select(block)).length),
      0,
    )
  }
}
