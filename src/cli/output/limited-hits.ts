import type { JsonObject } from '../../common/json.js'
import type { HitBatches } from '../searcher.js'

/** Passes on the first `limit` hits, and counts them. */
export class LimitedHits implements AsyncIterable<JsonObject[]> {
  count = 0
  private readonly batches: HitBatches
  private readonly limit: number

  constructor(batches: HitBatches, limit = Number.POSITIVE_INFINITY) {
    this.batches = batches
    this.limit = limit
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<JsonObject[]> {
    for await (const batch of this.batches) {
      const taken = batch.slice(0, this.limit - this.count)
      this.count += taken.length
      yield taken
      if (this.count >= this.limit) return
    }
  }
}
