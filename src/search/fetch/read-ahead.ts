import type { StoredDocuments } from '../../engine/storage/read-documents.js'
import type { IndexSearch } from '../resolve/index-search.js'
import type { FoundDoc } from '../run/find.js'
import { type DocumentLoader, loadDocuments } from './fetch-hits.js'

/** The documents that are read ahead should take about this much, packed. */
const WINDOW_BYTES = 8 * 1024 * 1024

/**
 * Reads the documents of many pages at once, for a stream over pinned indices. In the order of a sort they lie
 * all over the file, and reading tens of thousands in the file's own order takes about half as long.
 */
export class ReadAhead {
  private window: readonly FoundDoc[] = []
  private bytes = 0
  private batch: readonly FoundDoc[] | undefined
  /** Where the window ends in `batch`. */
  private end = 0
  private readonly loaded = new Map<IndexSearch, StoredDocuments>()

  /** The loader of a batch's documents from `start` up to `end`. Pages must come in their order. */
  loaderFor(batch: readonly FoundDoc[], start: number, end: number): DocumentLoader {
    if (batch !== this.batch || end > this.end) {
      // The last window tells how large the documents are.
      const fitting = Math.floor((WINDOW_BYTES * this.window.length) / Math.max(1, this.bytes))
      this.batch = batch
      this.end = Math.max(end, start + fitting)
      this.window = batch.slice(start, this.end)
      this.bytes = 0
      this.loaded.clear()
    }
    return this.load
  }

  private readonly load: DocumentLoader = (reader, search) => {
    let stored = this.loaded.get(search)
    if (!stored) {
      stored = loadDocuments(
        reader,
        search,
        this.window.filter((found) => found.search === search),
      )
      this.loaded.set(search, stored)
      this.bytes += stored.byteLength
    }
    return stored
  }
}
