// The queries that look for words and patterns.
import type { FieldValue, Names, Script } from './common.js'

export interface QueryOptions {
  boost?: number
  /** Listed in the `matched_queries` of the hits that this query matches. */
  _name?: string
}

export type Operator = 'and' | 'or' | 'AND' | 'OR'

/** How many edits a word may have: 0, 1, 2, `AUTO` (by its length), or `AUTO:3,6` with other lengths. */
type Fuzziness = number | string

/** How a query that stands for many terms scores, such as `constant_score` or `top_terms_10`. */
type Rewrite = string

export interface PatternQuery extends QueryOptions {
  value: string
  case_insensitive?: boolean
  rewrite?: Rewrite
}

export interface RegexpQuery extends PatternQuery {
  /** The optional operators that apply, such as `COMPLEMENT|INTERVAL`. Default: `ALL`. */
  flags?: string
  max_determinized_states?: number
}

export interface FuzzyQuery extends QueryOptions {
  value: FieldValue
  /** Default: `AUTO`. */
  fuzziness?: Fuzziness
  prefix_length?: number
  max_expansions?: number
  transpositions?: boolean
  rewrite?: Rewrite
}

export interface TermsSetQuery extends QueryOptions {
  terms: readonly (FieldValue | null)[]
  minimum_should_match?: number | string
  minimum_should_match_field?: string
  /** It sees `params.num_terms`. */
  minimum_should_match_script?: Script
}

interface WordOptions extends QueryOptions {
  query: FieldValue
  operator?: Operator
  minimum_should_match?: number | string
}

interface FuzzyOptions {
  fuzziness?: Fuzziness
  prefix_length?: number
  max_expansions?: number
  fuzzy_transpositions?: boolean
  fuzzy_rewrite?: Rewrite
}

export interface MatchBoolPrefixQuery extends WordOptions, FuzzyOptions {
  analyzer?: string
}

export interface MatchQuery extends MatchBoolPrefixQuery {
  lenient?: boolean
  zero_terms_query?: 'none' | 'all'
  auto_generate_synonyms_phrase_query?: boolean
}

export interface PhraseQuery extends QueryOptions, Pick<MatchQuery, 'analyzer' | 'zero_terms_query'> {
  query: string
  slop?: number
}

type MatchType = 'best_fields' | 'most_fields' | 'cross_fields' | 'phrase' | 'phrase_prefix' | 'bool_prefix'

export interface MultiMatchQuery extends MatchQuery {
  /** A name may hold wildcards and a boost: `title^2`. */
  fields?: Names
  type?: MatchType
  tie_breaker?: number
  slop?: number
}

export interface CombinedFieldsQuery
  extends WordOptions,
    Pick<MatchQuery, 'zero_terms_query' | 'auto_generate_synonyms_phrase_query'> {
  /** Text fields with one analyzer. A boost is at least 1. */
  fields: Names
}

interface SyntaxQuery
  extends QueryOptions,
    Pick<
      MatchQuery,
      'analyzer' | 'lenient' | 'minimum_should_match' | 'auto_generate_synonyms_phrase_query'
    > {
  query: string
  fields?: readonly string[]
  type?: MatchType
  default_operator?: Operator
  analyze_wildcard?: boolean
  quote_field_suffix?: string
  fuzzy_prefix_length?: number
  fuzzy_max_expansions?: number
  fuzzy_transpositions?: boolean
}

export interface QueryStringQuery extends SyntaxQuery {
  default_field?: string
  allow_leading_wildcard?: boolean
  enable_position_increments?: boolean
  escape?: boolean
  /** For a word with a tilde and no number: `fox~`. */
  fuzziness?: Fuzziness
  fuzzy_rewrite?: Rewrite
  max_determinized_states?: number
  phrase_slop?: number
  quote_analyzer?: string
  rewrite?: Rewrite
  tie_breaker?: number
  time_zone?: string
}

export interface SimpleQueryStringQuery extends SyntaxQuery {
  flags?: string
}
