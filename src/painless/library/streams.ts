import type { Int } from '../../common/values.js'
import { arrayOf, gather, type JavaArray } from '../runtime/collections.js'
import { badArgument, badCast } from '../runtime/exception.js'
import { type Lambda, orderOf } from '../runtime/lambda.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import { addLongs, unbox } from '../runtime/numbers.js'
import { compareNaturally } from '../runtime/objects.js'
import { setOf } from '../runtime/sets.js'
import { Box, box, type Raw, type Value } from '../runtime/value.js'
import type { Collector } from './collectors.js'
import { Optional } from './optionals.js'
import { Statistics, statisticsName } from './statistics.js'
import {
  averageOf,
  highest,
  lowest,
  type NumberStreamName,
  STREAM_TYPES,
  Stream,
  type StreamName,
  sumOf,
  widened,
} from './stream.js'

function filter(self: Stream, test: (value: Value) => boolean): Stream {
  return self.pipe(function* (values) {
    for (const value of values) if (test(value)) yield value
  })
}

function flatMap(self: Stream, change: Lambda, name: StreamName): Stream {
  return self.pipe(function* (values) {
    for (const value of values) {
      const inner = change.call(value)
      if (inner instanceof Stream && inner.className === name) yield* inner
      else if (inner !== null) throw badCast(`the function of [flatMap] must return a ${name}`)
    }
  }, name)
}

function counted(count: Int): number {
  if (count < 0) throw badArgument(String(count))
  return Number(count)
}

function limit(self: Stream, count: Int): Stream {
  let left = counted(count)
  return self.pipe(function* (values) {
    if (left === 0) return
    for (const value of values) {
      yield value
      if (--left === 0) return
    }
  })
}

function skip(self: Stream, count: Int): Stream {
  let left = counted(count)
  return filter(self, () => left-- <= 0)
}

function sorted(self: Stream, comparator: Lambda | null = null): Stream {
  return self.pipe(function* (values) {
    yield* gather(values).sort(orderOf(comparator))
  })
}

function first(values: Iterable<Value>): Value | undefined {
  for (const value of values) return value
  return undefined
}

const exists = (self: Stream, test: (value: Value) => boolean): boolean =>
  first(filter(self, test)) !== undefined

function reduce(
  self: Stream,
  start: Value | undefined,
  combine: (a: Value, b: Value) => Value,
): Value | undefined {
  let result = start
  for (const value of self) result = result === undefined ? value : combine(result, value)
  return result
}

function forEach(self: Stream, action: Lambda): void {
  for (const value of self) action.call(value)
}

const titleOf = (name: StreamName): string => name.replace('Stream', '')

const NUMBER_STREAMS = Object.keys(STREAM_TYPES) as NumberStreamName[]

/** What streams of objects and of numbers both have. */
function sharedMethods(name: StreamName): Members {
  const optional = `Optional${titleOf(name)}`
  const element = name === 'Stream' ? 'def' : STREAM_TYPES[name]
  const findFirst = (self: Stream): Optional => new Optional(first(self), optional)
  const combining = (combine: Lambda) => (a: Value, b: Value) =>
    element === 'def' ? combine.call(a, b) : widened(combine.call(a, b), element)
  const conversions = NUMBER_STREAMS.filter((other) => other !== name).map((other) => [
    `${other} mapTo${titleOf(other)}(Function)`,
    (self: Stream, change: Lambda) => self.map((value) => change.call(value), other),
  ])
  return {
    ...Object.fromEntries(conversions),
    [`${name} filter(Predicate)`]: (self: Stream, test: Lambda) => filter(self, (value) => test.test(value)),
    [`${name} map(Function)`]: (self: Stream, change: Lambda) => self.map((value) => change.call(value)),
    [`${name} flatMap(Function)`]: (self: Stream, change: Lambda) => flatMap(self, change, name),
    [`${name} peek(Consumer)`]: (self: Stream, action: Lambda) =>
      self.map((value) => {
        action.call(value)
        return value
      }),
    [`${name} distinct()`]: (self: Stream) => {
      const seen = setOf([])
      return filter(self, (value) => seen.add(value))
    },
    [`${name} sorted()`]: sorted,
    [`${name} limit(long)`]: limit,
    [`${name} skip(long)`]: skip,
    [`${name} sequential()`]: (self: Stream) => self,
    [`${optional} findFirst()`]: findFirst,
    [`${optional} findAny()`]: findFirst,
    [`${optional} reduce(BinaryOperator)`]: (self: Stream, combine: Lambda) =>
      new Optional(reduce(self, undefined, combining(combine)), optional),
    [`${element} reduce(${element},BinaryOperator)`]: (self: Stream, start: Raw, combine: Lambda) => {
      const result = reduce(self, box(element, start), combining(combine)) ?? null
      return element === 'def' ? result : unbox(result, element)
    },
    [`${element}[] toArray()`]: (self: Stream) => arrayOf(element, self),
    'boolean anyMatch(Predicate)': (self: Stream, test: Lambda) => exists(self, (value) => test.test(value)),
    'boolean allMatch(Predicate)': (self: Stream, test: Lambda) =>
      !exists(self, (value) => !test.test(value)),
    'boolean noneMatch(Predicate)': (self: Stream, test: Lambda) =>
      !exists(self, (value) => test.test(value)),
    'long count()': (self: Stream) => {
      let count = 0
      for (const _ of self) count++
      return count
    },
    'void forEach(Consumer)': forEach,
    'void forEachOrdered(Consumer)': forEach,
  }
}

