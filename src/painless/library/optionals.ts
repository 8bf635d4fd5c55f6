import type { Int } from '../../common/values.js'
import { allocated } from '../runtime/budget.js'
import { badCast, JavaException, noSuchElement } from '../runtime/exception.js'
import type { Lambda } from '../runtime/lambda.js'
import type { Classes, ClassSpec, Members } from '../runtime/library.js'
import { unbox } from '../runtime/numbers.js'
import { areEqual, hashOf } from '../runtime/objects.js'
import { Box, JavaObject, type Value } from '../runtime/value.js'

export class Optional extends JavaObject {
  readonly className: string
  readonly value: Value

  constructor(value: Value | undefined, className = 'Optional') {
    super()
    this.className = className
    this.value = value ?? null
  }

  get(): NonNullable<Value> {
    if (this.value === null) throw noSuchElement('No value present')
    return this.value
  }

  override equals(other: Value): boolean {
    return (
      other instanceof Optional && other.className === this.className && areEqual(this.value, other.value)
    )
  }

  override hashCode(): number {
    return hashOf(this.value)
  }

  override toString(): string {
    return this.value === null ? `${this.className}.empty` : allocated(`${this.className}[${this.value}]`)
  }
}

const PRESENCE: Members = {
  'boolean isPresent()': (self: Optional) => self.value !== null,
  'boolean isEmpty()': (self: Optional) => self.value === null,
  'void ifPresent(Consumer)': (self: Optional, action: Lambda) =>
    self.value !== null && action.call(self.value),
}

function flatMap(self: Optional, change: Lambda): Optional {
  const result = self.value === null ? self : change.call(self.value)
  if (result instanceof Optional) return result
  throw badCast('the function of [flatMap] must return an Optional')
}

const OPTIONAL: ClassSpec = {
  methods: {
    ...PRESENCE,
    'def get()': (self: Optional) => self.get(),
    'def orElse(def)': (self: Optional, other: Value) => self.value ?? other,
    'def orElseGet(Supplier)': (self: Optional, other: Lambda) => self.value ?? other.call(),
    'def orElseThrow(Supplier)': (self: Optional, failure: Lambda) => {
      if (self.value !== null) return self.value
      const thrown = failure.call()
      throw thrown instanceof JavaException
        ? thrown
        : badCast('the supplier of [orElseThrow] must return an exception')
    },
    'Optional map(Function)': (self: Optional, change: Lambda) =>
      self.value === null ? self : new Optional(change.call(self.value)),
    'Optional flatMap(Function)': flatMap,
    'Optional filter(Predicate)': (self: Optional, test: Lambda) =>
      self.value === null || test.test(self.value) ? self : new Optional(null),
  },
  statics: {
    'Optional empty()': () => new Optional(null),
    'Optional of(Object)': (value: Value) => new Optional(value),
    'Optional ofNullable(def)': (value: Value) => new Optional(value),
  },
}

function numberOptional(type: 'int' | 'long' | 'double', title: string): ClassSpec {
  const name = `Optional${title}`
  return {
    methods: {
      ...PRESENCE,
      [`${type} getAs${title}()`]: (self: Optional) => unbox(self.get(), type),
      [`${type} orElse(${type})`]: (self: Optional, other: Int) =>
        self.value === null ? other : unbox(self.value, type),
      [`${type} orElseGet(Supplier)`]: (self: Optional, other: Lambda) =>
        unbox(self.value ?? other.call(), type),
    },
    statics: {
      [`${name} empty()`]: () => new Optional(null, name),
      [`${name} of(${type})`]: (value: Int) => new Optional(new Box(type, value), name),
    },
  }
}

export const optionalClasses = (): Classes => ({
  Optional: OPTIONAL,
  OptionalInt: numberOptional('int', 'Int'),
  OptionalLong: numberOptional('long', 'Long'),
  OptionalDouble: numberOptional('double', 'Double'),
})
