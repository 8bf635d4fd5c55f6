// Map and Set.

import { allocated } from '../runtime/budget.js'
import { type JavaCollection, JavaList, listOf } from '../runtime/collections.js'
import { badArgument, badCast, noSuchElement } from '../runtime/exception.js'
import { Lambda, orderOf } from '../runtime/lambda.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import { HashMap, JavaMap, MapEntry, TreeMap } from '../runtime/maps.js'
import { areEqual } from '../runtime/objects.js'
import { JavaSet, MapView, setOf } from '../runtime/sets.js'
import type { Value } from '../runtime/value.js'
import { comparing } from './functions.js'

/** Stores a value, or for null removes the key. */
function settle(self: JavaMap, key: Value, value: Value): Value {
  if (value === null) self.remove(key)
  else self.put(key, value)
  return value
}

export function putAll<Target extends JavaMap>(self: Target, entries: readonly MapEntry[]): Target {
  for (const { key, value } of entries) self.put(key, value)
  return self
}

function each(self: JavaMap, action: Lambda): JavaMap {
  for (const { key, value } of self.snapshot()) action.call(key, value)
  return self
}

const passing = (self: JavaMap, test: Lambda): MapEntry[] =>
  self.snapshot().filter(({ key, value }) => test.test(key, value))

/** Follows a dotted path through maps and lists. */
function getByPath(self: JavaMap, path: string, fallback?: Value): Value {
  let found: Value | undefined = self
  for (const step of allocated(path).split('.')) {
    if (found instanceof JavaMap) found = found.has(step) ? found.get(step) : undefined
    else found = found instanceof JavaList && /^\d+$/.test(step) ? found.items()[Number(step)] : undefined
  }
  if (found !== undefined) return found
  if (fallback === undefined) throw badArgument(`Could not find value at path [${path}]`)
  return fallback
}

const MAP: ClassSpec = {
  methods: {
    'int size()': (self: JavaMap) => self.size(),
    'boolean isEmpty()': (self: JavaMap) => self.size() === 0,
    'boolean containsKey(def)': (self: JavaMap, key: Value) => self.has(key),
    'boolean containsValue(def)': (self: JavaMap, value: Value) =>
      self.entries().some((entry) => areEqual(value, entry.value)),
    'def get(def)': (self: JavaMap, key: Value) => self.get(key),
    'def getOrDefault(def,def)': (self: JavaMap, key: Value, fallback: Value) =>
      self.has(key) ? self.get(key) : fallback,
    'def getByPath(String)': getByPath,
    'def getByPath(String,def)': getByPath,
    'def put(def,def)': (self: JavaMap, key: Value, value: Value) => self.put(key, value),
    'def putIfAbsent(def,def)': (self: JavaMap, key: Value, value: Value) =>
      self.get(key) ?? self.put(key, value),
    'void putAll(Map)': (self: JavaMap, other: JavaMap) => putAll(self, other.snapshot()),
    'def replace(def,def)': (self: JavaMap, key: Value, value: Value) =>
      self.has(key) ? self.put(key, value) : null,
    'void replaceAll(BiFunction)': (self: JavaMap, change: Lambda) => {
      for (const { key, value } of self.snapshot()) self.put(key, change.call(key, value))
    },
    'def remove(def)': (self: JavaMap, key: Value) => self.remove(key),
    'void clear()': (self: JavaMap) => new JavaSet(self).removeIf(() => true),
    'def compute(def,BiFunction)': (self: JavaMap, key: Value, change: Lambda) =>
      settle(self, key, change.call(key, self.get(key))),
    'def computeIfAbsent(def,Function)': (self: JavaMap, key: Value, make: Lambda) =>
      self.get(key) ?? settle(self, key, make.call(key)),
    'def computeIfPresent(def,BiFunction)': (self: JavaMap, key: Value, change: Lambda) =>
      self.get(key) === null ? null : settle(self, key, change.call(key, self.get(key))),
    'def merge(def,Object,BiFunction)': (self: JavaMap, key: Value, value: Value, merge: Lambda) =>
      settle(self, key, self.get(key) === null ? value : merge.call(self.get(key), value)),
    'Set keySet()': (self: JavaMap) => new JavaSet(self, false),
    'Collection values()': (self: JavaMap) => new MapView('Collection', self, (entry) => entry.value),
    'Set entrySet()': (self: JavaMap) => new MapView('Set', self, (entry) => entry),
    'void forEach(BiConsumer)': each,
    'def each(BiConsumer)': each,
    'List collect(BiFunction)': (self: JavaMap, change: Lambda) =>
      listOf(self.snapshot().map(({ key, value }) => change.call(key, value))),
    'int count(BiPredicate)': (self: JavaMap, test: Lambda) => passing(self, test).length,
    'boolean every(BiPredicate)': (self: JavaMap, test: Lambda) =>
      self.snapshot().every(({ key, value }) => test.test(key, value)),
    'Map.Entry find(BiPredicate)': (self: JavaMap, test: Lambda) =>
      self.snapshot().find(({ key, value }) => test.test(key, value)) ?? null,
    'Map findAll(BiPredicate)': (self: JavaMap, test: Lambda) =>
      putAll(new HashMap('LinkedHashMap'), passing(self, test)),
  },
}

