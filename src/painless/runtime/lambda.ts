import { spend } from './budget.js'
import { badArgument } from './exception.js'
import { unbox, unboxBoolean } from './numbers.js'
import { compareNaturally } from './objects.js'
import { JavaObject, type Value } from './value.js'

/** A lambda or method reference. It stands for every functional interface, and takes and gives `def`. */
export class Lambda extends JavaObject {
  readonly className = 'Lambda'
  /** Unknown for a method reference, which picks its method by the number of arguments. */
  readonly arity: number | undefined
  private readonly body: (...args: Value[]) => Value

  constructor(body: (...args: Value[]) => Value, arity?: number) {
    super()
    this.body = body
    this.arity = arity
  }

  call(...args: Value[]): Value {
    if (this.arity !== undefined && this.arity !== args.length) {
      throw badArgument(
        `Incorrect number of parameters for a lambda: expected [${args.length}], found [${this.arity}]`,
      )
    }
    spend(4)
    return this.body(...args)
  }

  test(...args: Value[]): boolean {
    return unboxBoolean(this.call(...args))
  }
}

export type Order = (a: Value, b: Value) => number

/** A `Comparator` as a function. `null` is the natural order. */
export function orderOf(comparator: Lambda | null): Order {
  return comparator ? (a, b) => Number(unbox(comparator.call(a, b), 'int')) : compareNaturally
}
