import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { checkMembers, defineQuery } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { expandFields, orDefaultFields, readFieldList } from '../text/field-list.js'
import { MATCH_OPTIONS, readMatchOptions } from '../text/match-options.js'
import { MATCH_TYPES, readMatchType } from '../text/text-options.js'
import { TextSearch } from '../text/text-search.js'
import { readTieBreaker } from './dis-max-query.js'

export function parseMultiMatch(body: JsonObject): ParsedQuery {
  checkMembers('multi_match', body, [...MATCH_OPTIONS, 'fields', 'type', 'tie_breaker', 'slop'])
  if ((body.query ?? null) === null) throw parsingError('No text specified for multi_match query')
  const { text, searchOptions, ...options } = readMatchOptions('multi_match', body)
  const given = readFieldList(body.fields ?? [])
  const type = readMatchType(body.type, 'best_fields')
  const tieBreaker = readTieBreaker(body.tie_breaker)
  if (body.fuzziness !== undefined && (type === 'cross_fields' || MATCH_TYPES[type].isPhrase))
    throw parsingError(`Fuzziness not allowed for type [${type}]`)
  if (options.slop > 0 && type === 'bool_prefix')
    throw parsingError('[slop] not allowed for type [bool_prefix]')

  return defineQuery('multi_match', body, (context) => {
    const list = orDefaultFields(given, context)
    const { lenient = list.has('*'), ...others } = searchOptions(context)
    const search = new TextSearch({ ...others, lenient }, context)
    const fields = expandFields(list, context.mapping)
    return search.inFields(fields, text, { ...options, type, tieBreaker }) ?? options.zeroTerms
  })
}
