import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readString } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import { checkMembers, defineQuery, queriedField, singleField } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { AUTO, fuzzyClause, readFuzziness, readFuzzyOptions } from '../terms/fuzzy.js'

const NAMES = {
  prefixLength: 'prefix_length',
  maxExpansions: 'max_expansions',
  transpositions: 'transpositions',
  rewrite: 'rewrite',
}

export function parseFuzzy(body: JsonObject): ParsedQuery {
  const [name, members] = singleField('fuzzy', body, 'value')
  checkMembers('fuzzy', members, ['value', 'term', 'fuzziness', ...Object.values(NAMES)])
  const value = members.value ?? members.term ?? null
  if (value === null) throw illegalArgument('query value cannot be null')
  const text = readString(value, 'value')
  const fuzziness = optional(members.fuzziness, 'fuzziness', readFuzziness) ?? AUTO
  const options = readFuzzyOptions(members, NAMES)
  return defineQuery('fuzzy', members, (context) => {
    const field = queriedField(name, context)
    return field ? fuzzyClause(field, text, fuzziness, options, context) : NONE
  })
}
