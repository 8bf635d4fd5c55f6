import { SortliteError } from '../../common/errors.js'
import { LIMITS } from '../../common/limits.js'

/** What the aggregations of one search may take. They ask before they allocate. */
export class Budget {
  private readonly maxBuckets: number
  private buckets = 0
  private bytes = 0

  constructor(maxBuckets: number) {
    this.maxBuckets = maxBuckets
  }

  /** Counts buckets of the response against `search.max_buckets`. */
  addBuckets(count: number): void {
    this.checkBuckets(count)
    this.buckets += count
  }

  /** Throws if this many more buckets would be too many. */
  checkBuckets(count: number): void {
    const { maxBuckets } = this
    if (this.buckets + count <= maxBuckets) return
    throw new SortliteError(
      'too_many_buckets_exception',
      `Trying to create too many buckets. Must be less than or equal to: [${maxBuckets}] but this number of buckets was exceeded. This limit can be set by changing the [search.max_buckets] cluster level setting.`,
      { details: { max_buckets: maxBuckets } },
    )
  }

  /** Counts memory that grows with the data, such as the distinct values of a field. */
  reserve(bytes: number): void {
    this.bytes += bytes
    const limit = LIMITS.aggregationBytes
    if (this.bytes <= limit) return
    throw new SortliteError(
      'circuit_breaking_exception',
      `[request] Data too large, the aggregations would take more than the limit of [${limit}] bytes. Narrow the query, or page through the buckets with a [composite] aggregation.`,
      { status: 429, details: { bytes_wanted: this.bytes, bytes_limit: limit, durability: 'TRANSIENT' } },
    )
  }

  /** Gives back what was reserved. */
  release(bytes: number): void {
    this.bytes -= bytes
  }

  /** One number for each owner, counted against the memory. */
  numbers(length: number, initial = 0): Float64Array {
    this.reserve(length * 8)
    return new Float64Array(length).fill(initial)
  }
}

/** Such an error is about the whole search, whichever index was being read. */
export function isOverBudget({ type }: SortliteError): boolean {
  return type === 'too_many_buckets_exception' || type === 'circuit_breaking_exception'
}
