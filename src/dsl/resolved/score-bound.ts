// How high a score function or a script can go, from the values that a field has in some documents. A scan uses it to find
// the values with which a document could still enter the page.
import type { Field } from '../../schema/fields/field.js'

/** The numbers from `low` to `high`. */
export interface Span {
  readonly low: number
  readonly high: number
}

/** What code gives that could fail, or give any number. */
export const UNKNOWN_SPAN: Span = { low: Number.NaN, high: Number.NaN }

/** The values that some documents have in a numeric field. `low` is above `high` if none has any. */
export interface ValueSpan extends Span {
  /** Whether some document may have no value. */
  readonly hasGaps: boolean
}

export const ONLY_GAPS: ValueSpan = { low: 1, high: 0, hasGaps: true }

export type SpanOf = (field: Field) => ValueSpan

export interface ScoreBound {
  /** The fields whose spans it reads. */
  readonly fields: readonly Field[]
  /**
   * No document within the spans scores higher, if its query's score is at most `score`. A narrower span never
   * gives a higher bound. NaN means that a document could fail, so that none may be passed over.
   */
  highest(spanOf: SpanOf, score: number): number
}

/** As `ScoreBound`, at both ends. */
export interface ScriptBound {
  readonly fields: readonly Field[]
  span(spanOf: SpanOf, score: number): Span
}

/** Turns one end of a script's results into a bound. Adding 0 makes it hold for both -0 and 0. */
export function endOf({ fields, span }: ScriptBound, highestOf: (results: Span) => number): ScoreBound {
  return { fields, highest: (spanOf, score) => highestOf(span(spanOf, score)) + 0 }
}
