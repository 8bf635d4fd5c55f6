import { parsingError, unsupported } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { LIMITS } from '../../../common/limits.js'
import { optional, readBoolean, readString } from '../../../common/read.js'
import type { Mapping } from '../../../schema/mapping/mapping.js'
import { readMinimumShouldMatch } from '../clauses/minimum-should-match.js'
import { type FuzzyOptions, readFuzzyOptions } from '../terms/fuzzy.js'
import { type FieldList, readFieldList, type WeightedFields } from './field-list.js'
import {
  type MatchType,
  type Operator,
  readMatchType,
  readOperator,
  readSynonymPhrases,
} from './text-options.js'

/** What `query_string` and `simple_query_string` both take. */
export interface SyntaxOptions {
  readonly text: string
  /** Empty where the index's default fields apply. */
  readonly fields: FieldList
  readonly analyzer: string | undefined
  readonly operator: Operator
  readonly minimumShould: string | undefined
  readonly lenient: boolean | undefined
  readonly analyzeWildcard: boolean
  readonly quoteSuffix: string
  /** How plain words are searched for in several fields. */
  readonly type: MatchType
  readonly fuzzy: FuzzyOptions
  readonly synonymPhrases: boolean | undefined
}

export const SYNTAX_OPTIONS =
  `query fields analyzer default_operator minimum_should_match lenient analyze_wildcard
  quote_field_suffix auto_generate_synonyms_phrase_query fuzzy_transpositions fuzzy_prefix_length
  fuzzy_max_expansions type`.split(/\s+/)

const FUZZY_NAMES = {
  prefixLength: 'fuzzy_prefix_length',
  maxExpansions: 'fuzzy_max_expansions',
  transpositions: 'fuzzy_transpositions',
  rewrite: 'fuzzy_rewrite',
}

export function readSyntaxOptions(kind: string, body: JsonObject, defaultType: MatchType): SyntaxOptions {
  if (body.query === undefined) throw parsingError(`[${kind}] must be provided with a [query]`)
  const text = readString(body.query, 'query')
  if (text.length > LIMITS.queryStringLength)
    throw unsupported(`a query string of more than [${LIMITS.queryStringLength}] characters`)
  return {
    text,
    fields: readFieldList(body.fields ?? []),
    analyzer: optional(body.analyzer, 'analyzer', readString),
    operator: readOperator(body.default_operator),
    minimumShould: readMinimumShouldMatch(body.minimum_should_match),
    lenient: optional(body.lenient, 'lenient', readBoolean),
    analyzeWildcard: optional(body.analyze_wildcard, 'analyze_wildcard', readBoolean) ?? false,
    quoteSuffix: optional(body.quote_field_suffix, 'quote_field_suffix', readString) ?? '',
    type: readMatchType(body.type, defaultType),
    // Elasticsearch checks `fuzzy_rewrite` here, but does not pass it on to a fuzzy word.
    fuzzy: { ...readFuzzyOptions(body, FUZZY_NAMES), rewrite: undefined },
    synonymPhrases: readSynonymPhrases(body),
  }
}

/** The fields for quoted text: `title.exact` instead of `title`, where there is one. */
export function withSuffix(fields: WeightedFields, suffix: string, mapping: Mapping): WeightedFields {
  return new Map(Array.from(fields, ([field, boost]) => [mapping.field(field.name + suffix) ?? field, boost]))
}
