// The options of `match`, `multi_match` and their kin.
import { illegalArgument, parsingError } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readString } from '../../../common/read.js'
import { ALL, type Clause, NONE } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { readMinimumShouldMatch } from '../clauses/minimum-should-match.js'
import { readChoice } from '../define-query.js'
import { readFuzziness, readFuzzyOptions } from '../terms/fuzzy.js'
import { findAnalyzer, readOperator, readSlop, readSynonymPhrases } from './text-options.js'
import type { TextSearchOptions } from './text-search.js'

const FUZZY_NAMES = {
  prefixLength: 'prefix_length',
  maxExpansions: 'max_expansions',
  transpositions: 'fuzzy_transpositions',
  rewrite: 'fuzzy_rewrite',
}

export const FUZZY_OPTIONS = ['fuzziness', ...Object.values(FUZZY_NAMES)]

/** What `match`, `multi_match` and `combined_fields` all take. */
export const WORD_OPTIONS = [
  'query',
  'operator',
  'minimum_should_match',
  'zero_terms_query',
  'auto_generate_synonyms_phrase_query',
]

export const MATCH_OPTIONS = [...WORD_OPTIONS, 'analyzer', 'lenient', ...FUZZY_OPTIONS]

export interface MatchOptions {
  readonly text: string
  readonly slop: number
  readonly minimumShould: string | undefined
  /** What a text without tokens matches. */
  readonly zeroTerms: Clause
  /** An analyzer's name means something only in an index. */
  searchOptions(context: ResolveContext): TextSearchOptions
}

/** The caller has refused the members that its query does not take. */
export function readMatchOptions(kind: string, body: JsonObject): MatchOptions {
  const analyzer = optional(body.analyzer, 'analyzer', readString)
  const fuzzy = readFuzzyOptions(body, FUZZY_NAMES)
  if (fuzzy.prefixLength < 0) throw illegalArgument(`[${kind}] requires prefix length to be non-negative.`)
  if (fuzzy.maxExpansions < (kind === 'match_phrase_prefix' ? 0 : 1))
    throw illegalArgument(`[${kind}] requires maxExpansions to be positive.`)
  const options: TextSearchOptions = {
    operator: readOperator(body.operator),
    lenient: optional(body.lenient, 'lenient', readBoolean),
    fuzziness: optional(body.fuzziness, 'fuzziness', readFuzziness),
    fuzzy,
    synonymPhrases: readSynonymPhrases(body),
  }
  return {
    text: readString(body.query, 'query'),
    slop: readSlop(body.slop),
    minimumShould: readMinimumShouldMatch(body.minimum_should_match),
    zeroTerms: readZeroTerms(body.zero_terms_query),
    searchOptions: (context) => ({ ...options, analyzer: findAnalyzer(kind, analyzer, context) }),
  }
}

function readZeroTerms(value: Json | undefined): Clause {
  const choice = readChoice(value ?? 'none', ['none', 'all'], (text) =>
    parsingError(`Unsupported zero_terms_query value [${text}]`),
  )
  return choice === 'all' ? ALL : NONE
}
