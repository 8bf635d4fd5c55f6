import { runUntil, TIMED_OUT } from '../../common/deadline.js'
import type { JsonObject } from '../../common/json.js'
import { allShardsFailed, attemptIndex, type Failure, refuseTimeouts, timeoutFailure } from '../failures.js'
import { fetchHits } from '../fetch/fetch-hits.js'
import { ReadAhead } from '../fetch/read-ahead.js'
import type { SearchRequest } from '../parse/search-request.js'
import type { SearchTask } from '../resolve/task.js'
import { type FoundDoc, findDocs, positionOf } from '../run/find.js'
import { Merger } from '../run/merge.js'
import { type MergedResult, searchIndices } from './search-indices.js'

const GROWTH = 8

/**
 * All hits of a search over pinned indices, in order. A sort that no index serves reads every match for each
 * batch, so sort keys are found in growing batches, up to `maxBatch`, and sources unpacked only as they are taken.
 */
export class HitStream {
  readonly request: SearchRequest
  /** The totals and failures of the search, which hold for every page. */
  readonly summary: Omit<MergedResult, 'docs'>
  private readonly timeout: number
  private readonly maxBatch: number
  private batch: readonly FoundDoc[]
  private batchSize: number
  private taken = 0
  private readonly readAhead = new ReadAhead()

  constructor(task: SearchTask, request: SearchRequest, firstBatch: number, maxBatch: number) {
    const { docs, ...summary } = searchIndices(task, request, firstBatch)
    refuseTimeouts(summary.shardCount, summary.timedOut)
    this.request = request
    this.timeout = task.timeout
    this.summary = summary
    this.maxBatch = maxBatch
    this.batch = docs
    this.batchSize = firstBatch
  }

  /**
   * The next `count` hits; fewer only at the end. Each call has the whole timeout, and fails if that is not
   * enough, because the caller would take a short page for the end of the list.
   */
  take(count: number): JsonObject[] {
    const hits = runUntil(performance.now() + this.timeout, () => this.fetchNext(count))
    if (hits !== TIMED_OUT) return hits
    throw allShardsFailed(this.summary.searches.map(({ shard }) => timeoutFailure(shard.name)))
  }

  private fetchNext(count: number): JsonObject[] {
    let hits: JsonObject[] = []
    while (hits.length < count && (this.taken < this.batch.length || this.refill())) {
      const start = this.taken
      this.taken = Math.min(this.batch.length, start + count - hits.length)
      hits = hits.concat(this.fetchBetween(start, this.taken))
    }
    return hits
  }

  private fetchBetween(start: number, end: number): JsonObject[] {
    const { batch } = this
    const hits = fetchHits(batch.slice(start, end), this.request, this.readAhead.loaderFor(batch, start, end))
    if (Array.isArray(hits)) return hits
    // A pinned index cannot have changed.
    throw allShardsFailed(hits.error ? [{ index: hits.shard.name, error: hits.error }] : [])
  }

  private refill(): boolean {
    const last = this.batch.at(-1)
    if (!last || this.batch.length < this.batchSize) return false
    const size = Math.max(this.batchSize, Math.min(this.batchSize * GROWTH, this.maxBatch))
    const start = { position: positionOf(last), backwards: false }
    const merger = new Merger(size, false)
    const failures: Failure[] = []
    for (const search of this.summary.searches) {
      const { shard } = search
      const docs = attemptIndex(shard.name, failures, () =>
        shard.read((reader) => findDocs(reader, search, start, size)),
      )
      // Going on without an index that has given hits would end the list early, and silently.
      if (!docs) throw allShardsFailed(failures)
      merger.add(search, docs)
    }
    this.batch = merger.docs
    this.batchSize = size
    this.taken = 0
    return this.batch.length > 0
  }
}
