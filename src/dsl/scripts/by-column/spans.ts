// What an expression can give, from what its operands can. Most operations only rise or only fall with each
// operand, so running their own loops on the ends of the spans gives the ends of the result.
import { type Span, UNKNOWN_SPAN } from '../../resolved/score-bound.js'
import type { Binary, Unary } from './loops.js'

export type UnarySpan = (a: Span) => Span
export type BinarySpan = (a: Span, b: Span) => Span

const FALSE_OR_TRUE: Span = { low: 0, high: 1 }

/** A logarithm or a power may be off in its last digits, and so fall a little where it should rise. */
const ROUNDING = 1e-12

const [lefts, rights, results] = [new Float64Array(4), new Float64Array(4), new Float64Array(4)]

/** An infinite end makes it unknown, because the values near it could give NaN. */
export function spanFrom(low: number, high: number): Span {
  return Number.isFinite(low) && Number.isFinite(high) ? { low, high } : UNKNOWN_SPAN
}

export const isKnown = ({ low }: Span): boolean => !Number.isNaN(low)

export const union = (a: Span, b: Span): Span => spanFrom(Math.min(a.low, b.low), Math.max(a.high, b.high))

export const within = (span: Span, most: number): Span =>
  span.low >= -most && span.high <= most ? span : UNKNOWN_SPAN

export function atEnds(loop: Unary): UnarySpan {
  const span = atCorners((a, _, out) => loop(a, out))
  return (a) => span(a, a)
}

function atCorners(loop: Binary): BinarySpan {
  return (a, b) => {
    lefts[0] = lefts[1] = a.low
    lefts[2] = lefts[3] = a.high
    rights[0] = rights[2] = b.low
    rights[1] = rights[3] = b.high
    loop(lefts, rights, results)
    let low = results[0] as number
    let high = low
    for (let at = 1; at < results.length; at++) {
      low = Math.min(low, results[at] as number)
      high = Math.max(high, results[at] as number)
    }
    return spanFrom(low, high)
  }
}

export function spanOfArithmetic(operator: string, loop: Binary): BinarySpan {
  const span = atCorners(loop)
  if (operator === '%') return () => UNKNOWN_SPAN
  return operator === '/' ? (a, b) => (b.low > 0 || b.high < 0 ? span(a, b) : UNKNOWN_SPAN) : span
}

export function spanOfComparison(operator: string, loop: Binary): BinarySpan {
  const span = atCorners(loop)
  if (operator !== '==' && operator !== '!=') return span
  return (a, b) => {
    const overlap = a.low <= b.high && b.low <= a.high
    return overlap && (a.low < a.high || b.low < b.high) ? FALSE_OR_TRUE : span(a, b)
  }
}

const widened = ({ low, high }: Span): Span =>
  spanFrom(low - Math.abs(low) * ROUNDING, high + Math.abs(high) * ROUNDING)

export function spanOfMath(name: string, loop: Unary): UnarySpan {
  const span = atEnds(loop)
  if (name === 'sin' || name === 'cos') return (a) => (isKnown(a) ? { low: -1, high: 1 } : a)
  if (name === 'abs') return (a) => (a.low < 0 && a.high > 0 ? { low: 0, high: span(a).high } : span(a))
  return ['ceil', 'floor', 'round', 'sqrt'].includes(name) ? span : (a) => widened(span(a))
}

export function spanOfMathOfTwo(name: string, loop: Binary): BinarySpan {
  const span = atCorners(loop)
  if (name !== 'pow') return span
  return (a, b) => (a.low > 0 || (a.low === 0 && b.low > 0) ? widened(span(a, b)) : UNKNOWN_SPAN)
}
