import type { Field } from '../../../schema/fields/field.js'
import {
  ONLY_GAPS,
  type ScriptBound,
  type Span,
  type SpanOf,
  UNKNOWN_SPAN,
} from '../../resolved/score-bound.js'
import { union } from './spans.js'
import type { SpanRun, Step } from './steps.js'

/** Each field that some documents lack doubles the work of a bound. */
const MAX_SPLIT_FIELDS = 4

/** What a script can give. It reads these fields and nothing else of a document. */
export function scriptBound(script: Step, fields: readonly Field[]): ScriptBound {
  /** A script tests for a value before it reads one, so documents with and without are bounded apart. */
  const spanOfCases = (spanOf: SpanOf, score: number, splits: number): Span => {
    const field = splits < MAX_SPLIT_FIELDS ? fields.find((each) => isMixed(spanOf, each)) : undefined
    if (!field) {
      const run: SpanRun = { spanOf, score, variables: [], result: undefined }
      return script.span(run) ? UNKNOWN_SPAN : (run.result as Span)
    }
    const { low, high } = spanOf(field)
    const present = { low, high, hasGaps: false }
    return union(
      spanOfCases((each) => (each === field ? present : spanOf(each)), score, splits + 1),
      spanOfCases((each) => (each === field ? ONLY_GAPS : spanOf(each)), score, splits + 1),
    )
  }
  return { fields, span: (spanOf, score) => spanOfCases(spanOf, score, 0) }
}

function isMixed(spanOf: SpanOf, field: Field): boolean {
  const { low, high, hasGaps } = spanOf(field)
  return hasGaps && !(low > high)
}
