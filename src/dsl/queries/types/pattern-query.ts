import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readString } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import { checkMembers, defineQuery, queriedField, singleField } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { prefixClause, wildcardClause } from '../terms/patterns.js'
import { readRewrite } from '../terms/rewrite.js'

export function parsePrefix(body: JsonObject): ParsedQuery {
  return parsePattern('prefix', body, prefixClause)
}

export function parseWildcard(body: JsonObject): ParsedQuery {
  return parsePattern('wildcard', body, wildcardClause)
}

function parsePattern(
  kind: 'prefix' | 'wildcard',
  body: JsonObject,
  toClause: typeof prefixClause,
): ParsedQuery {
  const [name, options] = singleField(kind, body, 'value')
  checkMembers(kind, options, [
    'value',
    'case_insensitive',
    'rewrite',
    ...(kind === 'wildcard' ? [kind] : []),
  ])
  const value = options.value ?? options.wildcard ?? null
  if (value === null) throw illegalArgument('value cannot be null')
  const text = readString(value, 'value')
  const ignoreCase = optional(options.case_insensitive, 'case_insensitive', readBoolean)
  const rewrite = readRewrite(options.rewrite, 'rewrite')
  return defineQuery(kind, options, (context) => {
    const field = queriedField(name, context)
    return field ? toClause(field, text, { ignoreCase, rewrite }, context) : NONE
  })
}
