import { contentError } from '../../../common/errors.js'
import { isObject, type JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readList, tokenName } from '../../../common/read.js'
import { ALL, type Clause, NONE } from '../../resolved/clause.js'
import { booleanClause, ClauseBudget } from '../clauses/compound.js'
import { readMinimumShouldMatch, withMinimumShould } from '../clauses/minimum-should-match.js'
import { checkFields, defineQuery, parseField, type QueryParseContext } from '../define-query.js'
import type { ParsedQuery, QueryContext } from '../query.js'

const MEMBERS = [
  'must',
  'filter',
  'should',
  'must_not',
  'mustNot',
  'minimum_should_match',
  'adjust_pure_negative',
]

export function parseBool(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  checkFields('bool', body, MEMBERS)
  const must = parseClauses(body, 'must', parsing)
  const filter = parseClauses(body, 'filter', parsing)
  const should = parseClauses(body, 'should', parsing)
  const mustNot = [...parseClauses(body, 'must_not', parsing), ...parseClauses(body, 'mustNot', parsing)]
  const minimum = readMinimumShouldMatch(body.minimum_should_match)
  const adjust = optional(body.adjust_pure_negative, 'adjust_pure_negative', readBoolean) ?? true

  return defineQuery('bool', body, (context) => {
    const budget = new ClauseBudget()
    const resolve = (queries: ParsedQuery[], within: QueryContext): Clause[] =>
      queries.map((query) => budget.spend(query.resolve(within)))
    const clause = booleanClause({
      must: resolve(must, context),
      filter: resolve(filter, context),
      should: resolve(should, context),
      mustNot: mustNot.length > 0 ? resolve(mustNot, { ...context, onInnerHits: undefined }) : [],
    })
    if (must.length + filter.length + should.length > 0) return withMinimumShould(clause, minimum)
    // An empty bool scores 1, and one that only excludes scores 0.
    if (mustNot.length === 0) return ALL
    return adjust ? clause : NONE
  })
}

function parseClauses(body: JsonObject, occur: string, parsing: QueryParseContext): ParsedQuery[] {
  const given = body[occur] ?? null
  if (given === null) return []
  if (!Array.isArray(given) && !isObject(given))
    throw contentError(`[bool] ${occur} doesn't support values of type: ${tokenName(given)}`)
  return parseField('bool', occur, () => readList(given).map(parsing.inner))
}
