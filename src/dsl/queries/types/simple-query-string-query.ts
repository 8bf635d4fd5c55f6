import { illegalArgument } from '../../../common/errors.js'
import { isNumber, type Json, type JsonObject } from '../../../common/json.js'
import { readInteger, readString } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import { withMinimumShould } from '../clauses/minimum-should-match.js'
import { checkMembers, defineQuery, readChoice } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { expandFields, orDefaultFields } from '../text/field-list.js'
import { FEATURES, type Feature, SimpleQueryParser } from '../text/simple-query-parser.js'
import { readSyntaxOptions, SYNTAX_OPTIONS, withSuffix } from '../text/syntax-options.js'
import { findAnalyzer } from '../text/text-options.js'
import { TextSearch } from '../text/text-search.js'

const KIND = 'simple_query_string'

export function parseSimpleQueryString(body: JsonObject): ParsedQuery {
  checkMembers(KIND, body, [...SYNTAX_OPTIONS, 'flags'])
  const options = readSyntaxOptions(KIND, body, 'most_fields')
  const features = new Set(readFeatures(body.flags ?? 'all'))
  const { operator, type, fuzzy, synonymPhrases } = options

  return defineQuery(KIND, body, (context) => {
    const list = orDefaultFields(options.fields, context)
    const fields = expandFields(list, context.mapping)
    const quoted = withSuffix(fields, options.quoteSuffix, context.mapping)
    const analyzer = findAnalyzer(KIND, options.analyzer, context)
    const lenient = options.lenient ?? list.has('*')
    const search = new TextSearch({ analyzer, operator, lenient, fuzzy, synonymPhrases }, context)
    const clause = new SimpleQueryParser(options.text, features, operator, {
      words: (text) => search.inFields(fields, text, { type }),
      phrase: (text, slop) => search.inFields(quoted, text, { type: 'phrase', slop }),
      fuzzy: (text, edits) => search.across(fields, 1, (field) => search.fuzzy(field, text, () => edits)),
      prefix: (text) =>
        search.across(fields, 1, (field) => search.prefix(field, text, options.analyzeWildcard)),
    }).parse()
    return withMinimumShould(clause ?? NONE, options.minimumShould)
  })
}

/** `OR|AND|PREFIX` */
function readFeatures(flags: Json): readonly Feature[] {
  if (isNumber(flags)) {
    const mask = readInteger(flags, 'flags')
    return FEATURES.filter((_, bit) => mask < 0 || mask & (1 << bit))
  }
  const names = (readString(flags, 'flags') || 'all')
    .split('|')
    .filter((name) => name !== '')
    .map((name) =>
      readChoice(name, [...FEATURES, 'slop', 'all', 'none'], () =>
        illegalArgument(`Unknown ${KIND} flag [${name}]`),
      ),
    )
  const sweeping = names.find((name) => name === 'all' || name === 'none')
  if (sweeping) return sweeping === 'all' ? FEATURES : []
  return FEATURES.filter(
    (feature) => names.includes(feature) || (feature === 'near' && names.includes('slop')),
  )
}
