// A row's key can only be as good as the page's last if one of its values is good enough. That makes a filter
// of the page for keys that are not simply a column: nested ones, sums, averages and medians.
import type { Value } from '../../../common/values.js'
import {
  compareKey,
  type DerivedSource,
  type ExtremeSource,
  type SortKey,
} from '../../../dsl/resolved/sort-key.js'
import { missingKey } from '../../sql/key-sql.js'
import type { CodedColumn } from '../coded-column.js'
import { CodeMatcher } from '../match/code-matcher.js'
import { EVERY_ROW, type Matcher } from '../match/matcher.js'
import { nestedMatcher } from '../match/nested.js'
import { codeRanges } from '../match/value-matchers.js'
import type { KeyWindow } from './block-key.js'

/** The value that a row needs for its key to reach `last`; `undefined` if any may do. It has at most `count`. */
export type NeededValue = (last: Value, column: CodedColumn, count: number) => Value | undefined

/** More than rounding to a float, or adding up doubles, can move a result. */
const RELATIVE_ERROR = 1e-6

export function someValueReaches(
  key: SortKey,
  { field, nested }: ExtremeSource | DerivedSource,
  { last }: KeyWindow,
  needed: NeededValue,
): Matcher {
  if (last === undefined || last === null || compareKey(key, missingKey(key), last) <= 0) return EVERY_ROW
  const path = nested?.levels.at(-1)?.path
  const reaching = new CodeMatcher(
    (block) => block.column(field).extreme(key.order === 'asc' ? 'min' : 'max'),
    (column, block) => {
      const children = path === undefined ? 1 : block.at('').mostChildren(path)
      const value =
        column.maxCode === 0 ? undefined : needed(last, column, children * block.column(field).mostValues())
      const bound = value === undefined ? undefined : { value, inclusive: true }
      return codeRanges(column, [key.order === 'asc' ? { to: bound } : { from: bound }])
    },
  )
  return path === undefined ? reaching : nestedMatcher(path, reaching)
}

export function neededForMode({ order, storage }: SortKey, mode: 'sum' | 'avg' | 'median'): NeededValue {
  const sign = order === 'asc' ? -1 : 1
  return (last, column, count) => {
    const largest = Math.max(
      Math.abs(Number(column.value(1))),
      Math.abs(Number(column.value(column.maxCode))),
    )
    // A sum may wrap, at 32 bits for a field of integers, or overflow a float.
    const limit = storage === 'real' ? 1e38 : mode === 'sum' ? 2 ** 31 : Number.MAX_SAFE_INTEGER
    if (typeof last !== 'number' || !Number.isFinite(last) || largest * count >= limit) return undefined
    const goal = sign * last - largest * count * RELATIVE_ERROR - (storage === 'real' ? 1e-37 : 1)
    return sign * (mode === 'sum' && goal > 0 ? goal / count : goal)
  }
}
