// Collections, Arrays and Objects: the classes of java.util that have only static methods.
import { allocateElements } from '../runtime/budget.js'
import {
  ArrayList,
  frozenListOf,
  JavaArray,
  type JavaCollection,
  type JavaList,
  listOf,
} from '../runtime/collections.js'
import { badArgument, noSuchElement } from '../runtime/exception.js'
import { type Lambda, orderOf } from '../runtime/lambda.js'
import type { Classes, Members } from '../runtime/library.js'
import { HashMap, type JavaMap } from '../runtime/maps.js'
import { areEqual, hashOf, hashOfAll, joinValues } from '../runtime/objects.js'
import { JavaSet, setOf } from '../runtime/sets.js'
import type { Value } from '../runtime/value.js'
import { reversed } from './functions.js'
import { addAll } from './lists.js'
import { putAll } from './maps.js'
import { Random } from './random.js'
import { highest, lowest } from './stream.js'

const extreme =
  (pick: typeof lowest) =>
  (values: JavaCollection, order: Lambda | null = null) => {
    const found = pick(values, orderOf(order))
    if (found === undefined) throw noSuchElement()
    return found
  }

function binarySearch(list: JavaList, key: Value, comparator: Lambda | null = null): number {
  let [low, high] = [0, list.size() - 1]
  while (low <= high) {
    const middle = (low + high) >>> 1
    const order = orderOf(comparator)(list.get(middle), key)
    if (order === 0) return middle
    if (order < 0) low = middle + 1
    else high = middle - 1
  }
  return -(low + 1)
}

const swap = (list: JavaList, a: number, b: number): Value => list.set(a, list.set(b, list.get(a)))

const sort = (list: JavaList, order: Lambda | null = null): void => list.sort(orderOf(order))

function shuffle(list: JavaList, random = new Random()): void {
  for (let size = list.size(); size > 1; size--) swap(list, size - 1, random.below(size))
}

function frozen(map: JavaMap): JavaMap {
  map.frozen = true
  return map
}

const frozenSetOf = (values: Iterable<Value>): JavaSet =>
  new JavaSet(frozen(setOf(values, new HashMap('LinkedHashMap')).map))

const COLLECTIONS: Members = {
  'List EMPTY_LIST': () => frozenListOf([]),
  'Map EMPTY_MAP': () => frozen(new HashMap()),
  'List emptyList()': () => frozenListOf([]),
  'Set emptySet()': () => frozenSetOf([]),
  'Map emptyMap()': () => frozen(new HashMap()),
  'List singletonList(def)': (value: Value) => frozenListOf([value]),
  'Set singleton(def)': (value: Value) => frozenSetOf([value]),
  'Map singletonMap(def,def)': (key: Value, value: Value) => {
    const map = new HashMap()
    map.put(key, value)
    return frozen(map)
  },
  'List nCopies(int,def)': (length: number, value: Value) => {
    if (length < 0) throw badArgument(`List length = ${length}`)
    allocateElements(length)
    return new ArrayList(new Array<Value>(length).fill(value), { frozen: true })
  },
  'List unmodifiableList(List)': frozenListOf,
  'Set unmodifiableSet(Set)': frozenSetOf,
  'Map unmodifiableMap(Map)': (map: JavaMap) => frozen(putAll(new HashMap('LinkedHashMap'), map.snapshot())),
  'boolean addAll(Collection,def[])': (target: JavaCollection, array: JavaArray) =>
    addAll(target, array.elements),
  'int binarySearch(List,def)': binarySearch,
  'int binarySearch(List,def,Comparator?)': binarySearch,
  'boolean disjoint(Collection,Collection)': (a: JavaCollection, b: JavaCollection) =>
    !a.snapshot().some((item) => b.contains(item)),
  'void fill(List,def)': (list: JavaList, value: Value) => list.replaceWith(list.snapshot().fill(value)),
  'int frequency(Collection,def)': (values: JavaCollection, value: Value) =>
    values.items().filter((item) => areEqual(value, item)).length,
  'def max(Collection)': extreme(highest),
  'def max(Collection,Comparator?)': extreme(highest),
  'def min(Collection)': extreme(lowest),
  'def min(Collection,Comparator?)': extreme(lowest),
  'void reverse(List)': (list: JavaList) => list.replaceWith(list.snapshot().reverse()),
  'Comparator reverseOrder()': reversed,
  'Comparator reverseOrder(Comparator?)': reversed,
  'void shuffle(List)': shuffle,
  'void shuffle(List,Random)': shuffle,
  'void sort(List)': sort,
  'void sort(List,Comparator?)': sort,
  'void swap(List,int,int)': swap,
}

function deepText(value: Value): string {
  return value instanceof JavaArray ? `[${joinValues(value.elements.map(deepText), ', ')}]` : String(value)
}

const text = (value: Value, fallback: string | null = 'null'): string | null =>
  value === null ? fallback : String(value)

export const utilityClasses = (): Classes => ({
  Collections: { statics: COLLECTIONS },
  Arrays: {
    statics: {
      'List asList(def[])': (array: JavaArray) => listOf(array.elements),
      'String deepToString(def[]?)': deepText,
    },
  },
  Objects: {
    statics: {
      'boolean equals(def,def)': areEqual,
      'int hashCode(def)': hashOf,
      'int hash(def[])': (array: JavaArray) => hashOfAll(array.elements),
      'boolean isNull(def)': (value: Value) => value === null,
      'boolean nonNull(def)': (value: Value) => value !== null,
      'def requireNonNull(Object)': (value: Value) => value,
      'String toString(def)': text,
      'String toString(def,String?)': text,
    },
  },
})