function sharedStatics(name: StreamName): Members {
  return {
    [`${name} empty()`]: () => new Stream(name, []),
    [`${name} of(${name === 'Stream' ? 'def' : STREAM_TYPES[name]}[])`]: (array: JavaArray) =>
      new Stream(name, array.elements),
    [`${name} concat(${name},${name})`]: (a: Stream, b: Stream) =>
      a.pipe(function* (values) {
        yield* values
        yield* b
      }),
  }
}

const objectStream = (): ClassSpec => ({
  methods: {
    ...sharedMethods('Stream'),
    ...Object.fromEntries(
      NUMBER_STREAMS.map((name) => [
        `${name} flatMapTo${titleOf(name)}(Function)`,
        (self: Stream, change: Lambda) => flatMap(self, change, name),
      ]),
    ),
    'Stream sorted(Comparator)': sorted,
    'Optional min(Comparator)': (self: Stream, order: Lambda) => new Optional(lowest(self, orderOf(order))),
    'Optional max(Comparator)': (self: Stream, order: Lambda) => new Optional(highest(self, orderOf(order))),
    'def collect(Collector)': (self: Stream, collector: Collector) => collector.collect(gather(self)),
  },
  statics: sharedStatics('Stream'),
})

function* range(type: 'int' | 'long', from: Int, to: Int, isClosed: boolean): Generator<Value> {
  for (let value = from; value < to; value = addLongs(value, 1)) yield new Box(type, value)
  if (isClosed && from <= to) yield new Box(type, to)
}

function numberStream(name: NumberStreamName): ClassSpec {
  const type = STREAM_TYPES[name]
  const optional = `Optional${titleOf(name)}`
  const widenings = NUMBER_STREAMS.slice(NUMBER_STREAMS.indexOf(name) + 1).map((other) => [
    `${other} as${other}()`,
    (self: Stream) => self.map((value) => value, other),
  ])
  const ranges = type !== 'double' && {
    [`${name} range(${type},${type})`]: (from: Int, to: Int) =>
      new Stream(name, range(type, from, to, false)),
    [`${name} rangeClosed(${type},${type})`]: (from: Int, to: Int) =>
      new Stream(name, range(type, from, to, true)),
  }
  return {
    methods: {
      ...sharedMethods(name),
      ...Object.fromEntries(widenings),
      'Stream boxed()': (self: Stream) => self.map((value) => value, 'Stream'),
      'Stream mapToObj(Function)': (self: Stream, change: Lambda) =>
        self.map((value) => change.call(value), 'Stream'),
      [`${type} sum()`]: (self: Stream) => sumOf(self, type).value,
      [`${optional} min()`]: (self: Stream) => new Optional(lowest(self, compareNaturally), optional),
      [`${optional} max()`]: (self: Stream) => new Optional(highest(self, compareNaturally), optional),
      [`${statisticsName(name)} summaryStatistics()`]: (self: Stream) => new Statistics(name, self),
      'OptionalDouble average()': (self: Stream) =>
        new Optional(averageOf(gather(self), type), 'OptionalDouble'),
    },
    statics: { ...sharedStatics(name), ...ranges },
  }
}

export const streamClasses = (): Classes => ({
  Stream: objectStream(),
  ...Object.fromEntries(NUMBER_STREAMS.map((name) => [name, numberStream(name)])),
})
