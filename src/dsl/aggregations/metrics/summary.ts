// The count, extremes and sum of numbers, for each owner.
import type { Budget } from '../budget.js'
import type { Entries } from '../values/reader.js'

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

  add({ places, values }: Entries<Float64Array>, owners: Int32Array): void {
    if (this.counts.length === 1 && this.addWholeNumbers(values)) return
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
  private addWholeNumbers(values: Float64Array): boolean {
    const before = this.of(0)
    let { min, max, sum } = before
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as number
      if (Math.floor(value) !== value) return false
      if (value <= min) min = Math.min(min, value)
      if (value >= max) max = Math.max(max, value)
      sum += value
    }
    const reach = Math.abs(before.sum) + values.length * Math.max(-min, max)
    if (!(reach <= Number.MAX_SAFE_INTEGER) || !Number.isInteger(before.sum) || this.sums.errors[0] !== 0)
      return false
    this.counts[0] = before.count + values.length
    this.mins[0] = min
    this.maxes[0] = max
    this.sums.values[0] = sum
    return true
  }
}
