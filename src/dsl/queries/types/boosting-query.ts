import { illegalArgument, parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional } from '../../../common/read.js'
import type { ScoreCode } from '../../resolved/clause.js'
import { type DocBatch, withColumns } from '../../resolved/doc-cursor.js'
import { checkMembers, defineQuery, type QueryParseContext, readFloat } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

export function parseBoosting(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  checkMembers('boosting', body, ['positive', 'negative', 'negative_boost'])
  if (body.positive === undefined) throw parsingError("[boosting] query requires 'positive' query to be set'")
  if (body.negative === undefined) throw parsingError("[boosting] query requires 'negative' query to be set'")
  const factor = optional(body.negative_boost, 'negative_boost', readFloat) ?? -1
  if (factor < 0)
    throw parsingError("[boosting] query requires 'negative_boost' to be set to be a positive value'")
  if (!Number.isFinite(factor)) throw illegalArgument('[negative_boost] must be finite')
  const positive = parsing.inner(body.positive)
  const negative = parsing.inner(body.negative)
  return defineQuery('boosting', body, (context) => ({
    kind: 'function-score',
    clause: positive.resolve(context),
    filters: [negative.resolve(context)],
    score: demotion(factor),
  }))
}

function demotion(factor: number): ScoreCode {
  const byDocument: ScoreCode = (cursor) => (matches) =>
    Math.fround(cursor.score() * (matches[0] ? factor : 1))
  return withColumns(byDocument, (batch: DocBatch, [isNegative]: readonly Float64Array[]) => {
    const [scores, results] = [batch.scores(), batch.allocate()]
    for (let at = 0; at < results.length; at++)
      results[at] = (scores[at] as number) * (isNegative?.[at] === 1 ? factor : 1)
    return results
  })
}
