import { allocated, allocateElements, scanned, spend } from './budget.js'
import { readOnlyError } from './collections.js'
import type { Order } from './lambda.js'
import { areEqual, hashOf, joinValues } from './objects.js'
import { JavaObject, type Value } from './value.js'

export class MapEntry extends JavaObject {
  readonly className = 'Map.Entry'
  readonly key: Value
  value: Value
  /** The map that holds the entry, which decides whether it may change. */
  readonly owner: JavaMap

  constructor(owner: JavaMap, key: Value, value: Value) {
    super()
    this.owner = owner
    this.key = key
    this.value = value
  }

  override equals(other: Value): boolean {
    return other instanceof MapEntry && areEqual(this.key, other.key) && areEqual(this.value, other.value)
  }

  override hashCode(): number {
    return hashOf(this.key) ^ hashOf(this.value)
  }

  override toString(): string {
    return allocated(`${this.key}=${this.value}`)
  }
}

/** A map that cannot be changed, unless a subclass gives it `link` and `unlink`. */
export abstract class JavaMap extends JavaObject {
  frozen = false

  abstract find(key: Value): MapEntry | undefined
  /** The entries in order. Callers only read the array. */
  abstract entries(): readonly MapEntry[]
  protected link?(entry: MapEntry): void
  protected unlink?(entry: MapEntry): void

  size(): number {
    return this.entries().length
  }

  has(key: Value): boolean {
    return this.find(key) !== undefined
  }

  get(key: Value): Value {
    return this.find(key)?.value ?? null
  }

  /** Gives the value that the key had. */
  put(key: Value, value: Value): Value {
    if (this.frozen || !this.link) throw readOnlyError()
    const entry = this.find(key)
    const old = entry?.value ?? null
    if (entry) entry.value = value
    else {
      allocateElements(4)
      this.link(new MapEntry(this, key, value))
    }
    return old
  }

  remove(key: Value): Value {
    if (this.frozen || !this.unlink) throw readOnlyError()
    const entry = this.find(key)
    if (entry) this.unlink(entry)
    return entry?.value ?? null
  }

  /** A copy of the entries, charged to the budget, so that a callback may change the map during a loop. */
  snapshot(): MapEntry[] {
    spend(this.size())
    return this.entries().slice()
  }

  override equals(other: Value): boolean {
    if (!(other instanceof JavaMap) || other.size() !== this.size()) return false
    return this.entries().every((entry) => entry.equals(other.find(entry.key) ?? null))
  }

  override hashCode(): number {
    return this.entries().reduce((sum, entry) => (sum + entry.hashCode()) | 0, 0)
  }

  override toString(): string {
    return `{${joinValues(this.entries(), ', ')}}`
  }
}

/** A `LinkedHashMap` lists its keys as they came; a `HashMap` lists them by bucket, as Java's does. */
export class HashMap extends JavaMap {
  readonly className: 'HashMap' | 'LinkedHashMap'
  /** By the key itself if it is text, else by its hash code. */
  private readonly buckets = new Map<string | number, MapEntry[]>()
  private readonly linked = new Set<MapEntry>()
  private ordered: MapEntry[] | undefined
  private capacity = 16

  constructor(className: 'HashMap' | 'LinkedHashMap' = 'HashMap') {
    super()
    allocateElements(12)
    this.className = className
  }

  override size(): number {
    return this.linked.size
  }

  find(key: Value): MapEntry | undefined {
    const bucket = this.buckets.get(slotOf(key))
    return typeof key === 'string' ? bucket?.[0] : bucket?.find((entry) => areEqual(key, entry.key))
  }

  entries(): readonly MapEntry[] {
    if (this.ordered) return this.ordered
    spend(this.size() * 8)
    this.ordered = this.className === 'HashMap' ? this.byBucket() : [...this.linked]
    return this.ordered
  }

  protected override link(entry: MapEntry): void {
    const slot = slotOf(entry.key)
    this.buckets.set(slot, [...(this.buckets.get(slot) ?? []), entry])
    this.linked.add(entry)
    if (this.linked.size > this.capacity * 0.75) this.capacity *= 2
    this.ordered = undefined
  }

  protected override unlink(entry: MapEntry): void {
    const slot = slotOf(entry.key)
    this.buckets.set(slot, this.buckets.get(slot)?.filter((other) => other !== entry) ?? [])
    this.linked.delete(entry)
    this.ordered = undefined
  }

  private byBucket(): MapEntry[] {
    const placed = [...this.linked].map((entry) => {
      const hash = hashOf(entry.key)
      return { entry, bucket: (hash ^ (hash >>> 16)) & (this.capacity - 1) }
    })
    return placed.sort((a, b) => a.bucket - b.bucket).map(({ entry }) => entry)
  }
}

const slotOf = (key: Value): string | number => (typeof key === 'string' ? scanned(key) : hashOf(key))

export class TreeMap extends JavaMap {
  readonly className = 'TreeMap'
  private readonly sorted: MapEntry[] = []
  private readonly order: Order

  constructor(order: Order) {
    super()
    allocateElements(4)
    this.order = order
  }

  entries(): readonly MapEntry[] {
    return this.sorted
  }

  find(key: Value): MapEntry | undefined {
    const entry = this.sorted[this.rank(key)]
    return entry && this.order(entry.key, key) === 0 ? entry : undefined
  }

  /** How many keys are below this one, or with `inclusive` not above it. */
  rank(key: Value, inclusive = false): number {
    let low = 0
    let high = this.sorted.length
    while (low < high) {
      const middle = (low + high) >>> 1
      const order = this.order(this.sorted[middle]?.key ?? null, key)
      if (order < 0 || (inclusive && order === 0)) low = middle + 1
      else high = middle
    }
    return low
  }

  protected override link(entry: MapEntry): void {
    spend(this.sorted.length >> 4)
    this.sorted.splice(this.rank(entry.key), 0, entry)
  }

  protected override unlink(entry: MapEntry): void {
    spend(this.sorted.length >> 4)
    this.sorted.splice(this.rank(entry.key), 1)
  }
}
