/** Keeps the first `size` of many items, and those that tie with the last, at about one comparison each. */
export class Shortlist<T> {
  private items: T[] = []
  private last: T | undefined
  private trimAt: number
  private readonly size: number
  private readonly compare: (a: T, b: T) => number

  constructor(size: number, compare: (a: T, b: T) => number) {
    this.size = size
    this.compare = compare
    this.trimAt = 2 * size + 16
  }

  /** Whether anything may have been left out. */
  get isFull(): boolean {
    return this.last !== undefined
  }

  add(item: T): void {
    if (this.last !== undefined && this.compare(item, this.last) > 0) return
    if (this.items.push(item) >= this.trimAt) this.trimAt = 2 * this.sorted().length + 16
  }

  sorted(): T[] {
    const items = this.items.sort(this.compare)
    const last = items[this.size - 1]
    if (last === undefined) return items
    let end = this.size
    while (end < items.length && this.compare(items[end] as T, last) === 0) end++
    this.last = last
    this.items = items.slice(0, end)
    return this.items
  }
}
