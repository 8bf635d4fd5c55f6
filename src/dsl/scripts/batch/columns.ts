import { ARITHMETIC, apply, COMPARISONS, choose, combine, makeWhole } from './loops.js'

/** `mixed` is a number whose type depends on the document, as in `absent ? 0 : 2.5`. */
export type ColumnType = 'boolean' | 'int' | 'long' | 'double' | 'mixed'

/** An expression's value for each document of a batch. */
export interface Column {
  readonly type: ColumnType
  readonly values: Float64Array
}

/** Thrown at whatever is more than plain arithmetic. */
export class NotArithmetic {}

export function refuse(): never {
  throw new NotArithmetic()
}

/** Both sides of each `if` are computed for every document, so a long script is better run one by one. */
const MAX_COLUMNS = 128

const LARGEST = { int: 2 ** 31 - 1, long: Number.MAX_SAFE_INTEGER }

/** Builds columns by Java's rules, and remembers the steps that fill them. */
export class Columns {
  private readonly steps: ((length: number) => void)[] = []
  private readonly capacity: number
  private count = 0

  constructor(capacity: number) {
    this.capacity = capacity
  }

  fill(length: number): void {
    for (const step of this.steps) step(length)
  }

  constant(type: ColumnType, value: number): Column {
    return { type, values: this.allocate().fill(value) }
  }

  binary(operator: string, left: Column, right: Column): Column {
    const types = [left.type, right.type]
    if (types.includes('boolean')) refuse()
    if (COMPARISONS.includes(operator)) return this.combined('boolean', operator, left, right)
    if (!ARITHMETIC.includes(operator)) refuse()
    const result = this.combined('double', operator, left, right)
    if (types.includes('double')) return result
    return types.includes('mixed') ? refuse() : this.cast(types.includes('long') ? 'long' : 'int', result)
  }

  math(name: string, first: Column, second?: Column): Column {
    const { values } = this.cast('double', first)
    if (second) return this.combined('double', name, first, this.cast('double', second))
    return this.computed('double', (out, length) => apply(name, values, out, length))
  }

  cast(type: string, { type: from, values }: Column): Column {
    if (type === 'def' || type === from) return { type: from, values }
    if (from === 'boolean') refuse()
    if (type === 'double') return { type, values }
    if (type !== 'int' && type !== 'long') refuse()
    return this.computed(type, (out, length) => makeWhole(LARGEST[type], values, out, length))
  }

  /** Unknown where `test` is, and otherwise `no` where it is 0. */
  choice(test: Column, yes: Column, no: Column): Column {
    if ((yes.type === 'boolean') !== (no.type === 'boolean')) refuse()
    const type = yes.type === no.type ? yes.type : 'mixed'
    return this.computed(type, (out, length) => choose(test.values, yes.values, no.values, out, length))
  }

  private combined(type: ColumnType, operator: string, left: Column, right: Column): Column {
    return this.computed(type, (out, length) => combine(operator, left.values, right.values, out, length))
  }

  private computed(type: ColumnType, step: (out: Float64Array, length: number) => void): Column {
    const values = this.allocate()
    this.steps.push((length) => step(values, length))
    return { type, values }
  }

  private allocate(): Float64Array {
    if (++this.count > MAX_COLUMNS) refuse()
    return new Float64Array(this.capacity)
  }
}
