import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { NONE } from '../../resolved/clause.js'
import { withMinimumShould } from '../clauses/minimum-should-match.js'
import { checkMembers, defineQuery, type QueryParser, queriedField, singleField } from '../define-query.js'
import { FUZZY_OPTIONS, MATCH_OPTIONS, readMatchOptions } from '../text/match-options.js'
import type { MatchType } from '../text/text-options.js'
import { TextSearch } from '../text/text-search.js'

const PHRASE_OPTIONS = ['query', 'analyzer', 'slop', 'zero_terms_query']

export const parseMatch = matchParser('match', 'best_fields', MATCH_OPTIONS)

export const parseMatchPhrase = matchParser('match_phrase', 'phrase', PHRASE_OPTIONS)

export const parseMatchPhrasePrefix = matchParser('match_phrase_prefix', 'phrase_prefix', [
  ...PHRASE_OPTIONS,
  'max_expansions',
])

export const parseMatchBoolPrefix = matchParser('match_bool_prefix', 'bool_prefix', [
  'query',
  'analyzer',
  'operator',
  'minimum_should_match',
  ...FUZZY_OPTIONS,
])

/** Each of these queries is one type of `multi_match`, on one field. */
function matchParser(kind: string, type: MatchType, known: readonly string[]): QueryParser {
  return (body: JsonObject) => {
    const [name, members] = singleField(kind, body, 'query')
    checkMembers(kind, members, known)
    if ((members.query ?? null) === null) throw parsingError('No text specified for text query')
    const { text, slop, minimumShould, zeroTerms, searchOptions } = readMatchOptions(kind, members)
    return defineQuery(kind, members, (context) => {
      const search = new TextSearch(searchOptions(context), context)
      const field = queriedField(name, context)
      if (!field) return NONE
      const clause = search.leniently(() => search.inField(field, text, type, slop))
      return clause ? withMinimumShould(clause, minimumShould) : zeroTerms
    })
  }
}
