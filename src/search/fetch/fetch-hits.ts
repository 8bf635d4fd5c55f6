import { checkDeadline } from '../../common/deadline.js'
import { SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { type ReadDocument, readDocuments } from '../../engine/storage/read-documents.js'
import { type IndexSearch, isUnchanged } from '../resolve/index-search.js'
import type { LostIndex } from '../resolve/shard.js'
import type { FoundDoc } from '../run/find.js'
import { type HitFormat, hitRenderer } from './render.js'

/** The hits for the documents, in their order. */
export function fetchHits(docs: readonly FoundDoc[], format: HitFormat): JsonObject[] | LostIndex {
  const first = docs[0]?.search
  if (first && docs.every(({ search }) => search === first)) return fetchFromIndex(first, docs, format)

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
): JsonObject[] | LostIndex {
  const { shard } = search
  try {
    return shard.read((reader) =>
      isUnchanged(reader, search) ? renderHits(reader, search, docs, format) : { shard },
    )
  } catch (error) {
    if (error instanceof SortliteError) return { shard, error }
    throw error
  }
}

function renderHits(
  reader: IndexReader,
  search: IndexSearch,
  docs: readonly FoundDoc[],
  format: HitFormat,
): JsonObject[] {
  const roots = readDocuments(
    reader,
    docs.map(({ doc }) => doc),
    search.hit.source.fetch,
  )
  const documents = docs.map(({ doc, keys }, at) => ({ doc, keys, root: roots[at] as ReadDocument }))
  return hitRenderer(reader, search, format)(documents)
}
