// The count, extremes and sum of numbers, for each owner.
import type { Batch } from '../aggregation.js'
import type { Budget } from '../budget.js'
import type { Entries } from '../values/codes.js'
import type { SourceReader } from '../values/reader.js'

/** Sums with Kahan's compensation, as Elasticsearch adds, so that ten times 0.1 is 1. */
export class Sums {
  readonly values: Float64Array
  readonly errors: Float64Array

  constructor(owners: number, budget: Budget) {
    this.values = budget.numbers(owners)
    this.errors = budget.numbers(owners)
  }

  add(owner: number, value: number): void {
    const sum = this.values[owner] as number
    const corrected = value + (this.errors[owner] as number)
    const next = sum + corrected
    this.values[owner] = next
    // Once the sum is infinite or NaN there is nothing to compensate.
    this.errors[owner] = next - next === 0 ? corrected - (next - sum) : 0
  }

  of(owner: number): number {
    return this.values[owner] as number
  }
}

export interface Stats {
  readonly count: number
  /** Infinity and -Infinity without values. */
  readonly min: number
  readonly max: number
  /** NaN without values. */
  readonly avg: number
  readonly sum: number
}

export class Summary {
  private readonly counts: Float64Array
  private readonly mins: Float64Array
  private readonly maxes: Float64Array
  private readonly sums: Sums

  constructor(owners: number, budget: Budget) {
    this.counts = budget.numbers(owners)
    this.mins = budget.numbers(owners, Number.POSITIVE_INFINITY)
    this.maxes = budget.numbers(owners, Number.NEGATIVE_INFINITY)
    this.sums = new Sums(owners, budget)
  }

  read(reader: SourceReader, batch: Batch): void {
    if (this.counts.length > 1 || !this.addWholeNumbers(reader, batch))
      this.add(reader.numbers(batch), batch.owners)
  }

  add({ places, values }: Entries<Float64Array>, owners: Int32Array): void {
    const { counts, mins, maxes, sums } = this
    for (let at = 0; at < values.length; at++) {
      const owner = owners[places[at] as number] as number
      const value = values[at] as number
      counts[owner] = (counts[owner] as number) + 1
      // The tests spare most values the slower functions, which know that -0 is less than 0, and keep NaN.
      if (!(value > (mins[owner] as number))) mins[owner] = Math.min(mins[owner] as number, value)
      if (!(value < (maxes[owner] as number))) maxes[owner] = Math.max(maxes[owner] as number, value)
      sums.add(owner, value)
    }
  }

  of(owner: number): Stats {
    const count = this.counts[owner] as number
    const sum = this.sums.of(owner)
    return { count, min: this.mins[owner] as number, max: this.maxes[owner] as number, avg: sum / count, sum }
  }

  /** Adds the values for a sole owner if plain addition is exact, which is several times as fast. */
  private addWholeNumbers(reader: SourceReader, batch: Batch): boolean {
    const before = this.of(0)
    const part =
      Number.isSafeInteger(before.sum) && this.sums.errors[0] === 0 ? reader.wholeSum(batch) : undefined
    if (!part || Math.abs(before.sum) + part.count * Math.max(-part.min, part.max) > Number.MAX_SAFE_INTEGER)
      return false
    this.counts[0] = before.count + part.count
    this.mins[0] = Math.min(before.min, part.min)
    this.maxes[0] = Math.max(before.max, part.max)
    this.sums.values[0] = before.sum + part.sum
    return true
  }
}
