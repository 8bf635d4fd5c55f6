// The memory that a store spends on decoded blocks. It holds data, never the result of a search.

const DEFAULT_CACHE_BYTES = 144 * 1024 * 1024

/** What the objects around an entry's arrays take, roughly. */
const ENTRY_BYTES = 400
/** An eviction frees this share beyond what is needed, because it has to look at every entry. */
const HEADROOM = 1 / 16

/** One search derives this much data that only speeds it up, or a byte for each document, so that none pays for all of it. */
const OPTIONAL_BYTES_PER_SEARCH = 1024 * 1024

export type CacheKey = string | number

/** The entries of one block, by column. The block owns the map, and the cache deletes from it. */
export type CacheSlots = Map<CacheKey, CacheEntry>

export interface CacheEntry {
  readonly value: unknown
  readonly slots: CacheSlots
  readonly key: CacheKey
  /** Data read from the tables lacks what was deleted before this sequence number, so older readers skip it. */
  readonly asOf: number
  bytes: number
  /** The search that used it last. */
  used: number
}

/** Evicts what has been unused for longest, but never what the running search has read. */
export class BlockCache {
  readonly capacity: number
  /** Counts searches. */
  clock = 0
  /** How much more the running search may derive. */
  private allowance = 0
  private used = 0
  private readonly entries = new Set<CacheEntry>()
  /** No entry was last used before this. */
  private oldest = 0
  /**
   * What did not fit, kept only until the search moves to another block. A search that is larger than the
   * cache so keeps its first blocks for the next one, where evicting in order would keep none.
   */
  private overflow: CacheEntry[] = []

  constructor(capacity = DEFAULT_CACHE_BYTES) {
    this.capacity = capacity
  }

  get bytes(): number {
    return this.used
  }

  startSearch(docCount: number): void {
    this.clock++
    this.allowance = Math.max(OPTIONAL_BYTES_PER_SEARCH, docCount)
  }

  add(slots: CacheSlots, key: CacheKey, value: unknown, bytes: number, asOf: number): CacheEntry {
    const replaced = slots.get(key)
    if (replaced) this.remove(replaced)
    const entry = { value, slots, key, asOf, bytes: bytes + ENTRY_BYTES, used: this.clock }
    if (this.makeRoom(entry.bytes, this.clock)) {
      this.entries.add(entry)
      this.used += entry.bytes
    } else {
      if (this.overflow[0]?.slots !== slots) for (const old of this.overflow.splice(0)) this.remove(old)
      this.overflow.push(entry)
    }
    slots.set(key, entry)
    return entry
  }

  /**
   * Charges an entry for more data that it can do without. That displaces only what no search has used since the
   * data was first wanted, so searches that take turns never push each other out for it. False if there is no room.
   */
  tryToGrow(entry: CacheEntry, bytes: number, wantedSince: number): boolean {
    if (this.allowance < 0 || !this.entries.has(entry)) return false
    if (!this.makeRoom(bytes, wantedSince)) return false
    this.allowance -= bytes
    entry.bytes += bytes
    this.used += bytes
    return true
  }

  /** Charges an entry for more data that it needs. Without room, the entry goes. */
  grow(entry: CacheEntry, bytes: number): void {
    if (!this.entries.has(entry)) return
    const fits = this.makeRoom(bytes, this.clock)
    entry.bytes += bytes
    this.used += bytes
    if (!fits) this.remove(entry)
  }

  /** Frees the entries of a block that is gone. */
  release(slots: CacheSlots): void {
    for (const entry of slots.values()) this.remove(entry)
  }

  /** A closed store stays reachable until the running script yields, so a loop of them must not wait for that. */
  clear(): void {
    for (const entry of [...this.entries, ...this.overflow.splice(0)]) this.remove(entry)
  }

  private makeRoom(bytes: number, usedBefore: number): boolean {
    if (this.used + bytes > this.capacity && this.oldest < usedBefore) {
      const goal = this.capacity * (1 - HEADROOM) - bytes
      const byAge = [...this.entries].sort((a, b) => a.used - b.used)
      this.oldest = this.clock
      for (const entry of byAge) {
        if (entry.used >= usedBefore || this.used <= goal) {
          this.oldest = entry.used
          break
        }
        this.remove(entry)
      }
    }
    return this.used + bytes <= this.capacity
  }

  private remove(entry: CacheEntry): void {
    if (this.entries.delete(entry)) this.used -= entry.bytes
    if (entry.slots.get(entry.key) === entry) entry.slots.delete(entry.key)
  }
}
