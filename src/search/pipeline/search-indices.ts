import { attempt, checkFailures, type Failure } from '../failures.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type IndexSearch, resolveSearch } from '../resolve/index-search.js'
import type { SearchTask } from '../resolve/task.js'
import type { FoundDoc } from '../run/find.js'
import { Merger } from '../run/merge.js'
import { searchIndex } from '../run/search-index.js'

/** What all indices have found, before any source is read. */
export interface MergedResult {
  /** The resolved search of each index that answered. */
  readonly searches: readonly IndexSearch[]
  readonly failures: readonly Failure[]
  /** How many indices answered or failed. */
  readonly shardCount: number
  /** The first documents from the request's start on. When it pages backwards, the nearest comes first. */
  readonly docs: readonly FoundDoc[]
  /** The number of matches if it is at most the request's `totalUpTo`; otherwise some number above that. */
  readonly total: number
  readonly maxScore: number | undefined
}

/**
 * Resolves and runs a search on each index, and merges the first `limit` documents. The indices take turns,
 * so only one file needs to be open at a time.
 */
export function searchIndices(task: SearchTask, request: SearchRequest, limit: number): MergedResult {
  const { start, totalUpTo = -1 } = request
  const merger = new Merger(limit, start?.backwards ?? false)
  const searches: IndexSearch[] = []
  const failures: Failure[] = []
  let total = 0
  let maxScore: number | undefined

  for (const shard of task.shards) {
    // One match beyond the limit tells a total of `gte` from one of `eq`.
    const wanted = { docs: limit, countUpTo: Math.max(0, totalUpTo + 1 - total) }
    const result = attempt(shard.name, failures, () =>
      shard.read((reader) => {
        if (shard.unlessHidden && reader.mapping.settings.hidden) return undefined
        return searchIndex(reader, resolveSearch(task, request, shard, reader), request, wanted)
      }),
    )
    if (!result) continue
    searches.push(result.search)
    merger.add(result.search, result.docs)
    total += result.count
    if (result.maxScore !== undefined) maxScore = Math.max(maxScore ?? result.maxScore, result.maxScore)
  }

  const shardCount = searches.length + failures.length
  checkFailures(shardCount, failures, request.allowsPartial)
  return { searches, failures, shardCount, docs: merger.docs, total, maxScore }
}
