// An expression's value for each document of a batch, and Java's rules for combining two.
import type { DocBatch } from '../../resolved/doc-cursor.js'
import { type Span, type SpanOf, UNKNOWN_SPAN } from '../../resolved/score-bound.js'
import {
  ARITHMETIC,
  type Binary,
  keepIfEitherType,
  makeWhole,
  multiplyAdd,
  type Unary,
  WITH_CONSTANT,
} from './loops.js'
import { atEnds, type BinarySpan, spanFrom, spanOfArithmetic, type UnarySpan, within } from './spans.js'

/** `mixed` is a number whose type depends on the document, as in `absent ? 0 : 2.5`. */
export type VectorType = 'boolean' | 'int' | 'long' | 'double' | 'mixed'

/** One run of a script on a batch. */
export interface Frame {
  readonly batch: DocBatch
  /** The current value of each numeric or boolean variable. */
  readonly variables: Float64Array[]
}

/** The same for whatever documents have their values within some spans. */
export interface SpanFrame {
  readonly spanOf: SpanOf
  /** No document's `_score` is higher. */
  readonly score: number
  readonly variables: readonly Span[]
}

/** 1 for the documents that reach a part of the script, and 0 for the others; `undefined` if all do. */
export type Active = Float64Array | undefined

export interface Vector {
  readonly type: VectorType
  /** Whether it runs code on single documents, and so must be told which of them get here. */
  readonly needsActive: boolean
  /** Its value, if that is the same for every document. */
  readonly constant?: number
  /** What it gives for documents that are not active is arbitrary. The array must not be changed. */
  compute(frame: Frame, active: Active): Float64Array
  /** What it can give. Unless that is unknown, it fails on no document. */
  span(frame: SpanFrame): Span
}

/** Thrown at a part of a script that has no form by column. */
export class NotByColumn {}

export function refuse(): never {
  throw new NotByColumn()
}

const LARGEST = { int: 2 ** 31 - 1, long: Number.MAX_SAFE_INTEGER }

export function leaf(
  type: VectorType,
  read: (batch: DocBatch) => Float64Array,
  span: Vector['span'],
): Vector {
  return { type, needsActive: false, compute: ({ batch }) => read(batch), span }
}

export function constantVector(type: VectorType, constant: number): Vector {
  const span = spanFrom(constant, constant)
  return {
    type,
    needsActive: false,
    constant,
    compute: ({ batch }) => batch.allocate().fill(constant),
    span: () => span,
  }
}

export function variableVector(type: VectorType, slot: number): Vector {
  return {
    type,
    needsActive: false,
    compute: ({ variables }) => variables[slot] as Float64Array,
    span: ({ variables }) => variables[slot] as Span,
  }
}

/** Without `span`, the loop must only rise or only fall. */
export function mapped(
  type: VectorType,
  operand: Vector,
  loop: Unary,
  span: UnarySpan = atEnds(loop),
): Vector {
  return {
    type,
    needsActive: operand.needsActive,
    compute(frame, active) {
      const out = frame.batch.allocate()
      loop(operand.compute(frame, active), out)
      return out
    },
    span: (frame) => span(operand.span(frame)),
  }
}

export function combined(
  type: VectorType,
  left: Vector,
  right: Vector,
  loop: Binary,
  span: BinarySpan,
): Vector {
  return {
    type,
    needsActive: left.needsActive || right.needsActive,
    compute(frame, active) {
      const out = frame.batch.allocate()
      loop(left.compute(frame, active), right.compute(frame, active), out)
      return out
    },
    span: (frame) => span(left.span(frame), right.span(frame)),
  }
}

export function numeric(vector: Vector): Vector {
  return vector.type === 'boolean' ? refuse() : vector
}

export function arithmetic(operator: string, left: Vector, right: Vector): Vector {
  const loop = (Object.hasOwn(ARITHMETIC, operator) && ARITHMETIC[operator]) || refuse()
  const types = [numeric(left).type, numeric(right).type]
  const byConstant = withConstant(operator, left, right)
  if (byConstant) return byConstant
  const span = spanOfArithmetic(operator, loop)
  if (types.includes('double')) return combined('double', left, right, loop, span)
  const type = types.includes('long') ? 'long' : 'int'
  const most = LARGEST[type]
  if (types.includes('mixed')) {
    const ofEither: Binary = (a, b, out) => {
      loop(a, b, out)
      keepIfEitherType(most, a, b, out)
    }
    return combined('mixed', left, right, ofEither, (a, b) =>
      operator === '/' ? UNKNOWN_SPAN : within(span(a, b), most),
    )
  }
  const ofIntegers: Binary = (a, b, out) => {
    loop(a, b, out)
    makeWhole(most, out, out)
  }
  return combined(type, left, right, ofIntegers, spanOfArithmetic(operator, ofIntegers))
}

/** Most operations have a constant on one side, which then needs no column. */
function withConstant(operator: string, left: Vector, right: Vector): Vector | undefined {
  const isTurned = right.constant === undefined
  const [operand, { constant }] = isTurned ? [right, left] : [left, right]
  const types = [left.type, right.type]
  const loop = WITH_CONSTANT[operator]
  if (constant === undefined || !loop) return undefined
  if (types.includes('double')) {
    const commutes = operator === '+' || operator === '*'
    return !isTurned || commutes ? mapped('double', operand, (a, out) => loop(a, constant, out)) : undefined
  }
  if (types.includes('mixed') || operator === '/') return undefined
  const type = types.includes('long') ? 'long' : 'int'
  // Adding 0 also turns JavaScript's -0 into 0.
  const [factor, term] =
    operator === '*'
      ? [constant, 0]
      : operator === '+'
        ? [1, constant]
        : isTurned
          ? [-1, constant]
          : [1, 0 - constant]
  return mapped(type, operand, (a, out) => multiplyAdd(a, factor, term, LARGEST[type], out))
}

/** An explicit cast. */
export function cast(vector: Vector, to: string): Vector {
  if (to !== 'int' && to !== 'long') return widen(vector, to)
  const fits = numeric(vector).type === to || vector.type === 'int'
  return fits ? { ...vector, type: to } : mapped(to, vector, (a, out) => makeWhole(LARGEST[to], a, out))
}

/** A conversion without a cast. One that could fail for some documents is refused. */
export function widen(vector: Vector, to: string): Vector {
  if (to === 'def' || to === vector.type) return vector
  const widens = to === 'double' || to === 'mixed' || (to === 'long' && vector.type === 'int')
  return widens ? { ...numeric(vector), type: to } : refuse()
}
