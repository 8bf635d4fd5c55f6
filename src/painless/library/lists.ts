// Iterable, Collection, List and the queues.
import {
  ArrayList,
  arrayOf,
  frozenListOf,
  gather,
  type JavaArray,
  type JavaCollection,
  JavaList,
  listOf,
} from '../runtime/collections.js'
import { checkIndex, checkRange, JavaException, noSuchElement } from '../runtime/exception.js'
import { type Lambda, orderOf } from '../runtime/lambda.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import { HashMap } from '../runtime/maps.js'
import { unbox } from '../runtime/numbers.js'
import { areEqual, joinValues } from '../runtime/objects.js'
import { Box, JavaObject, type Value } from '../runtime/value.js'
import { group } from './collectors.js'
import { Stream } from './stream.js'

class JavaIterator extends JavaObject {
  readonly className = 'Iterator'
  private readonly source: JavaCollection
  private readonly items: readonly Value[]
  private position = 0
  private removed = 0
  private canRemove = false

  constructor(source: JavaCollection) {
    super()
    this.source = source
    this.items = gather(source.items())
  }

  hasNext(): boolean {
    return this.position < this.items.length
  }

  next(): Value {
    if (this.source.size() !== this.items.length - this.removed)
      throw new JavaException('ConcurrentModificationException', null)
    if (!this.hasNext()) throw noSuchElement()
    this.canRemove = true
    return this.items[this.position++] ?? null
  }

  remove(): void {
    if (!this.canRemove) throw new JavaException('IllegalStateException', null)
    const target = this.position - 1 - this.removed
    let at = 0
    this.source.removeIf(() => at++ === target)
    this.removed++
    this.canRemove = false
  }
}

function sum(self: JavaCollection, change?: Lambda): number {
  return self
    .snapshot()
    .reduce((total: number, item) => total + Number(unbox(change ? change.call(item) : item, 'double')), 0)
}

function each(self: JavaCollection, action: Lambda): JavaCollection {
  for (const item of self) action.call(item)
  return self
}

const mapped = (self: JavaCollection, change: Lambda): Value[] =>
  self.snapshot().map((item) => change.call(item))

export function addAll(self: JavaCollection, values: readonly Value[]): boolean {
  return values.reduce((changed: boolean, value) => self.add(value) || changed, false)
}

// Beside Java's methods, Painless gives collections some of Groovy's.
export const ITERABLE: ClassSpec = {
  methods: {
    'Iterator iterator()': (self: JavaCollection) => new JavaIterator(self),
    'void forEach(Consumer)': each,
    'def each(Consumer)': each,
    'def eachWithIndex(BiConsumer)': (self: JavaCollection, action: Lambda) => {
      for (const [at, item] of self.snapshot().entries()) action.call(item, new Box('int', at))
      return self
    },
    'boolean any(Predicate)': (self: JavaCollection, test: Lambda) =>
      self.snapshot().some((item) => test.test(item)),
    'boolean every(Predicate)': (self: JavaCollection, test: Lambda) =>
      self.snapshot().every((item) => test.test(item)),
    'List asList()': (self: JavaCollection) => (self instanceof JavaList ? self : listOf(self)),
    'List findResults(Function)': (self: JavaCollection, change: Lambda) =>
      listOf(mapped(self, change).filter((result) => result !== null)),
    'Map groupBy(Function)': (self: JavaCollection, key: Lambda) =>
      group(self, (item) => key.call(item), listOf, new HashMap('LinkedHashMap')),
    'String join(String)': joinValues,
    'double sum()': sum,
    'double sum(Function)': sum,
  },
}

function findResult(self: JavaCollection, fallback: Value, change: Lambda): Value {
  for (const item of self) {
    const result = change.call(item)
    if (result !== null) return result
  }
  return fallback
}

const COLLECTION: ClassSpec = {
  extends: ['Iterable'],
  methods: {
    'int size()': (self: JavaCollection) => self.size(),
    'boolean isEmpty()': (self: JavaCollection) => self.size() === 0,
    'boolean contains(def)': (self: JavaCollection, value: Value) => self.contains(value),
    'boolean containsAll(Collection)': (self: JavaCollection, other: JavaCollection) =>
      other.snapshot().every((item) => self.contains(item)),
    'boolean add(def)': (self: JavaCollection, value: Value) => self.add(value),
    'boolean addAll(Collection)': (self: JavaCollection, other: JavaCollection) =>
      addAll(self, other.snapshot()),
    'void clear()': (self: JavaCollection) => self.removeIf(() => true),
    'boolean removeIf(Predicate)': (self: JavaCollection, test: Lambda) =>
      self.removeIf((item) => test.test(item)),
    'boolean removeAll(Collection)': (self: JavaCollection, other: JavaCollection) =>
      self.removeIf((item) => other.contains(item)),
    'boolean retainAll(Collection)': (self: JavaCollection, other: JavaCollection) =>
      self.removeIf((item) => !other.contains(item)),
    'Stream stream()': (self: JavaCollection) => new Stream('Stream', self),
    'def[] toArray()': (self: JavaCollection) => arrayOf('def', self),
    'def[] toArray(def[])': (self: JavaCollection, model: JavaArray) => arrayOf(model.elementType, self),
    'List collect(Function)': (self: JavaCollection, change: Lambda) => listOf(mapped(self, change)),
    'def find(Predicate)': (self: JavaCollection, test: Lambda) =>
      self.snapshot().find((item) => test.test(item)) ?? null,
    'List findAll(Predicate)': (self: JavaCollection, test: Lambda) =>
      listOf(self.snapshot().filter((item) => test.test(item))),
    'def findResult(Function)': (self: JavaCollection, change: Lambda) => findResult(self, null, change),
    'def findResult(def,Function)': findResult,
  },
}

