import { Bm25 } from '../sql/bm25.js'
import type { CompileContext } from '../sql/context.js'
import { RowCursors } from '../sql/row-cursor.js'
import type { IndexReader } from '../storage/index-reader.js'
import { ColumnDictionary } from './column-dictionary.js'
import { IndexBlock } from './index-block.js'
import { type IndexView, viewOf } from './index-view.js'
import type { TermPostings } from './match/postings.js'

/** What the column engine and the SQL of one search of one index share. Making it reads nothing. */
export class ColumnContext implements CompileContext {
  readonly reader: IndexReader
  readonly cursors: RowCursors
  readonly bm25: Bm25
  /** By column and term. A term's matcher and its scorer read the same lists. */
  readonly postings = new Map<string, TermPostings>()
  private knownView: IndexView | undefined
  private knownBlocks: readonly IndexBlock[] | undefined

  /** `seed` fixes what `Math.random()` gives each document. */
  constructor(reader: IndexReader, seed = Math.floor(Math.random() * 2 ** 32)) {
    this.reader = reader
    this.cursors = new RowCursors(reader, seed)
    this.bm25 = new Bm25(new ColumnDictionary(this))
  }

  get view(): IndexView {
    if (!this.knownView) {
      this.knownView = viewOf(this.reader)
      this.knownView.cache.startSearch(this.reader.docCount)
    }
    return this.knownView
  }

  /** The blocks of root documents, in document order. */
  get blocks(): readonly IndexBlock[] {
    this.knownBlocks ??= this.view.blocks.map((_, ordinal) => new IndexBlock(this.reader, this.view, ordinal))
    return this.knownBlocks
  }
}
