import { runUntil, TIMED_OUT } from '../../common/deadline.js'
import type { JsonObject } from '../../common/json.js'
import { runAggregations } from '../aggregations/run.js'
import { refuseTimeouts } from '../failures.js'
import { fetchHits } from '../fetch/fetch-hits.js'
import type { SearchRequest } from '../parse/search-request.js'
import { Pins } from '../resolve/pin.js'
import { failing, type LostIndex, type Shard, whileReading } from '../resolve/shard.js'
import type { SearchTask } from '../resolve/task.js'
import type { FoundDoc } from '../run/find.js'
import { type MergedResult, searchIndices } from './search-indices.js'

/** The hits that one response shows. */
export interface HitPage extends MergedResult {
  /** The document of each hit, in the order of the sort. */
  readonly docs: readonly FoundDoc[]
  readonly hits: JsonObject[]
  /** Whether more follow in the request's direction. Known only if the request asks for cursors. */
  readonly hasMore: boolean
  readonly aggregations?: JsonObject
}

/** Searches every index, and then reads the hits of the page, each as its index was when it was searched. */
export function searchPage(task: SearchTask, request: SearchRequest): HitPage {
  const [only, second] = task.shards
  if (!only || second) return searchThenFetch(task, request)
  return whileReading(only, (shard) => searchThenFetch({ ...task, shards: [shard] }, request))
}

/**
 * Several indices may be too many to hold between the two steps, so another process may write to one. The
 * search then starts again with that index pinned, which happens at most once for each.
 */
function searchThenFetch(task: SearchTask, request: SearchRequest): HitPage {
  const { from, size } = request
  const limit = (size > 0 ? from + size : 0) + (request.cursorSort ? 1 : 0)
  const pins = new Pins(task.session.folder)
  const replace = (shards: readonly Shard[], { shard, error }: LostIndex): readonly Shard[] =>
    shards.with(shard.position, error ? failing(shard, error) : pins.pin(shard))
  try {
    for (let { shards } = task; ; ) {
      const result = searchIndices({ ...task, shards }, request, limit)
      const docs = result.docs.slice(from, from + size)
      if (request.start?.backwards) docs.reverse()
      // Fetching has a timeout of its own, so that the hits which were found in time can still be shown.
      const hits = runUntil(performance.now() + task.timeout, () => fetchHits(docs, request))
      if (hits === TIMED_OUT) return cutShort({ ...result, hits: [], hasMore: false }, 0, request)
      if (!Array.isArray(hits)) {
        shards = replace(shards, hits)
        continue
      }
      const aggregated = runAggregations(task, request.aggregations, result.searches, request)
      if (Array.isArray(aggregated)) {
        shards = aggregated.reduce(replace, shards)
        continue
      }
      const hasMore = result.docs.length > from + size
      // V8 is many times slower to add members to a spread copy.
      const page = Object.assign(result, { docs, hits, hasMore, aggregations: aggregated.json })
      return aggregated.timedOut ? cutShort(page, hits.length, request) : page
    }
  } finally {
    pins.release()
  }
}

/** The first `length` hits of a page whose time ran out after its indices had been searched. */
export function cutShort(page: HitPage, length: number, { allowsPartial }: SearchRequest): HitPage {
  const timedOut = [...page.timedOut, ...page.searches.map(({ shard }) => shard.name)]
  if (!allowsPartial) refuseTimeouts(page.shardCount, timedOut)
  return { ...page, timedOut, docs: page.docs.slice(0, length), hits: page.hits.slice(0, length) }
}
