import { queryShardError, SortliteError, validationError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readString } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { withMinimumShould } from '../clauses/minimum-should-match.js'
import { checkMembers, defineQuery } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { AUTO, readFuzziness } from '../terms/fuzzy.js'
import { readMaxStates } from '../terms/regexp.js'
import { readRewrite } from '../terms/rewrite.js'
import { QueryStringClauses, type QueryStringOptions } from '../text/query-string-clauses.js'
import { QuerySyntaxError } from '../text/query-string-lexer.js'
import { QueryStringParser } from '../text/query-string-parser.js'
import { readSyntaxOptions, SYNTAX_OPTIONS } from '../text/syntax-options.js'
import { readSlop } from '../text/text-options.js'
import { readTieBreaker } from './dis-max-query.js'
import { readTimeZone } from './range-query.js'

const OWN_OPTIONS =
  `default_field tie_breaker phrase_slop quote_analyzer time_zone allow_leading_wildcard escape
  rewrite enable_position_increments fuzziness fuzzy_rewrite max_determinized_states`.split(/\s+/)

export function parseQueryString(body: JsonObject): ParsedQuery {
  checkMembers('query_string', body, [...SYNTAX_OPTIONS, ...OWN_OPTIONS])
  const options = readOptions(body)
  const isLiteral = optional(body.escape, 'escape', readBoolean)
  const text = isLiteral ? options.text.replace(/[\\+\-!():^[\]"{}~*?|&/]/g, '\\$&') : options.text

  return defineQuery('query_string', body, (context) => {
    const clauses = new QueryStringClauses(options, context)
    if (text.trim() === '') return NONE
    try {
      const clause = new QueryStringParser(text, options.operator, clauses).parse()
      return withMinimumShould(clause ?? NONE, options.minimumShould)
    } catch (error) {
      throw error instanceof QuerySyntaxError ? unparsable(options.text, error, context) : error
    }
  })
}

function readOptions(body: JsonObject): QueryStringOptions {
  const shared = readSyntaxOptions('query_string', body, 'best_fields')
  const defaultField = optional(body.default_field, 'default_field', readString)
  if (defaultField !== undefined && shared.fields.size > 0)
    throw validationError('cannot use [fields] parameter in conjunction with [default_field]')
  return {
    ...shared,
    defaultField,
    tieBreaker: readTieBreaker(body.tie_breaker),
    fuzziness: optional(body.fuzziness, 'fuzziness', readFuzziness) ?? AUTO,
    rewrite: readRewrite(body.rewrite, 'rewrite'),
    maxStates: readMaxStates(body.max_determinized_states),
    keepsGaps: optional(body.enable_position_increments, 'enable_position_increments', readBoolean),
    phraseSlop: readSlop(body.phrase_slop),
    quoteAnalyzer: optional(body.quote_analyzer, 'quote_analyzer', readString),
    timeZone: readTimeZone(body.time_zone),
    allowLeadingWildcard:
      optional(body.allow_leading_wildcard, 'allow_leading_wildcard', readBoolean) ?? true,
  }
}

/** Lucene's exception is not one of Elasticsearch's own, so the wrapper is the root cause. */
function unparsable(text: string, cause: SortliteError, { index }: ResolveContext): SortliteError {
  const root = queryShardError(index, `Failed to parse query [${text}]`)
  const details = { index_uuid: index.uuid, index: index.name }
  return new SortliteError(root.type, root.reason, { cause, details, rootCauses: [root] })
}
