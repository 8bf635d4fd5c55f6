import type { IndexReader } from '../storage/index-reader.js'
import type { Bm25 } from './bm25.js'
import type { RowCursors } from './row-cursor.js'

/** What compiling needs to know of one search of one index. */
export interface CompileContext {
  readonly reader: IndexReader
  readonly cursors: RowCursors
  readonly bm25: Bm25
}
