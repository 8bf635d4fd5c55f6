// The options that the full-text queries share.

import { illegalArgument, parsingError, queryShardError } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readInteger } from '../../../common/read.js'
import type { Analyzer } from '../../../schema/analysis/analyzer.js'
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

const WORDS = { isPhrase: false, endsInPrefix: false, tieBreaker: 0 }

/** The types of `multi_match`. With a tie breaker of 1 the fields' scores add up, and with 0 the best one counts. */
export const MATCH_TYPES = {
  best_fields: WORDS,
  most_fields: { ...WORDS, tieBreaker: 1 },
  cross_fields: WORDS,
  bool_prefix: { ...WORDS, endsInPrefix: true, tieBreaker: 1 },
  phrase: { ...WORDS, isPhrase: true },
  phrase_prefix: { ...WORDS, isPhrase: true, endsInPrefix: true },
}

export type MatchType = keyof typeof MATCH_TYPES

export function readMatchType(value: Json | undefined, fallback: MatchType): MatchType {
  return readChoice(value ?? fallback, Object.keys(MATCH_TYPES) as MatchType[], (text) =>
    parsingError(`failed to parse [multi_match] query type [${text}]. unknown type.`),
  )
}

export function readSynonymPhrases(body: JsonObject): boolean | undefined {
  const name = 'auto_generate_synonyms_phrase_query'
  return optional(body[name], name, readBoolean)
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
