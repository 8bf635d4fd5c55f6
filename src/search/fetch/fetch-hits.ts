import { SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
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
  const places = new Map<IndexSearch, { found: FoundDoc; at: number }[]>()
  docs.forEach((found, at) => {
    const list = places.get(found.search)
    if (list) list.push({ found, at })
    else places.set(found.search, [{ found, at }])
  })

  const hits = new Array<JsonObject>(docs.length)
  for (const [search, list] of places) {
    const { shard, context, nextSeqNo } = search
    try {
      const fetched = shard.read((reader) => {
        if (reader.uuid !== context.index.uuid || reader.state.nextSeqNo !== nextSeqNo) return undefined
        const documents = list.map(({ found: { doc, keys } }) => ({ doc, keys, root: reader.document(doc) }))
        return hitRenderer(reader, search, format)(documents)
      })
      if (!fetched) return { shard }
      list.forEach(({ at }, place) => {
        hits[at] = fetched[place] as JsonObject
      })
    } catch (error) {
      if (error instanceof SortliteError) return { shard, error }
      throw error
    }
  }
  return hits
}
