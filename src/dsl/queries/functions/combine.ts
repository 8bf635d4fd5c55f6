import type { ScoreCode } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import type { DocBatch, DocCursor } from '../../resolved/doc-cursor.js'
import { factorColumn } from './factor.js'
import type { ScoreFunction } from './score-function.js'

/** How the functions' result joins the query's score. */
export const BOOST_MODES = ['multiply', 'replace', 'sum', 'avg', 'min', 'max'] as const

/** How the functions join each other. */
export const SCORE_MODES = ['multiply', 'sum', 'avg', 'first', 'max', 'min'] as const

export function join(mode: (typeof BOOST_MODES)[number], a: number, b: number): number {
  switch (mode) {
    case 'multiply':
      return a * b
    case 'replace':
      return b
    case 'sum':
      return a + b
    case 'avg':
      return (a + b) / 2
    case 'min':
      return Math.min(a, b)
    case 'max':
      return Math.max(a, b)
  }
}

/**
 * The joint result of the functions that apply to a document, or 1 if none does. `matches` has one entry
 * for each function that has a filter.
 */
export function combineFunctions(
  functions: readonly ScoreFunction[],
  mode: (typeof SCORE_MODES)[number],
  context: ResolveContext,
): Required<ScoreCode> & ScoreCode {
  let filters = 0
  const prepared = functions.map(({ filter, weight, factor }) => ({
    filterAt: filter ? filters++ : undefined,
    weight,
    code: factor(context),
  }))
  const [isFirst, isMean] = [mode === 'first', mode === 'avg']
  const joinMode = mode === 'first' || mode === 'avg' ? 'sum' : mode
  const dropsZeroWeights = mode === 'sum' || isMean
  const finish = (applied: number, result: number, weights: number): number =>
    applied === 0 || (dropsZeroWeights && weights === 0 && !Number.isNaN(result))
      ? 1
      : isMean
        ? result / weights
        : result

  const byDocument = (cursor: DocCursor) => {
    const bound = prepared.map(({ filterAt, weight, code }) => ({ filterAt, weight, run: code(cursor) }))
    return (matches: readonly boolean[]): number => {
      let [applied, result, weights] = [0, 0, 0]
      for (const { filterAt, weight, run } of bound) {
        if (filterAt !== undefined && !matches[filterAt]) continue
        const value = run() * weight
        if (isFirst) return value
        result = applied++ === 0 ? value : join(joinMode, result, value)
        weights += weight
      }
      return dropsZeroWeights && weights === 0 ? 1 : finish(applied, result, weights)
    }
  }

  const byColumn = (batch: DocBatch, matches: readonly Float64Array[]): Float64Array => {
    const [applied, results, weights] = [
      batch.allocate().fill(0),
      batch.allocate().fill(0),
      batch.allocate().fill(0),
    ]
    for (const { filterAt, weight, code } of prepared) {
      const where = filterAt === undefined ? undefined : matches[filterAt]
      const values = factorColumn(code, batch, where)
      for (let at = 0; at < values.length; at++) {
        if ((where && where[at] === 0) || (isFirst && applied[at] === 1)) continue
        const value = (values[at] as number) * weight
        results[at] = (applied[at] as number)++ === 0 ? value : join(joinMode, results[at] as number, value)
        ;(weights[at] as number) += weight
      }
    }
    for (let at = 0; at < results.length; at++) {
      results[at] = finish(applied[at] as number, results[at] as number, weights[at] as number)
    }
    return results
  }
  return Object.assign(byDocument, { byColumn })
}
