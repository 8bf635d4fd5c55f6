// Sets and the views of a map, which are both collections that a map backs.
import { JavaCollection, readOnlyError } from './collections.js'
import { HashMap, type JavaMap, type MapEntry } from './maps.js'
import { hashOf } from './objects.js'
import type { Value } from './value.js'

/** A map's keys, values or entries. Removing from the view removes from the map. */
export class MapView extends JavaCollection {
  readonly className: string
  readonly map: JavaMap
  private readonly pick: (entry: MapEntry) => Value

  constructor(className: string, map: JavaMap, pick: (entry: MapEntry) => Value) {
    super()
    this.className = className
    this.map = map
    this.pick = pick
  }

  items(): readonly Value[] {
    return this.map.snapshot().map(this.pick)
  }

  override size(): number {
    return this.map.size()
  }

  add(_value: Value): boolean {
    throw readOnlyError()
  }

  removeIf(test: (value: Value) => boolean): boolean {
    const removed = this.map.snapshot().filter((entry) => test(this.pick(entry)))
    for (const entry of removed) this.map.remove(entry.key)
    return removed.length > 0
  }
}

/** Every set is the keys of a map. A view such as `keySet()` cannot be added to. */
export class JavaSet extends MapView {
  private readonly ownsMap: boolean

  constructor(map: JavaMap, ownsMap = true) {
    super(ownsMap ? map.className.replace('Map', 'Set') : 'Set', map, (entry) => entry.key)
    this.ownsMap = ownsMap
  }

  override contains(value: Value): boolean {
    return this.map.has(value)
  }

  override add(value: Value): boolean {
    return this.ownsMap ? this.map.put(value, true) === null : super.add(value)
  }

  override equals(other: Value): boolean {
    return (
      other instanceof JavaSet &&
      other.size() === this.size() &&
      this.items().every((item) => other.contains(item))
    )
  }

  override hashCode(): number {
    return this.items().reduce((sum: number, item) => (sum + hashOf(item)) | 0, 0)
  }
}

export function setOf(values: Iterable<Value>, map: JavaMap = new HashMap()): JavaSet {
  const set = new JavaSet(map)
  for (const value of values) set.add(value)
  return set
}
