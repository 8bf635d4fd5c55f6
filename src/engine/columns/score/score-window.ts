// The bound of a score function or a script, applied to the columns of a block.
import { firstWhere } from '../../../common/binary-search.js'
import { ONLY_GAPS, type ScoreBound, type SpanOf, type ValueSpan } from '../../../dsl/resolved/score-bound.js'
import type { Field } from '../../../schema/fields/field.js'
import type { CodedColumn } from '../coded-column.js'
import type { IndexBlock } from '../index-block.js'
import { CodeMatcher, type CodeRanges, rangeWithGaps } from '../match/code-matcher.js'
import { allOf } from '../match/logic.js'
import type { Matcher } from '../match/matcher.js'

/** The highest score in a block, given the spans of its fields. */
export type HighestIn = (block: IndexBlock, spanOf: SpanOf) => number

function spanOfCodes(column: CodedColumn, first: number, last: number, hasGaps: boolean): ValueSpan {
  return last < first
    ? ONLY_GAPS
    : { low: Number(column.value(first)), high: Number(column.value(last)), hasGaps }
}

export function spansIn(block: IndexBlock): SpanOf {
  const known = new Map<Field, ValueSpan>()
  return (field) => {
    let span = known.get(field)
    if (!span) {
      const column = block.column(field)
      span = spanOfCodes(column, 1, column.maxCode, column.extreme('min').hasGaps())
      known.set(field, span)
    }
    return span
  }
}

/** Every row that may reach the score: for each field, those whose value does with the others at their best. */
export function scoreWindow({ fields }: ScoreBound, highestIn: HighestIn, score: number): Matcher {
  const windowOf = (field: Field): Matcher =>
    new CodeMatcher(
      (block) => block.column(field).extreme('min'),
      (column, block) => {
        // A function may read any of a row's several values, so its lowest rules nothing out.
        if (block.column(field).starts) return [0, column.maxCode + 1]
        const whole = spansIn(block)
        return reachingCodes(
          column,
          (span) => !(highestIn(block, (each) => (each === field ? span : whole(each))) < score),
        )
      },
    )
  return allOf([...new Set(fields)].map(windowOf))
}

/** Cuts off the lowest and the highest values for as long as they cannot reach the score. */
function reachingCodes(column: CodedColumn, reaches: (span: ValueSpan) => boolean): CodeRanges {
  const { maxCode } = column
  const upTo = (at: number): boolean => reaches(spanOfCodes(column, 1, at + 1, false))
  const from = (at: number): boolean => reaches(spanOfCodes(column, at + 1, maxCode, false))
  // Mostly the best values lie at one end, which then needs no search.
  const start = maxCode === 0 || upTo(0) ? 1 : 1 + firstWhere(maxCode, upTo)
  const stop = maxCode === 0 || from(maxCode - 1) ? maxCode + 1 : 1 + firstWhere(maxCode, (at) => !from(at))
  return rangeWithGaps(start, stop, column.hasGaps() && reaches(ONLY_GAPS))
}
