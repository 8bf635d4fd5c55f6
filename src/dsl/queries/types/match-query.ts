import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readString } from '../../../common/read.js'
import type { Field } from '../../../schema/fields/field.js'
import { type Clause, NONE } from '../../resolved/clause.js'
import { readMinimumShouldMatch, withMinimumShould } from '../clauses/minimum-should-match.js'
import { checkMembers, defineQuery, singleField } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import {
  findAnalyzer,
  MATCH_OPTIONS,
  readOperator,
  readSlop,
  readZeroTerms,
  refuseFuzziness,
} from '../text/text-options.js'
import { TextSearch } from '../text/text-search.js'

export function parseMatch(body: JsonObject): ParsedQuery {
  const [name, options] = singleField('match', body, 'query')
  checkMembers('match', options, MATCH_OPTIONS)
  refuseFuzziness(options)
  const minimum = readMinimumShouldMatch(options.minimum_should_match)
  return defineMatch('match', name, options, (search, field, text) => {
    const clause = search.words(field, text)
    return clause && withMinimumShould(clause, minimum)
  })
}

export function parseMatchPhrase(body: JsonObject): ParsedQuery {
  const [name, options] = singleField('match_phrase', body, 'query')
  checkMembers('match_phrase', options, ['query', 'analyzer', 'slop', 'zero_terms_query'])
  const slop = readSlop(options.slop)
  return defineMatch('match_phrase', name, options, (search, field, text) => search.phrase(field, text, slop))
}

function defineMatch(
  kind: string,
  name: string,
  options: JsonObject,
  toClause: (search: TextSearch, field: Field, text: string) => Clause | undefined,
): ParsedQuery {
  if ((options.query ?? null) === null) throw parsingError('No text specified for text query')
  const text = readString(options.query, 'query')
  const analyzerName = optional(options.analyzer, 'analyzer', readString)
  const operator = readOperator(options.operator)
  const lenient = optional(options.lenient, 'lenient', readBoolean)
  const zeroTerms = readZeroTerms(options.zero_terms_query)
  return defineQuery(kind, options, (context) => {
    const search = new TextSearch(
      { analyzer: findAnalyzer(kind, analyzerName, context), operator, lenient },
      context,
    )
    const field = context.mapping.field(name)
    return field ? (search.leniently(() => toClause(search, field, text)) ?? zeroTerms) : NONE
  })
}
