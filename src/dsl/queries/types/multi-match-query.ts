import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readString } from '../../../common/read.js'
import { readMinimumShouldMatch, withMinimumShould } from '../clauses/minimum-should-match.js'
import { checkMembers, defineQuery } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { expandFields, orDefaultFields, readFieldList } from '../text/field-list.js'
import {
  findAnalyzer,
  MATCH_OPTIONS,
  readMultiMatchType,
  readOperator,
  readSlop,
  readZeroTerms,
  refuseFuzziness,
} from '../text/text-options.js'
import { TextSearch } from '../text/text-search.js'
import { readTieBreaker } from './dis-max-query.js'

export function parseMultiMatch(body: JsonObject): ParsedQuery {
  checkMembers('multi_match', body, [...MATCH_OPTIONS, 'fields', 'type', 'tie_breaker', 'slop'])
  refuseFuzziness(body)
  if ((body.query ?? null) === null) throw parsingError('No text specified for multi_match query')
  const text = readString(body.query, 'query')
  const given = readFieldList(body.fields ?? [])
  const type = readMultiMatchType(body.type)
  const tieBreaker = readTieBreaker(body.tie_breaker) ?? (type === 'most_fields' ? 1 : 0)
  const analyzerName = optional(body.analyzer, 'analyzer', readString)
  const operator = readOperator(body.operator)
  const minimum = readMinimumShouldMatch(body.minimum_should_match)
  const lenient = optional(body.lenient, 'lenient', readBoolean)
  const slop = readSlop(body.slop)
  const zeroTerms = readZeroTerms(body.zero_terms_query)

  return defineQuery('multi_match', body, (context) => {
    const list = orDefaultFields(given, context)
    const analyzer = findAnalyzer('multi_match', analyzerName, context)
    const search = new TextSearch({ analyzer, operator, lenient: lenient ?? list.has('*') }, context)
    const best = search.across(expandFields(list, context.mapping), tieBreaker, (field) => {
      const clause = type === 'phrase' ? search.phrase(field, text, slop) : search.words(field, text)
      return clause ? withMinimumShould(clause, minimum) : zeroTerms
    })
    return best ?? zeroTerms
  })
}
