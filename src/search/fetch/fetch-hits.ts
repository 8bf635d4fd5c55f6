import { checkDeadline } from '../../common/deadline.js'
import { SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { StoredDocuments } from '../../engine/storage/read-documents.js'
import { type IndexSearch, isUnchanged } from '../resolve/index-search.js'
import type { LostIndex } from '../resolve/shard.js'
import type { FoundDoc } from '../run/find.js'
import { type HitFormat, hitRenderer } from './render.js'

/** Gives at least these documents of one index. */
export type DocumentLoader = (
  reader: IndexReader,
  search: IndexSearch,
  docs: readonly FoundDoc[],
) => StoredDocuments

export const loadDocuments: DocumentLoader = (reader, search, docs) =>
  new StoredDocuments(
    reader,
    docs.map(({ doc }) => doc),
    search.hit.source.fetch,
  )

/** The hits for the documents, in their order. */
export function fetchHits(
  docs: readonly FoundDoc[],
  format: HitFormat,
  load = loadDocuments,
): JsonObject[] | LostIndex {
  const first = docs[0]?.search
  if (!first) return []
  if (docs.every(({ search }) => search === first)) return fetchFromIndex(first, docs, format, load)

  const places = new Map<IndexSearch, number[]>()
  docs.forEach(({ search }, at) => {
    const list = places.get(search)
    if (list) list.push(at)
    else places.set(search, [at])
  })
  const hits = new Array<JsonObject>(docs.length)
  for (const [search, list] of places) {
    checkDeadline()
    const fetched = fetchFromIndex(
      search,
      list.map((at) => docs[at] as FoundDoc),
      format,
      load,
    )
    if (!Array.isArray(fetched)) return fetched
    list.forEach((at, place) => {
      hits[at] = fetched[place] as JsonObject
    })
  }
  return hits
}

function fetchFromIndex(
  search: IndexSearch,
  docs: readonly FoundDoc[],
  format: HitFormat,
  load: DocumentLoader,
): JsonObject[] | LostIndex {
  const { shard } = search
  try {
    return shard.read((reader) => {
      if (!isUnchanged(reader, search)) return { shard }
      const stored = load(reader, search, docs)
      const documents = docs.map(({ doc, keys }) => ({ doc, keys, root: stored.get(reader, doc) }))
      return hitRenderer(reader, search, format)(documents)
    })
  } catch (error) {
    if (error instanceof SortliteError) return { shard, error }
    throw error
  }
}
