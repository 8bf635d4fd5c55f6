import { allocated, spend } from '../runtime/budget.js'
import { JavaCollection, listOf } from '../runtime/collections.js'
import { badCast, JavaException } from '../runtime/exception.js'
import { Lambda, orderOf } from '../runtime/lambda.js'
import type { Classes, Members } from '../runtime/library.js'
import { HashMap, JavaMap } from '../runtime/maps.js'
import { joinValues } from '../runtime/objects.js'
import { setOf } from '../runtime/sets.js'
import { Box, JavaObject, type Value } from '../runtime/value.js'
import { Optional } from './optionals.js'
import { averageOf, highest, lowest, sumOf, widened } from './stream.js'
import type { Characters } from './strings.js'

export class Collector extends JavaObject {
  readonly className = 'Collector'
  readonly collect: (values: readonly Value[]) => Value

  constructor(collect: (values: readonly Value[]) => Value) {
    super()
    this.collect = (values) => {
      spend(values.length)
      return collect(values)
    }
  }
}

function newMap(factory: Lambda | undefined): JavaMap {
  const map = factory ? factory.call() : new HashMap()
  if (map instanceof JavaMap) return map
  throw badCast('the supplier must return a Map')
}

/** Fills a map with what `finish` makes of the values of each key. */
export function group(
  values: Iterable<Value>,
  keyOf: (value: Value) => Value,
  finish: (members: readonly Value[]) => Value,
  map: JavaMap = new HashMap(),
): JavaMap {
  const groups = new Map<Value, Value[]>()
  for (const value of values) {
    const key = keyOf(value)
    if (!map.has(key)) map.put(key, null)
    const members = groups.get(map.find(key) ?? null) ?? []
    members.push(value)
    groups.set(map.find(key) ?? null, members)
  }
  for (const entry of map.snapshot()) entry.value = finish(groups.get(entry) ?? [])
  return map
}

function groupingBy(key: Lambda, factory?: Lambda, downstream = new Collector(listOf)): Collector {
  return new Collector((values) =>
    group(values, (value) => key.call(value), downstream.collect, newMap(factory)),
  )
}

function partitioningBy(test: Lambda, downstream = new Collector(listOf)): Collector {
  return new Collector((values) => {
    const sides = new HashMap()
    for (const side of [false, true]) sides.put(side, null)
    return group(values, (value) => test.test(value), downstream.collect, sides)
  })
}

const refuseDuplicate = new Lambda((a, b) => {
  throw new JavaException('IllegalStateException', `Duplicate key (attempted merging values ${a} and ${b})`)
})

function toMap(key: Lambda, value: Lambda, merge = refuseDuplicate, factory?: Lambda): Collector {
  const merged = (members: readonly Value[]): Value =>
    members.map((member) => value.call(member)).reduce((a, b) => merge.call(a, b))
  return groupingBy(key, factory, new Collector((members) => (members.length > 0 ? merged(members) : null)))
}

function toCollection(factory: Lambda): Collector {
  return new Collector((values) => {
    const collection = factory.call()
    if (!(collection instanceof JavaCollection)) throw badCast('the supplier must return a Collection')
    for (const value of values) collection.add(value)
    return collection
  })
}

function joining(separator: Characters = '', prefix: Characters = '', suffix: Characters = ''): Collector {
  return new Collector((values) => allocated(`${prefix}${joinValues(values, String(separator))}${suffix}`))
}

function totals(type: 'int' | 'long' | 'double', title: string): Members {
  const numbers = (values: readonly Value[], of: Lambda): Box[] =>
    values.map((value) => widened(of.call(value), type))
  return {
    [`Collector summing${title}(Function)`]: (of: Lambda) =>
      new Collector((values) => sumOf(numbers(values, of), type)),
    [`Collector averaging${title}(Function)`]: (of: Lambda) =>
      new Collector((values) => averageOf(numbers(values, of), type) ?? new Box('double', 0)),
  }
}

export const collectorClasses = (): Classes => ({
  Collector: {},
  Collectors: {
    statics: {
      ...totals('int', 'Int'),
      ...totals('long', 'Long'),
      ...totals('double', 'Double'),
      'Collector toList()': () => new Collector(listOf),
      'Collector toSet()': () => new Collector(setOf),
      'Collector toCollection(Supplier)': toCollection,
      'Collector toMap(Function,Function)': toMap,
      'Collector toMap(Function,Function,BinaryOperator)': toMap,
      'Collector toMap(Function,Function,BinaryOperator,Supplier)': toMap,
      'Collector joining()': joining,
      'Collector joining(CharSequence)': joining,
      'Collector joining(CharSequence,CharSequence,CharSequence)': joining,
      'Collector counting()': () => new Collector((values) => new Box('long', values.length)),
      'Collector groupingBy(Function)': groupingBy,
      'Collector groupingBy(Function,Collector)': (key: Lambda, next: Collector) =>
        groupingBy(key, undefined, next),
      'Collector groupingBy(Function,Supplier,Collector)': groupingBy,
      'Collector partitioningBy(Predicate)': partitioningBy,
      'Collector partitioningBy(Predicate,Collector)': partitioningBy,
      'Collector mapping(Function,Collector)': (change: Lambda, next: Collector) =>
        new Collector((values) => next.collect(values.map((value) => change.call(value)))),
      'Collector collectingAndThen(Collector,Function)': (first: Collector, finish: Lambda) =>
        new Collector((values) => finish.call(first.collect(values))),
      'Collector minBy(Comparator)': (order: Lambda) =>
        new Collector((values) => new Optional(lowest(values, orderOf(order)))),
      'Collector maxBy(Comparator)': (order: Lambda) =>
        new Collector((values) => new Optional(highest(values, orderOf(order)))),
      'Collector reducing(def,BinaryOperator)': (start: Value, combine: Lambda) =>
        new Collector((values) => values.reduce((a, b) => combine.call(a, b), start)),
    },
  },
})
