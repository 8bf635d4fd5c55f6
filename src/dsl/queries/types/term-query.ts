import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readString } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import { termClause } from '../clauses/exact.js'
import { checkMembers, defineQuery, queriedField, singleField } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { caselessTermClause } from '../terms/patterns.js'

export function parseTerm(body: JsonObject): ParsedQuery {
  const [name, options] = singleField('term', body, 'value')
  checkMembers('term', options, ['value', 'term', 'case_insensitive'])
  const value = options.value ?? options.term ?? null
  if (value === null) throw illegalArgument('value cannot be null')
  const text = readString(value, 'value')
  const ignoreCase = optional(options.case_insensitive, 'case_insensitive', readBoolean)
  return defineQuery('term', options, (context) => {
    const field = queriedField(name, context)
    if (!field) return NONE
    return ignoreCase ? caselessTermClause(field, text, context) : termClause(field, value, context)
  })
}
