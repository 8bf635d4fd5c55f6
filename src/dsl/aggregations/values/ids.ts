// Tables that number what they are given 0, 1, 2..., so that collectors can count in plain arrays.
import { mix } from '../../../common/hashing.js'
import type { Value } from '../../../common/values.js'
import type { Budget } from '../budget.js'

type Memory = Pick<Budget, 'reserve'>

/** About what an entry of a `Map` takes, with its key and its place in a list. */
const ENTRY_BYTES = 64

/** A `Map` takes -0 for 0, where Elasticsearch keeps them apart. */
const NEGATIVE_ZERO = Symbol('-0')

export class ValueIds {
  /** By id. */
  readonly values: Value[] = []
  private readonly ids = new Map<Value | symbol, number>()
  private readonly budget: Memory

  constructor(budget: Memory) {
    this.budget = budget
  }

  idOf(value: Value): number {
    const key = Object.is(value, -0) ? NEGATIVE_ZERO : value
    const known = this.ids.get(key)
    if (known !== undefined) return known
    this.budget.reserve(ENTRY_BYTES + (typeof value === 'string' ? value.length : 0))
    this.ids.set(key, this.values.length)
    return this.values.push(value) - 1
  }
}

/** Numbers pairs of whole numbers from 0, such as an owner and the id of a value. */
export class PairIds {
  size = 0
  /** The two numbers of each pair, by id. */
  firsts: Int32Array = new Int32Array(16)
  seconds: Int32Array = new Int32Array(16)
  /** An open hash table of ids plus 1, at most half full. */
  private table = new Int32Array(32)
  private readonly budget: Memory

  constructor(budget: Memory) {
    this.budget = budget
  }

  /** The pair's id, or -1 if it has none. */
  find(first: number, second: number): number {
    return (this.table[this.slotOf(first, second)] as number) - 1
  }

  idOf(first: number, second: number): number {
    const known = this.find(first, second)
    if (known >= 0) return known
    if (this.size === this.firsts.length) this.grow()
    this.firsts[this.size] = first
    this.seconds[this.size] = second
    this.table[this.slotOf(first, second)] = ++this.size
    return this.size - 1
  }

  /** Where in the table the pair is, or would be put. */
  private slotOf(first: number, second: number): number {
    const { table, firsts, seconds } = this
    const mask = table.length - 1
    for (let slot = mix(Math.imul(first, 0x9e3779b1) + second) & mask; ; slot = (slot + 1) & mask) {
      const id = (table[slot] as number) - 1
      if (id < 0 || (firsts[id] === first && seconds[id] === second)) return slot
    }
  }

  private grow(): void {
    const { size } = this
    this.budget.reserve(size * 16)
    this.firsts = withRoom(this.firsts, size)
    this.seconds = withRoom(this.seconds, size)
    this.table = new Int32Array(this.firsts.length * 2)
    for (let id = 0; id < size; id++)
      this.table[this.slotOf(this.firsts[id] as number, this.seconds[id] as number)] = id + 1
  }
}

/** The array if it has a place `at`, or else a copy whose length is doubled until it has. */
export function withRoom(array: Int32Array, at: number): Int32Array {
  if (at < array.length) return array
  let length = Math.max(16, array.length)
  while (length <= at) length *= 2
  const longer = new Int32Array(length)
  longer.set(array)
  return longer
}
