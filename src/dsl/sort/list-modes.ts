// The modes of `modes.ts` for many documents at once, on unboxed numbers.
import type { SortType } from '../../schema/fields/field.js'
import type { DerivedSource } from '../resolved/sort-key.js'

const INT_MAX = 2 ** 31 - 1

/** Where a sum would wrap or lose digits, or a lone -0 must keep its sign, it gives NaN and leaves the list to `reducer`. */
export function listReducer(mode: 'sum' | 'avg' | 'median', type: SortType): DerivedSource['reduceLists'] {
  const isWhole = type === 'INT' || type === 'LONG'
  const largestSum =
    type === 'INT' && mode === 'sum' ? INT_MAX : isWhole ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE
  const [isMedian, isMean, isFloat] = [mode === 'median', mode === 'avg', type === 'FLOAT']
  return ({ values, starts }, missing, results) => {
    for (let at = 0; at < results.length; at++) {
      const start = starts[at] as number
      const end = starts[at + 1] as number
      if (start === end) {
        results[at] = missing
        continue
      }
      let result = 0
      if (isMedian) {
        result = ((values[(start + end - 1) >> 1] as number) + (values[(start + end) >> 1] as number)) / 2
        if (!Number.isFinite(result)) result = Number.NaN
      } else {
        let size = 0
        for (let place = start; place < end; place++) {
          result += values[place] as number
          size += Math.abs(values[place] as number)
        }
        if (size > largestSum || (size === 0 && 1 / (values[start] as number) < 0)) result = Number.NaN
        if (isMean) result /= end - start
      }
      results[at] = isWhole ? Math.round(result) + 0 : isFloat ? Math.fround(result) : result
    }
  }
}
