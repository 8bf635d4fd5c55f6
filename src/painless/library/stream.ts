import { allocateElements, spend } from '../runtime/budget.js'
import { operatorSite } from '../runtime/dynamic-operators.js'
import { JavaException } from '../runtime/exception.js'
import { unbox } from '../runtime/numbers.js'
import { Box, JavaObject, type Value } from '../runtime/value.js'

/** The elements of the streams that are not of `def`. */
export const STREAM_TYPES = { IntStream: 'int', LongStream: 'long', DoubleStream: 'double' } as const

export type NumberStreamName = keyof typeof STREAM_TYPES
export type StreamName = 'Stream' | NumberStreamName

/** A lazy sequence that can be read once. Its elements are always boxed. */
export class Stream extends JavaObject {
  readonly className: StreamName
  private source: Iterable<Value> | undefined

  constructor(className: StreamName, source: Iterable<Value>) {
    super()
    this.className = className
    this.source = source
  }

  *[Symbol.iterator](): Generator<Value> {
    const { source } = this
    if (!source)
      throw new JavaException('IllegalStateException', 'stream has already been operated upon or closed')
    this.source = undefined
    for (const value of source) {
      spend(4)
      yield value
    }
  }

  /** The next stage: `stage` is a generator over this one. */
  pipe(stage: (values: Iterable<Value>) => Iterable<Value>, className = this.className): Stream {
    allocateElements(16)
    return new Stream(className, stage(this))
  }

  /** Maps each element. In a stream of numbers the result must widen to their type. */
  map(change: (value: Value) => Value, className = this.className): Stream {
    return this.pipe(function* (values) {
      for (const value of values)
        yield className === 'Stream' ? change(value) : widened(change(value), STREAM_TYPES[className])
    }, className)
  }
}

export const widened = (value: Value, type: 'int' | 'long' | 'double'): Box =>
  new Box(type, unbox(value, type))

/** Adds as Java's streams do: whole numbers wrap, and doubles carry their rounding error along (Kahan). */
export function sumOf(values: Iterable<Value>, type: 'int' | 'long' | 'double'): Box {
  if (type !== 'double') {
    const add = operatorSite('+')
    let total: Value = new Box(type, 0)
    for (const value of values) total = add(total, value)
    return widened(total, type)
  }
  let [sum, error, plain] = [0, 0, 0]
  for (const value of values) {
    const term = Number(unbox(value, type))
    const corrected = term - error
    const next = sum + corrected
    error = next - sum - corrected
    sum = next
    plain += term
  }
  return new Box(type, Number.isFinite(plain) ? sum - error : plain)
}

/** The mean of numbers of one type, or null if there are none. */
export function averageOf(values: readonly Value[], type: 'int' | 'long' | 'double'): Box | null {
  const total = sumOf(values, type === 'double' ? type : 'long')
  return values.length > 0 ? new Box('double', Number(total.value) / values.length) : null
}

/** The first of the lowest values, or `undefined` if there are none. */
export function lowest(values: Iterable<Value>, order: (a: Value, b: Value) => number): Value | undefined {
  let best: Value | undefined
  for (const value of values) if (best === undefined || order(best, value) > 0) best = value
  return best
}

export const highest: typeof lowest = (values, order) => lowest(values, (a, b) => -order(a, b))
