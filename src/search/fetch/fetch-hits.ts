import { SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { IndexSearch } from '../resolve/index-search.js'
import type { Shard } from '../resolve/shard.js'
import type { Match } from '../run/matches.js'
import { type HitFormat, hitRenderer } from './render.js'

/** An index that could not give the hits that it had found: it failed, or without an `error`, it has changed. */
interface Setback {
  readonly shard: Shard
  readonly error?: SortliteError
}

/** The hits for the matches, in their order. */
export function fetchHits(matches: readonly Match[], format: HitFormat): JsonObject[] | Setback {
  const places = new Map<IndexSearch, { match: Match; at: number }[]>()
  matches.forEach((match, at) => {
    const list = places.get(match.search)
    if (list) list.push({ match, at })
    else places.set(match.search, [{ match, at }])
  })

  const hits = new Array<JsonObject>(matches.length)
  for (const [search, list] of places) {
    const { shard, context, nextSeqNo } = search
    try {
      const fetched = shard.read((reader) => {
        if (reader.uuid !== context.index.uuid || reader.state.nextSeqNo !== nextSeqNo) return undefined
        const subjects = list.map(({ match: { doc, keys } }) => ({ doc, keys, root: reader.document(doc) }))
        return hitRenderer(reader, search, format)(subjects)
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
