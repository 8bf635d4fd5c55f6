// The functional interfaces. One class of object, `Lambda`, implements them all.
import { Lambda, type Order, orderOf } from '../runtime/lambda.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import { unbox } from '../runtime/numbers.js'
import { compareNaturally } from '../runtime/objects.js'
import { Box, type Value } from '../runtime/value.js'
import { widened } from './stream.js'

const comparator = (order: Order): Lambda => new Lambda((a, b) => new Box('int', order(a, b)), 2)

export const reversed = (self: Lambda | null = null): Lambda => comparator((a, b) => orderOf(self)(b, a))

export function comparing(key: Lambda, order: Lambda | null = null): Lambda {
  return comparator((a, b) => orderOf(order)(key.call(a), key.call(b)))
}

const then = (self: Lambda, next: Lambda): Lambda =>
  comparator((a, b) => orderOf(self)(a, b) || orderOf(next)(a, b))

function withNulls(sign: number): (order: Lambda | null) => Lambda {
  return (order) =>
    comparator((a, b) => {
      if (a === null || b === null) return sign * (Number(a === null) - Number(b === null)) + 0
      return order ? orderOf(order)(a, b) : 0
    })
}

const NUMBER_KEYS = [
  ['int', 'Int'],
  ['long', 'Long'],
  ['double', 'Double'],
] as const

const byNumber = (key: Lambda, type: 'int' | 'long' | 'double'): Lambda =>
  comparing(new Lambda((value) => widened(key.call(value), type)))

export const comparatorClasses = (): Classes => ({
  Comparator: {
    methods: {
      'int compare(def,def)': (self: Lambda, a: Value, b: Value) => orderOf(self)(a, b),
      'Comparator reversed()': reversed,
      'Comparator thenComparing(Comparator)': then,
      'Comparator thenComparing(Function,Comparator)': (self: Lambda, key: Lambda, order: Lambda) =>
        then(self, comparing(key, order)),
      ...Object.fromEntries(
        NUMBER_KEYS.map(([type, title]) => [
          `Comparator thenComparing${title}(Function)`,
          (self: Lambda, key: Lambda) => then(self, byNumber(key, type)),
        ]),
      ),
    },
    statics: {
      'Comparator naturalOrder()': () => comparator(compareNaturally),
      'Comparator reverseOrder()': reversed,
      'Comparator comparing(Function)': comparing,
      'Comparator comparing(Function,Comparator)': comparing,
      'Comparator nullsFirst(Comparator?)': withNulls(-1),
      'Comparator nullsLast(Comparator?)': withNulls(1),
      ...Object.fromEntries(
        NUMBER_KEYS.map(([type, title]) => [
          `Comparator comparing${title}(Function)`,
          (key: Lambda) => byNumber(key, type),
        ]),
      ),
    },
  },
})

const call = (self: Lambda, ...args: Value[]): Value => self.call(...args)

const applying = (parameters: string): Members => ({
  [`def apply(${parameters})`]: call,
  'Function andThen(Function)': (self: Lambda, next: Lambda) =>
    new Lambda((...args) => next.call(self.call(...args))),
})

const testing = (parameters: string): ClassSpec => ({
  methods: {
    [`boolean test(${parameters})`]: (self: Lambda, ...args: Value[]) => self.test(...args),
    'Predicate negate()': (self: Lambda) => new Lambda((...args) => !self.test(...args)),
    'Predicate and(Predicate)': (self: Lambda, other: Lambda) =>
      new Lambda((...args) => self.test(...args) && other.test(...args)),
    'Predicate or(Predicate)': (self: Lambda, other: Lambda) =>
      new Lambda((...args) => self.test(...args) || other.test(...args)),
  },
})

export function functionClasses(): Classes {
  const identity = { 'UnaryOperator identity()': () => new Lambda((value) => value, 1) }
  const compose = (self: Lambda, first: Lambda): Lambda =>
    new Lambda((value) => self.call(first.call(value)), 1)
  const interfaces: Classes = {
    Function: { methods: { ...applying('def'), 'Function compose(Function)': compose }, statics: identity },
    UnaryOperator: { extends: ['Function'], statics: identity },
    BiFunction: { methods: applying('def,def') },
    BinaryOperator: { extends: ['BiFunction'] },
    Predicate: testing('def'),
    BiPredicate: testing('def,def'),
    Consumer: { methods: { 'void accept(def)': call } },
    BiConsumer: { methods: { 'void accept(def,def)': call } },
    Supplier: { methods: { 'def get()': call } },
    ...Object.fromEntries(
      NUMBER_KEYS.map(([type, title]) => [
        `To${title}Function`,
        {
          methods: {
            [`${type} applyAs${title}(def)`]: (self: Lambda, value: Value) => unbox(self.call(value), type),
          },
        },
      ]),
    ),
  }
  return { ...interfaces, Lambda: { extends: ['Comparator', ...Object.keys(interfaces)] } }
}