const byPart = (part: 'key' | 'value') => (order?: Lambda) =>
  comparing(
    new Lambda((entry) => {
      if (!(entry instanceof MapEntry)) throw badCast('only a Map.Entry has a key and a value')
      return entry[part]
    }),
    order,
  )

const ENTRY: ClassSpec = {
  methods: {
    'def getKey()': (self: MapEntry) => self.key,
    'def getValue()': (self: MapEntry) => self.value,
    'def setValue(def)': (self: MapEntry, value: Value) => self.owner.put(self.key, value),
  },
  statics: {
    'Comparator comparingByKey()': byPart('key'),
    'Comparator comparingByKey(Comparator)': byPart('key'),
    'Comparator comparingByValue()': byPart('value'),
    'Comparator comparingByValue(Comparator)': byPart('value'),
  },
}

type Neighbour = (map: TreeMap, key: Value) => MapEntry | undefined

const NEIGHBOURS: Readonly<Record<string, Neighbour>> = {
  lower: (map, key) => map.entries()[map.rank(key) - 1],
  floor: (map, key) => map.entries()[map.rank(key, true) - 1],
  ceiling: (map, key) => map.entries()[map.rank(key)],
  higher: (map, key) => map.entries()[map.rank(key, true)],
}

function endKey(map: JavaMap, at: 0 | -1): Value {
  const entry = map.entries().at(at)
  if (!entry) throw noSuchElement()
  return entry.key
}

function neighbourMethods(members: (name: string, find: Neighbour) => Members): Members {
  return Object.assign({}, ...Object.entries(NEIGHBOURS).map(([name, find]) => members(name, find)))
}

const treeMapClass = (): ClassSpec => ({
  extends: ['Map'],
  methods: {
    'def firstKey()': (self: TreeMap) => endKey(self, 0),
    'def lastKey()': (self: TreeMap) => endKey(self, -1),
    'Map.Entry firstEntry()': (self: TreeMap) => self.entries().at(0) ?? null,
    'Map.Entry lastEntry()': (self: TreeMap) => self.entries().at(-1) ?? null,
    ...neighbourMethods((name, find) => ({
      [`def ${name}Key(def)`]: (self: TreeMap, key: Value) => find(self, key)?.key ?? null,
      [`Map.Entry ${name}Entry(def)`]: (self: TreeMap, key: Value) => find(self, key) ?? null,
    })),
  },
  statics: { 'TreeMap new()': newTree, 'TreeMap new(Comparator?)': newTree },
})

const treeSetClass = (): ClassSpec => ({
  extends: ['Set'],
  methods: {
    'def first()': (self: JavaSet) => endKey(self.map, 0),
    'def last()': (self: JavaSet) => endKey(self.map, -1),
    ...neighbourMethods((name, find) => ({
      [`def ${name}(def)`]: (self: JavaSet, key: Value) => find(self.map as TreeMap, key)?.key ?? null,
    })),
  },
  statics: {
    'TreeSet new()': () => new JavaSet(newTree()),
    'TreeSet new(Comparator?)': (order: Lambda | null) => new JavaSet(newTree(order)),
  },
})

const newTree = (order: Lambda | null = null): TreeMap => new TreeMap(orderOf(order))

function hashClasses(mapName: 'HashMap' | 'LinkedHashMap', parents: { map: string; set: string }): Classes {
  const setName = mapName.replace('Map', 'Set')
  const newMap = (source?: JavaMap): HashMap => putAll(new HashMap(mapName), source?.snapshot() ?? [])
  const newSet = (source?: JavaCollection): JavaSet => setOf(source ?? [], new HashMap(mapName))
  return {
    [mapName]: {
      extends: [parents.map],
      methods: { 'def clone()': newMap },
      statics: { [`${mapName} new()`]: newMap, [`${mapName} new(Map)`]: newMap },
    },
    [setName]: {
      extends: [parents.set],
      methods: { 'def clone()': newSet },
      statics: { [`${setName} new()`]: newSet, [`${setName} new(Collection)`]: newSet },
    },
  }
}

function removeFromSet(self: MapView, value: Value): boolean {
  if (!(self instanceof JavaSet)) return self.removeIf((item) => areEqual(value, item))
  const had = self.contains(value)
  self.map.remove(value)
  return had
}

export const mapClasses = (): Classes => ({
  Map: MAP,
  'Map.Entry': ENTRY,
  Set: { extends: ['Collection'], methods: { 'boolean remove(def)': removeFromSet } },
  ...hashClasses('HashMap', { map: 'Map', set: 'Set' }),
  ...hashClasses('LinkedHashMap', { map: 'HashMap', set: 'HashSet' }),
  TreeMap: treeMapClass(),
  TreeSet: treeSetClass(),
})
