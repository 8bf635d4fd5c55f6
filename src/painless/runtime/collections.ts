import { allocateElements, spend } from './budget.js'
import { checkIndex, JavaException } from './exception.js'
import type { Order } from './lambda.js'
import { areEqual, hashOfAll, joinValues } from './objects.js'
import { JavaObject, type Value } from './value.js'

export function readOnlyError(): JavaException {
  return new JavaException('UnsupportedOperationException', 'this collection cannot be changed')
}

export abstract class JavaCollection extends JavaObject {
  /** The elements in order. Callers only read the array. */
  abstract items(): readonly Value[]
  abstract add(value: Value): boolean
  abstract removeIf(test: (value: Value) => boolean): boolean

  size(): number {
    return this.items().length
  }

  contains(value: Value): boolean {
    return this.items().some((item) => areEqual(value, item))
  }

  /** A copy of the elements, charged to the budget, so that a callback may change the collection during a loop. */
  snapshot(): Value[] {
    spend(this.size())
    return this.items().slice()
  }

  /** Like Java's iterators, this one fails when the collection changes size under it. */
  *[Symbol.iterator](): Generator<Value> {
    const size = this.size()
    for (const item of this.items()) {
      spend(1)
      yield item
      if (this.size() !== size) throw new JavaException('ConcurrentModificationException', null)
    }
  }

  override toString(): string {
    return `[${joinValues(this.items(), ', ')}]`
  }
}

/** A list that cannot be changed, unless a subclass gives it `edit`. */
export abstract class JavaList extends JavaCollection {
  /** The elements, to change in place. */
  edit(): Value[] {
    throw readOnlyError()
  }

  get(index: number): Value {
    return this.items()[checkIndex(index, this.size())] ?? null
  }

  set(index: number, value: Value): Value {
    const old = this.get(index)
    this.edit()[index] = value
    return old
  }

  add(value: Value): boolean {
    allocateElements(1)
    this.edit().push(value)
    return true
  }

  insert(index: number, value: Value): void {
    allocateElements(1)
    this.shifting(checkIndex(index, this.size() + 1)).splice(index, 0, value)
  }

  removeAt(index: number): Value {
    return this.shifting(checkIndex(index, this.size())).splice(index, 1)[0] ?? null
  }

  removeIf(test: (value: Value) => boolean): boolean {
    const size = this.size()
    this.replaceWith(this.snapshot().filter((item) => !test(item)))
    return this.size() < size
  }

  sort(order: Order): void {
    this.replaceWith(this.snapshot().sort(order))
  }

  replaceWith(values: readonly Value[]): void {
    const items = this.edit()
    items.length = 0
    for (const value of values) items.push(value)
  }

  override equals(other: Value): boolean {
    return other instanceof JavaList && areAllEqual(this.items(), other.items())
  }

  override hashCode(): number {
    return hashOfAll(this.items())
  }

  private shifting(index: number): Value[] {
    spend((this.size() - index) >> 3)
    return this.edit()
  }
}

export class ArrayList extends JavaList {
  readonly className: string
  private readonly elements: Value[]
  private readonly frozen: boolean

  /** Takes over the array, which the caller has charged to the budget. */
  constructor(elements: Value[], { className = 'ArrayList', frozen = false } = {}) {
    super()
    this.className = className
    this.elements = elements
    this.frozen = frozen
  }

  items(): readonly Value[] {
    return this.elements
  }

  override edit(): Value[] {
    return this.frozen ? super.edit() : this.elements
  }
}

export class JavaArray extends JavaObject {
  readonly elementType: string
  readonly elements: Value[]

  constructor(elementType: string, elements: Value[]) {
    super()
    this.elementType = elementType
    this.elements = elements
  }

  get className(): string {
    return `${this.elementType}[]`
  }
}

/** Copies values into a new array, and charges the budget as it grows. */
export function gather(values: Iterable<Value>): Value[] {
  allocateElements(2)
  const elements: Value[] = []
  for (const value of values) {
    allocateElements(1)
    elements.push(value)
  }
  return elements
}

export const listOf = (values: Iterable<Value>): ArrayList => new ArrayList(gather(values))

export const frozenListOf = (values: Iterable<Value>): ArrayList =>
  new ArrayList(gather(values), { frozen: true })

export const arrayOf = (type: string, values: Iterable<Value>): JavaArray =>
  new JavaArray(type, gather(values))

function areAllEqual(a: readonly Value[], b: readonly Value[]): boolean {
  return a.length === b.length && a.every((item, at) => areEqual(item, b[at] ?? null))
}
