import type { ResolveContext } from '../../resolved/context.js'
import type { DocCursor } from '../../resolved/doc-cursor.js'
import type { ScoreFunction } from './score-function.js'

/** How the functions' result joins the query's score. */
export const BOOST_MODES = {
  multiply: (score: number, factor: number): number => score * factor,
  replace: (_score: number, factor: number): number => factor,
  sum: (score: number, factor: number): number => score + factor,
  avg: (score: number, factor: number): number => (score + factor) / 2,
  min: Math.min,
  max: Math.max,
}

/** How the functions join each other. */
export const SCORE_MODES = ['multiply', 'sum', 'avg', 'first', 'max', 'min'] as const

/**
 * The joint result of the functions that apply to a document, or 1 if none does. `matches` has one entry
 * for each function that has a filter.
 */
export function combineFunctions(
  functions: readonly ScoreFunction[],
  mode: (typeof SCORE_MODES)[number],
  context: ResolveContext,
): (cursor: DocCursor) => (matches: readonly boolean[]) => number {
  let filters = 0
  const prepared = functions.map(({ filter, weight, factor }) => ({
    filterAt: filter ? filters++ : undefined,
    weight,
    bind: factor(context),
  }))
  const isSum = mode === 'sum' || mode === 'avg'
  const join = BOOST_MODES[isSum || mode === 'first' ? 'sum' : mode]

  return (cursor) => {
    const bound = prepared.map(({ filterAt, weight, bind }) => ({ filterAt, weight, run: bind(cursor) }))
    return (matches) => {
      let result: number | undefined
      let weights = 0
      for (const { filterAt, weight, run } of bound) {
        if (filterAt !== undefined && !matches[filterAt]) continue
        const value = run() * weight
        if (mode === 'first') return value
        result = result === undefined ? value : join(result, value)
        weights += weight
      }
      if (result === undefined || (isSum && weights === 0)) return 1
      return mode === 'avg' ? result / weights : result
    }
  }
}
