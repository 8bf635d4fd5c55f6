import { runUntil, TIMED_OUT } from '../../common/deadline.js'
import { attemptIndex, checkFailures, type Failure, refuseTimeouts } from '../failures.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type IndexSearch, resolveSearch } from '../resolve/index-search.js'
import type { Shard } from '../resolve/shard.js'
import type { SearchTask } from '../resolve/task.js'
import type { Outcome } from '../response.js'
import type { FoundDoc } from '../run/find.js'
import { Merger } from '../run/merge.js'
import { type IndexResult, searchIndex, type Wanted } from '../run/search-index.js'

/** What all indices have found, before any source is read. */
export interface MergedResult extends Outcome {
  /** The resolved search of each index that answered. */
  readonly searches: readonly IndexSearch[]
  /** The number of matches of each, as far as they were counted. */
  readonly counts: readonly number[]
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
  const counts: number[] = []
  const failures: Failure[] = []
  const timedOut: string[] = []
  let terminatedEarly = request.terminateAfter === undefined ? undefined : false
  let total = 0
  let maxScore: number | undefined

  for (const shard of task.shards) {
    // One match beyond the limit tells a total of `gte` from one of `eq`.
    const wanted = { docs: limit, countUpTo: Math.max(0, totalUpTo + 1 - total) }
    const result = attemptIndex(shard.name, failures, () => resolveAndRun(task, request, shard, wanted))
    if (result === TIMED_OUT) timedOut.push(shard.name)
    if (!result || result === TIMED_OUT) continue
    searches.push(result.search)
    counts.push(result.count)
    merger.add(result.search, result.docs)
    total += result.count
    if (result.terminatedEarly) terminatedEarly = true
    if (result.maxScore !== undefined) maxScore = Math.max(maxScore ?? result.maxScore, result.maxScore)
  }

  const shardCount = searches.length + failures.length + timedOut.length
  checkFailures(shardCount, failures, request.allowsPartial)
  if (!request.allowsPartial) refuseTimeouts(shardCount, timedOut)
  return {
    searches,
    counts,
    failures,
    timedOut,
    terminatedEarly,
    shardCount,
    docs: merger.docs,
    total,
    maxScore,
  }
}

/** Returns `undefined` for a hidden index that only a wildcard named. */
function resolveAndRun(
  task: SearchTask,
  request: SearchRequest,
  shard: Shard,
  wanted: Wanted,
): IndexResult | typeof TIMED_OUT | undefined {
  return shard.read((reader) => {
    if (shard.unlessHidden && reader.mapping.settings.hidden) return undefined
    // Many quick indices can take long together, although none of them runs a loop that checks the time.
    if (shard.position > 0 && performance.now() > task.deadline) return TIMED_OUT
    return runUntil(task.deadline, () =>
      searchIndex(reader, resolveSearch(task, request, shard, reader), request, wanted),
    )
  })
}
