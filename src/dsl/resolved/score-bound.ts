// How high a score function can go, from the values that a field has in some documents. A scan uses it to find
// the values with which a document could still enter the page.
import type { Field } from '../../schema/fields/field.js'

/** The values that some documents have in a numeric field. `low` is above `high` if none has any. */
export interface ValueSpan {
  readonly low: number
  readonly high: number
  /** Whether some document may have no value. */
  readonly hasGaps: boolean
}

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
