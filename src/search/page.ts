import type { JsonObject } from '../common/json.js'
import { type Collected, collect } from './collect.js'
import { Pins } from './contexts/pin.js'
import { fetchHits } from './fetch/fetch-hits.js'
import type { Match } from './matches.js'
import type { SearchRequest } from './parse/search-request.js'
import type { Scope } from './scope.js'
import { failing } from './shard.js'

export interface Page extends Collected {
  /** Those of the page alone, in the order of the sort. */
  readonly matches: readonly Match[]
  readonly hits: JsonObject[]
  /** Whether more follow in the request's direction. Known only if the request asks for cursors. */
  readonly hasMore: boolean
}

/**
 * Searches every index, and then reads the hits of the page. No index is held in between, so another process
 * may write to one. The search then starts again with that index pinned, which happens at most once for each.
 */
export function searchPage(scope: Scope, request: SearchRequest): Page {
  const { from, size } = request
  const limit = (size > 0 ? from + size : 0) + (request.cursorSort ? 1 : 0)
  const pins = new Pins(scope.session.folder)
  try {
    for (let { shards } = scope; ; ) {
      const {
        searches,
        failures,
        total,
        maxScore,
        matches: found,
      } = collect({ ...scope, shards }, request, limit)
      const matches = found.slice(from, from + size)
      if (request.start?.backwards) matches.reverse()
      const hits = fetchHits(matches, request)
      if (Array.isArray(hits)) {
        return { searches, failures, total, maxScore, matches, hits, hasMore: found.length > from + size }
      }
      const { shard, error } = hits
      shards = shards.with(shard.position, error ? failing(shard, error) : pins.pin(shard))
    }
  } finally {
    pins.release()
  }
}
