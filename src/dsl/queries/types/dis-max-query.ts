import { illegalArgument, parsingError } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { optional, readList } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import { bestOf, ClauseBudget } from '../clauses/compound.js'
import { checkMembers, defineQuery, type QueryParseContext, readFloat } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

export function parseDisMax(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  checkMembers('dis_max', body, ['queries', 'tie_breaker'])
  if (body.queries === undefined)
    throw parsingError("[dis_max] requires 'queries' field with at least one clause")
  const queries = readList(body.queries).map(parsing.inner)
  const tieBreaker = readTieBreaker(body.tie_breaker) ?? 0
  return defineQuery('dis_max', body, (context) => {
    const budget = new ClauseBudget()
    const clauses = queries.map((query) => budget.spend(query.resolve(context)))
    return bestOf(clauses, tieBreaker) ?? NONE
  })
}

export function readTieBreaker(value: Json | undefined): number | undefined {
  const tieBreaker = optional(value, 'tie_breaker', readFloat)
  if (tieBreaker === undefined || (tieBreaker >= 0 && tieBreaker <= 1)) return tieBreaker
  throw illegalArgument('tieBreakerMultiplier must be in [0, 1]')
}
