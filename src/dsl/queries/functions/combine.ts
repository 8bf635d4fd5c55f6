import type { ScoreCode } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import type { DocBatch, DocCursor } from '../../resolved/doc-cursor.js'
import type { ScoreBound } from '../../resolved/score-bound.js'
import { type FactorCode, factorColumn, ROUNDING } from './factor.js'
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

/** What joining leaves unchanged. For `replace`, it is the result where no function applies. */
const NEUTRAL = {
  multiply: 1,
  replace: 1,
  sum: -0,
  min: Number.POSITIVE_INFINITY,
  max: Number.NEGATIVE_INFINITY,
}

/** Joins `values` times `weight` into `results`, for the documents where `where` is not 0. */
function joinColumn(
  mode: (typeof BOOST_MODES)[number],
  results: Float64Array,
  values: Float64Array,
  weight: number,
  where?: Float64Array,
): void {
  // The default mode has a loop of its own, which is twice as fast.
  if (mode === 'multiply') {
    for (let at = 0; at < results.length; at++) {
      if (where?.[at] !== 0) (results[at] as number) *= (values[at] as number) * weight
    }
    return
  }
  for (let at = 0; at < results.length; at++) {
    if (where?.[at] !== 0) results[at] = join(mode, results[at] as number, (values[at] as number) * weight)
  }
}

function weighted(values: Float64Array, weight: number): Float64Array {
  for (let at = 0; weight !== 1 && at < values.length; at++) (values[at] as number) *= weight
  return values
}

/**
 * The joint result of the functions that apply to a document, or 1 if none does. `matches` has one entry
 * for each function that has a filter.
 */
export function combineFunctions(
  functions: readonly ScoreFunction[],
  mode: (typeof SCORE_MODES)[number],
  context: ResolveContext,
): ScoreCode & Required<Pick<ScoreCode, 'byColumn'>> {
  let filters = 0
  const prepared = functions.map(
    ({ filter, weight, factor }): PreparedFunction => ({
      filterAt: filter ? filters++ : undefined,
      weight,
      code: factor(context),
    }),
  )
  const [isFirst, isMean] = [mode === 'first', mode === 'avg']
  const joinMode = mode === 'first' || mode === 'avg' ? 'sum' : mode
  const dropsZeroWeights = mode === 'sum' || isMean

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
      if (applied === 0 || (dropsZeroWeights && weights === 0)) return 1
      return isMean ? result / weights : result
    }
  }

  const byColumn = (batch: DocBatch, matches: readonly Float64Array[]): Float64Array => {
    const [first] = prepared
    if (isFirst && first && first.filterAt === undefined)
      return weighted(factorColumn(first.code, batch), first.weight)
    // Going backwards, an earlier function replaces the later ones.
    const steps = (isFirst ? prepared.toReversed() : prepared).map((each) => ({
      ...each,
      where: each.filterAt === undefined ? undefined : matches[each.filterAt],
    }))
    const columnMode = isFirst ? 'replace' : joinMode
    const results = batch.allocate().fill(NEUTRAL[columnMode])
    for (const { weight, code, where } of steps)
      joinColumn(columnMode, results, factorColumn(code, batch, where), weight, where)
    if (mode === 'multiply' || isFirst) return results

    const weights = batch.allocate().fill(0)
    const ones = batch.allocate().fill(1)
    for (const { weight, where } of steps)
      joinColumn('sum', weights, ones, dropsZeroWeights ? weight : 1, where)
    for (let at = 0; at < results.length; at++) {
      const result = results[at] as number
      if (weights[at] === 0 && !Number.isNaN(result)) results[at] = 1
      else if (isMean) results[at] = result / (weights[at] as number)
    }
    return results
  }
  return Object.assign(byDocument, { byColumn, bound: combineBounds(prepared, mode) })
}

interface PreparedFunction {
  readonly filterAt: number | undefined
  readonly weight: number
  readonly code: FactorCode
}

/** No factor is negative, so the joint result is highest where each of them is. */
function combineBounds(
  functions: readonly PreparedFunction[],
  mode: (typeof SCORE_MODES)[number],
): ScoreBound | undefined {
  if (!functions.every(({ code }) => code.bound)) return undefined
  const mayGiveOne = functions.every(({ filterAt, weight }) => filterAt !== undefined || weight === 0)
  return {
    fields: functions.flatMap(({ code }) => code.bound?.fields ?? []),
    highest(spanOf, score) {
      let result = mode === 'multiply' ? 1 : 0
      for (const { filterAt, weight, code } of functions) {
        const factor = code.bound?.highest(spanOf, score) ?? Number.NaN
        const value = factor * weight
        if (!Number.isFinite(value)) return Number.NaN
        if (mode === 'multiply') result *= filterAt === undefined ? value : Math.max(1, value)
        else if (mode === 'sum') result += value
        else result = Math.max(result, mode === 'avg' ? factor * ROUNDING : value)
      }
      if (!Number.isFinite(result)) return Number.NaN
      return mayGiveOne ? Math.max(1, result) : result
    },
  }
}
