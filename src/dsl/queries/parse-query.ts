import {
  illegalArgument,
  parsingError,
  queryShardError,
  SortliteError,
  unsupported,
} from '../../common/errors.js'
import { entriesOf, isObject, type Json } from '../../common/json.js'
import { LIMITS } from '../../common/limits.js'
import { didYouMean } from '../../common/nearest.js'
import type { Clause } from '../resolved/clause.js'
import type { ParseContext } from '../resolved/context.js'
import { ClauseBudget } from './clauses/compound.js'
import { simplify } from './clauses/simplify.js'
import type { QueryParser } from './define-query.js'
import type { ParsedQuery, QueryContext } from './query.js'
import { parseBool } from './types/bool-query.js'
import { parseBoosting } from './types/boosting-query.js'
import { parseCombinedFields } from './types/combined-fields-query.js'
import { parseConstantScore } from './types/constant-score-query.js'
import { parseDisMax } from './types/dis-max-query.js'
import { parseDistanceFeature } from './types/distance-feature-query.js'
import { parseExists } from './types/exists-query.js'
import { parseFunctionScore } from './types/function-score-query.js'
import { parseFuzzy } from './types/fuzzy-query.js'
import { parseGeoBoundingBox } from './types/geo-bounding-box-query.js'
import { parseGeoDistance } from './types/geo-distance-query.js'
import { parseGeoPolygon } from './types/geo-polygon-query.js'
import { parseIds } from './types/ids-query.js'
import { parseMatchAll, parseMatchNone } from './types/match-all-query.js'
import {
  parseMatch,
  parseMatchBoolPrefix,
  parseMatchPhrase,
  parseMatchPhrasePrefix,
} from './types/match-query.js'
import { parseMultiMatch } from './types/multi-match-query.js'
import { parseNested } from './types/nested-query.js'
import { parsePrefix, parseWildcard } from './types/pattern-query.js'
import { parsePinned } from './types/pinned-query.js'
import { parseQueryString } from './types/query-string-query.js'
import { parseRange } from './types/range-query.js'
import { parseRankFeature } from './types/rank-feature-query.js'
import { parseRegexp } from './types/regexp-query.js'
import { parseScriptQuery } from './types/script-query.js'
import { parseScriptScore } from './types/script-score-query.js'
import { parseSimpleQueryString } from './types/simple-query-string-query.js'
import { parseTerm } from './types/term-query.js'
import { parseTerms } from './types/terms-query.js'
import { parseTermsSet } from './types/terms-set-query.js'
import { parseWrapper } from './types/wrapper-query.js'

const PARSERS = new Map<string, QueryParser>([
  ['bool', parseBool],
  ['boosting', parseBoosting],
  ['combined_fields', parseCombinedFields],
  ['constant_score', parseConstantScore],
  ['dis_max', parseDisMax],
  ['distance_feature', parseDistanceFeature],
  ['exists', parseExists],
  ['function_score', parseFunctionScore],
  ['fuzzy', parseFuzzy],
  ['geo_bounding_box', parseGeoBoundingBox],
  ['geo_distance', parseGeoDistance],
  ['geo_polygon', parseGeoPolygon],
  ['ids', parseIds],
  ['match', parseMatch],
  ['match_all', parseMatchAll],
  ['match_bool_prefix', parseMatchBoolPrefix],
  ['match_none', parseMatchNone],
  ['match_phrase', parseMatchPhrase],
  ['match_phrase_prefix', parseMatchPhrasePrefix],
  ['multi_match', parseMultiMatch],
  ['nested', parseNested],
  ['pinned', parsePinned],
  ['prefix', parsePrefix],
  ['query_string', parseQueryString],
  ['range', parseRange],
  ['rank_feature', parseRankFeature],
  ['regexp', parseRegexp],
  ['script', parseScriptQuery],
  ['script_score', parseScriptScore],
  ['simple_query_string', parseSimpleQueryString],
  ['term', parseTerm],
  ['terms', parseTerms],
  ['terms_set', parseTermsSet],
  ['wildcard', parseWildcard],
  ['wrapper', parseWrapper],
])

const REFUSED =
  `field_masking_span geo_grid geo_shape has_child has_parent intervals knn more_like_this parent_id percolate
  rule rule_query semantic shape span_containing span_field_masking span_first span_multi span_near span_not
  span_or span_term span_within sparse_vector text_expansion weighted_tokens`.split(/\s+/)

export function parseQuery(json: Json, context: ParseContext): ParsedQuery {
  return parseAtDepth(json, context, 1)
}

function parseAtDepth(json: Json, context: ParseContext, depth: number): ParsedQuery {
  if (!isObject(json)) throw parsingError('[_na] query malformed, must start with start_object')
  const [first, second] = entriesOf(json)
  if (!first) throw illegalArgument('query malformed, empty clause found')
  const [kind, body] = first
  if (!isObject(body)) throw parsingError(`[${kind}] query malformed, no start_object after query name`)
  if (depth > LIMITS.queryDepth)
    throw illegalArgument(
      'The nested depth of the query exceeds the maximum nested depth for queries set in [indices.query.bool.max_nested_depth]',
    )
  const parser = PARSERS.get(kind)
  if (!parser) throw unknownQuery(kind)
  const query = parser(body, {
    strict: context.strict,
    deprecated: (message) => context.deprecated(message),
    inner: (inner) => parseAtDepth(inner, context, depth + 1),
  })
  if (second) throw parsingError(`[${kind}] malformed query, expected [END_OBJECT] but found [FIELD_NAME]`)
  return query
}

function unknownQuery(kind: string): SortliteError {
  if (REFUSED.includes(kind)) return unsupported(`the [${kind}] query`)
  const cause = new SortliteError('named_object_not_found_exception', `unknown field [${kind}]`)
  return parsingError(`unknown query [${kind}]${didYouMean(kind, [...PARSERS.keys()])}`, cause)
}

/** The query's clause for one index. A query that does not fit the index fails as it does on a shard. */
export function resolveQuery(query: ParsedQuery, context: QueryContext): Clause {
  try {
    return simplify(new ClauseBudget().spend(query.resolve(context)))
  } catch (error) {
    if (!(error instanceof SortliteError) || error.status !== 400) throw error
    if (error.type === 'query_shard_exception' || error.type === 'parsing_exception') throw error
    throw queryShardError(context.index, `failed to create query: ${error.reason}`, error)
  }
}
