import type { JsonObject } from '../../common/json.js'
import { Pins } from '../contexts/pin.js'
import { fetchHits } from '../fetch/fetch-hits.js'
import type { SearchRequest } from '../parse/search-request.js'
import type { Scope } from '../resolve/scope.js'
import { failing, whileReading } from '../resolve/shard.js'
import { type Collected, collect } from './collect.js'
import type { Match } from './matches.js'

export interface Page extends Collected {
  /** Those of the page alone, in the order of the sort. */
  readonly matches: readonly Match[]
  readonly hits: JsonObject[]
  /** Whether more follow in the request's direction. Known only if the request asks for cursors. */
  readonly hasMore: boolean
}

/** Searches every index, and then reads the hits of the page, each as its index was when it was searched. */
export function searchPage(scope: Scope, request: SearchRequest): Page {
  const [only, second] = scope.shards
  if (!only || second) return searchThenFetch(scope, request)
  return whileReading(only, (shard) => searchThenFetch({ ...scope, shards: [shard] }, request))
}

/**
 * Several indices may be too many to hold between the two steps, so another process may write to one. The
 * search then starts again with that index pinned, which happens at most once for each.
 */
function searchThenFetch(scope: Scope, request: SearchRequest): Page {
  const { from, size } = request
  const limit = (size > 0 ? from + size : 0) + (request.cursorSort ? 1 : 0)
  const pins = new Pins(scope.session.folder)
  try {
    for (let { shards } = scope; ; ) {
      const found = collect({ ...scope, shards }, request, limit)
      const matches = found.matches.slice(from, from + size)
      if (request.start?.backwards) matches.reverse()
      const hits = fetchHits(matches, request)
      if (Array.isArray(hits)) return { ...found, matches, hits, hasMore: found.matches.length > from + size }
      const { shard, error } = hits
      shards = shards.with(shard.position, error ? failing(shard, error) : pins.pin(shard))
    }
  } finally {
    pins.release()
  }
}
