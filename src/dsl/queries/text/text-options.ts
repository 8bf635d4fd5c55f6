// The options that the full-text queries share.

import { illegalArgument, parsingError, queryShardError, unsupported } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readInteger, readString } from '../../../common/read.js'
import type { Analyzer } from '../../../schema/analysis/analyzer.js'
import { ALL, type Clause, NONE } from '../../resolved/clause.js'
import type { ResolveContext } from '../../resolved/context.js'
import { noConstant, readChoice } from '../define-query.js'

export type Operator = 'and' | 'or'

export function readOperator(value: Json | undefined): Operator {
  return readChoice(value ?? 'or', ['and', 'or'], noConstant('index.query.Operator'))
}

export function readSlop(value: Json | undefined): number {
  const slop = optional(value, 'slop', readInteger) ?? 0
  if (slop < 0) throw illegalArgument('No negative slop allowed.')
  return slop
}

/** What a text without tokens matches. */
export function readZeroTerms(value: Json | undefined): Clause {
  const choice = readChoice(value ?? 'none', ['none', 'all'], (text) =>
    parsingError(`Unsupported zero_terms_query value [${text}]`),
  )
  return choice === 'all' ? ALL : NONE
}

const TYPES = ['best_fields', 'most_fields', 'phrase'] as const
const REFUSED_TYPES = ['cross_fields', 'phrase_prefix', 'bool_prefix']

export function readMultiMatchType(value: Json | undefined): (typeof TYPES)[number] {
  return readChoice(value ?? 'best_fields', TYPES, (text) =>
    REFUSED_TYPES.includes(text)
      ? unsupported(`the [${text}] type of multi-field query`)
      : parsingError(`failed to parse [multi_match] query type [${text}]. unknown type.`),
  )
}

/** Options that act only on fuzzy terms or synonyms. Those are refused, so these have nothing to act on. */
const IDLE = new Map<string, (value: Json, name: string) => unknown>([
  ['auto_generate_synonyms_phrase_query', readBoolean],
  ['fuzzy_transpositions', readBoolean],
  ['fuzzy_rewrite', readString],
  ['fuzzy_prefix_length', readInteger],
  ['fuzzy_max_expansions', readInteger],
  ['prefix_length', readInteger],
  ['max_expansions', readInteger],
  ['max_determinized_states', readInteger],
])

/** For `match` and `multi_match`. */
export const MATCH_OPTIONS = `query analyzer operator minimum_should_match lenient zero_terms_query fuzziness
  auto_generate_synonyms_phrase_query fuzzy_transpositions fuzzy_rewrite prefix_length max_expansions`.split(
  /\s+/,
)

export function refuseFuzziness(options: JsonObject): void {
  if (options.fuzziness !== undefined) throw unsupported('[fuzziness]')
  for (const [name, read] of IDLE) optional(options[name], name, read)
}

export function findAnalyzer(
  kind: string,
  name: string | undefined,
  context: ResolveContext,
): Analyzer | undefined {
  if (name === undefined) return undefined
  const analyzer = context.settings.analysis.analyzer(name)
  if (!analyzer) throw queryShardError(context.index, `[${kind}] analyzer [${name}] not found`)
  return analyzer
}
