// The filters on a field's values, as ranges of codes.
import { checkDeadline } from '../../../common/deadline.js'
import { scratchBytes } from '../../../common/scratch.js'
import { type Bound, compareValues, type Range, type Value } from '../../../common/values.js'
import type { Column } from '../../storage/layout.js'
import type { CodedColumn } from '../coded-column.js'
import { CodeMatcher, type CodeRanges, keepByCode } from './code-matcher.js'
import { allOf } from './logic.js'
import { COST, FAILS, type Matcher, PASSES, rowTest, UNTESTED } from './matcher.js'

/** A dictionary of up to this many codes gets a table of what a test has said of each. */
const MAX_TESTED_CODES = 65_536

const NO_CODES: CodeRanges = []

/** The first code that is not below the bound, where it is the start of a range. */
export function startCode(column: CodedColumn, bound: Bound | undefined): number {
  return bound ? firstCode(column, bound.value, bound.inclusive) : 1
}

/** The first code that is above the bound, where it is the end of a range. */
export function endCode(column: CodedColumn, bound: Bound | undefined): number {
  return bound ? firstCode(column, bound.value, !bound.inclusive) : column.maxCode + 1
}

function firstCode(column: CodedColumn, value: Value, mayEqual: boolean): number {
  const code = column.ceiling(value)
  return !mayEqual && column.isCodeOf(code, value) ? code + 1 : code
}

export function codeRanges(column: CodedColumn, ranges: readonly Range[]): CodeRanges {
  const only = ranges.length === 1 ? ranges[0] : undefined
  if (only) {
    const codes = [startCode(column, only.from), endCode(column, only.to)]
    return (codes[0] as number) < (codes[1] as number) ? codes : NO_CODES
  }
  const pairs: [start: number, end: number][] = []
  for (const { from, to } of ranges) {
    const [start, end] = [startCode(column, from), endCode(column, to)]
    if (start < end) pairs.push([start, end])
  }
  const joined: number[] = []
  for (const [start, end] of pairs.sort((a, b) => a[0] - b[0])) addRange(joined, start, end)
  return joined
}

/** Adds a range that starts no earlier than the last, and joins the two if they touch. */
function addRange(ranges: number[], start: number, end: number): void {
  const last = ranges.length - 1
  if (last >= 0 && (ranges[last] as number) >= start) ranges[last] = Math.max(ranges[last] as number, end)
  else ranges.push(start, end)
}

export function valuesMatcher(column: Column, values: readonly Value[]): Matcher {
  const sorted = values.toSorted(compareValues)
  return new CodeMatcher(
    (block) => block.values(column),
    (coded) => {
      let ranges: number[] | undefined
      for (const value of sorted) {
        const code = coded.dictionary.codeOf(value)
        if (code === 0) continue
        if (ranges) addRange(ranges, code, code + 1)
        else ranges = [code, code + 1]
      }
      return ranges ?? NO_CODES
    },
  )
}

/** The rows with a value that lies in one of the ranges, and passes `accepts` if that is given. */
export function rangesMatcher(
  column: Column,
  ranges: readonly Range[],
  accepts?: (value: Value) => boolean,
): Matcher {
  // Where a range is open at one end, a row's lowest or highest value decides.
  const [only, second] = ranges
  const pick = !only || second || (only.from && only.to) ? undefined : only.from ? 'max' : 'min'
  const inRanges = new CodeMatcher(
    (block) => (pick ? block.values(column).extreme(pick) : block.values(column)),
    (coded) => codeRanges(coded, ranges),
  )
  if (!accepts) return inRanges
  const accepted = rowTest(COST.arithmetic, (block, rows) => {
    checkDeadline()
    const coded = block.values(column)
    const bounds = codeRanges(coded, ranges)
    const passes = (code: number): boolean =>
      bounds.findLastIndex((bound) => bound <= code) % 2 === 0 && accepts(coded.value(code))
    if (coded.maxCode > MAX_TESTED_CODES) return keepByCode(coded, rows, passes)
    const tested = scratchBytes(coded.maxCode + 1).fill(UNTESTED)
    return keepByCode(coded, rows, (code) => {
      tested[code] ||= passes(code) ? PASSES : FAILS
      return tested[code] === PASSES
    })
  })
  return allOf([inRanges, accepted])
}
