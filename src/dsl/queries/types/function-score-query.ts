import { illegalArgument, parsingError } from '../../../common/errors.js'
import { floatText } from '../../../common/java-numbers.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../../common/json.js'
import { optional, tokenName } from '../../../common/read.js'
import { ALL, type ScoreCode } from '../../resolved/clause.js'
import { type DocBatch, withColumns } from '../../resolved/doc-cursor.js'
import { ClauseBudget, checkClauseCount, withMinScore } from '../clauses/compound.js'
import {
  COMMON,
  defineQuery,
  noConstant,
  type QueryParseContext,
  readChoice,
  readFloat,
} from '../define-query.js'
import { BOOST_MODES, combineFunctions, join, SCORE_MODES } from '../functions/combine.js'
import { withBound } from '../functions/factor.js'
import { parseFunction, type ScoreFunction } from '../functions/score-function.js'
import type { ParsedQuery } from '../query.js'

const OPTIONS = [...COMMON, 'query', 'score_mode', 'boost_mode', 'max_boost', 'min_score']
const FLOAT_MAX = 3.4028234663852886e38
const FAILED = 'failed to parse [function_score] query.'

export function parseFunctionScore(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  const query = optional(body.query, 'query', (json) => parsing.inner(json))
  const functions = parseFunctions(body, parsing)
  const scoreMode = readChoice(
    body.score_mode ?? 'multiply',
    SCORE_MODES,
    noConstant('common.lucene.search.function.FunctionScoreQuery.ScoreMode'),
  )
  const boostMode = readChoice(
    body.boost_mode ?? 'multiply',
    BOOST_MODES,
    noConstant('common.lucene.search.function.CombineFunction'),
  )
  const maxBoost = optional(body.max_boost, 'max_boost', readFloat) ?? FLOAT_MAX
  const minScore = optional(body.min_score, 'min_score', readFloat)
  // A lone function without a filter is taken as it is: `avg` does not divide its weight out again.
  const isLone = functions.length === 1 && (functions[0]?.filter?.kind ?? 'match_all') === 'match_all'

  return defineQuery('function_score', body, (context) => {
    const clause = query?.resolve(context) ?? ALL
    if (functions.length === 0) return withMinScore(clause, minScore)
    checkClauseCount(functions.length)
    const budget = new ClauseBudget()
    const filters = functions.flatMap(
      ({ filter }) => budget.spend(filter?.resolve({ ...context, onInnerHits: undefined })) ?? [],
    )
    const bindFactor = combineFunctions(functions, isLone ? 'first' : scoreMode, context)
    const byDocument: ScoreCode = (cursor) => {
      const factor = bindFactor(cursor)
      return (matches) => {
        const result = Math.fround(join(boostMode, cursor.score(), Math.min(factor(matches), maxBoost)))
        if (result >= 0) return result
        throw illegalArgument(
          `function score query returned an invalid score: ${floatText(result)} for doc: ${cursor.doc()}; score must be a non-negative real number`,
        )
      }
    }
    const byColumn = (batch: DocBatch, matches: readonly Float64Array[]): Float64Array =>
      joinScores(boostMode, batch.scores(), bindFactor.byColumn(batch, matches), maxBoost)
    const factors = maxBoost >= 0 ? bindFactor.bound : undefined
    const score = withBound(
      withColumns(byDocument, byColumn),
      factors && {
        fields: factors.fields,
        highest: (spanOf, inner) =>
          join(boostMode, inner, Math.min(factors.highest(spanOf, inner), maxBoost)),
      },
    )
    // A boost goes to the inner query, so the functions see it and `replace` drops it.
    return { kind: 'function-score', clause, filters, score, minScore, boostsInner: true }
  })
}

/** Writes over `factors`. A negative score is left to the run on one document, which refuses it. */
function joinScores(
  mode: (typeof BOOST_MODES)[number],
  scores: Float64Array,
  factors: Float64Array,
  maxBoost: number,
): Float64Array {
  const multiplies = mode === 'multiply'
  for (let at = 0; at < factors.length; at++) {
    const own = factors[at] as number
    // The test is quicker than `Math.min`, and nearly always holds.
    const factor = own < maxBoost ? own : Math.min(own, maxBoost)
    const result = multiplies ? (scores[at] as number) * factor : join(mode, scores[at] as number, factor)
    factors[at] = result >= 0 ? result : Number.NaN
  }
  return factors
}

/** Either the `functions` array, or one function written beside the options. */
function parseFunctions(body: JsonObject, parsing: QueryParseContext): ScoreFunction[] {
  const [first, second] = entriesOf(body).filter(([key]) => !OPTIONS.includes(key))
  if (!first) return []
  const [key, value] = first
  if (second)
    throw parsingError(
      key === 'functions' || second[0] === 'functions'
        ? `${FAILED} you can either define [functions] array or a single function, not both. already found [${key}], now encountering [${second[0]}].`
        : `${FAILED} already found function [${key}], now encountering [${second[0]}]. use [functions] array if you want to define several functions.`,
    )
  if (key === 'functions' && Array.isArray(value))
    return value.map((item) => parseFunction(entry(item), parsing))
  if (key === 'filter' || (key !== 'weight' && !isObject(value)))
    throw parsingError(`${FAILED} field [${key}] is not supported`)
  return [parseFunction({ [key]: value }, parsing)]
}

function entry(item: Json): JsonObject {
  if (isObject(item)) return item
  throw parsingError(
    `${FAILED} malformed query, expected a [START_OBJECT] while parsing functions but got a [${tokenName(item)}] instead`,
  )
}
