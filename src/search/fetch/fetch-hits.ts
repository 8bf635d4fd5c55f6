import { checkDeadline } from '../../common/deadline.js'
import { SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { type ReadDocument, readDocuments } from '../../engine/storage/read-documents.js'
import type { IndexSearch } from '../resolve/index-search.js'
import type { Shard } from '../resolve/shard.js'
import type { FoundDoc } from '../run/find.js'
import { type HitFormat, hitRenderer } from './render.js'

/** An index that could not give the hits that it had found: it failed, or without an `error`, it has changed. */
interface FetchFailure {
  readonly shard: Shard
  readonly error?: SortliteError
}

/** The hits for the documents, in their order. */
export function fetchHits(docs: readonly FoundDoc[], format: HitFormat): JsonObject[] | FetchFailure {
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
): JsonObject[] | FetchFailure {
  const { shard, context, nextSeqNo } = search
  try {
    return shard.read((reader) => {
      const isUnchanged = reader.uuid === context.index.uuid && reader.state.nextSeqNo === nextSeqNo
      return isUnchanged ? renderHits(reader, search, docs, format) : { shard }
    })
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
