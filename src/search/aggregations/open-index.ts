import { checkDeadline } from '../../common/deadline.js'
import { ALL, bool } from '../../dsl/resolved/clause.js'
import { blockReader } from '../../engine/columns/block-reader.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { nestedDocument } from '../fetch/nested-hits.js'
import { type HitFormat, hitRenderer } from '../fetch/render.js'
import type { IndexSearch } from '../resolve/index-search.js'
import { rescoreLists, rescoreWindow } from '../run/rescore.js'
import type { SearchedIndex } from './searched-index.js'

/** About what a hit takes without its source. */
const HIT_BYTES = 500

export function openIndex(
  reader: IndexReader,
  search: IndexSearch,
  position: number,
  format: HitFormat,
): SearchedIndex {
  const blocks = blockReader(reader, search.seed, search.memory)
  return {
    position,
    blocks,
    query: search.baseQuery,
    everything: search.indexFilters.length > 0 ? bool({ must: [ALL], filter: search.indexFilters }) : ALL,
    context: search.context,
    columns: blocks.context,
    totalAsInt: format.totalAsInt,
    rescoring:
      search.rescorers.length > 0
        ? { window: rescoreWindow(search), apply: (lists) => rescoreLists(reader, search, lists) }
        : undefined,
    fetch(list, docs, budget) {
      const areRoots = list.path === ''
      const innerHits = areRoots ? search.innerHits : []
      const render = hitRenderer(reader, { ...search, ...list, trackScores: false, innerHits }, format)
      const documents = docs.map((found) => {
        checkDeadline()
        const document = areRoots
          ? { ...found, root: reader.document(found.doc) }
          : nestedDocument(reader, found)
        budget.reserve(HIT_BYTES + (list.hit.source.fetch ? reader.source(document.root).length : 0))
        return document
      })
      return render(documents)
    },
  }
}