const LIST: ClassSpec = {
  extends: ['Collection'],
  methods: {
    'int getLength()': (self: JavaList) => self.size(),
    'def get(int)': (self: JavaList, at: number) => self.get(at),
    'def set(int,def)': (self: JavaList, at: number, value: Value) => self.set(at, value),
    'void add(int,def)': (self: JavaList, at: number, value: Value) => self.insert(at, value),
    'boolean addAll(int,Collection)': (self: JavaList, at: number, other: JavaCollection) => {
      checkIndex(at, self.size() + 1)
      for (const [offset, value] of other.snapshot().entries()) self.insert(at + offset, value)
      return other.size() > 0
    },
    'def remove(int)': (self: JavaList, at: number) => self.removeAt(at),
    'int indexOf(def)': (self: JavaList, value: Value) =>
      self.items().findIndex((item) => areEqual(value, item)),
    'int lastIndexOf(def)': (self: JavaList, value: Value) =>
      self.items().findLastIndex((item) => areEqual(value, item)),
    'void replaceAll(UnaryOperator)': (self: JavaList, change: Lambda) =>
      self.replaceWith(mapped(self, change)),
    'void sort(Comparator?)': (self: JavaList, order: Lambda | null) => self.sort(orderOf(order)),
    // Java's is a view. This is a copy, and read-only so that no write to it is lost in silence.
    'List subList(int,int)': (self: JavaList, from: number, to: number) => {
      checkRange(from, to, self.size(), 'IndexOutOfBoundsException')
      return frozenListOf(self.items().slice(from, to))
    },
  },
}

/** The methods that look at or take from one end. Some throw on an empty list, and the others give null. */
function endMethods(
  end: 'first' | 'last',
  names: Readonly<Record<'get' | 'remove' | 'peek' | 'poll', string>>,
): Members {
  const index = (self: JavaList): number => {
    if (self.size() === 0) throw noSuchElement()
    return end === 'first' ? 0 : self.size() - 1
  }
  return {
    [`def ${names.get}()`]: (self: JavaList) => self.get(index(self)),
    [`def ${names.remove}()`]: (self: JavaList) => self.removeAt(index(self)),
    [`def ${names.peek}()`]: (self: JavaList) => (self.size() > 0 ? self.get(index(self)) : null),
    [`def ${names.poll}()`]: (self: JavaList) => (self.size() > 0 ? self.removeAt(index(self)) : null),
  }
}

function listClass(className: string, ...parents: string[]): ClassSpec {
  const create = (source?: JavaCollection): ArrayList => new ArrayList(gather(source ?? []), { className })
  return {
    extends: parents,
    methods: { 'def clone()': create },
    statics: { [`${className} new()`]: create, [`${className} new(Collection)`]: create },
  }
}

const append = (self: JavaList, value: Value): boolean => self.add(value)
const prepend = (self: JavaList, value: Value): void => self.insert(0, value)

export const listClasses = (): Classes => ({
  Iterator: {
    methods: {
      'boolean hasNext()': (self: JavaIterator) => self.hasNext(),
      'def next()': (self: JavaIterator) => self.next(),
      'void remove()': (self: JavaIterator) => self.remove(),
    },
  },
  Collection: COLLECTION,
  List: LIST,
  Queue: {
    extends: ['Collection'],
    methods: {
      ...endMethods('first', { get: 'element', remove: 'remove', peek: 'peek', poll: 'poll' }),
      'boolean offer(def)': append,
    },
  },
  Deque: {
    extends: ['Queue'],
    methods: {
      ...endMethods('first', { get: 'getFirst', remove: 'pop', peek: 'peekFirst', poll: 'pollFirst' }),
      ...endMethods('first', {
        get: 'getFirst',
        remove: 'removeFirst',
        peek: 'peekFirst',
        poll: 'pollFirst',
      }),
      ...endMethods('last', { get: 'getLast', remove: 'removeLast', peek: 'peekLast', poll: 'pollLast' }),
      'void addFirst(def)': prepend,
      'void push(def)': prepend,
      'void addLast(def)': append,
    },
  },
  ArrayList: listClass('ArrayList', 'List'),
  LinkedList: listClass('LinkedList', 'Deque', 'List'),
  ArrayDeque: listClass('ArrayDeque', 'Deque'),
})
