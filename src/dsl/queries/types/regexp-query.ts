import { illegalArgument } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readInteger, readString } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import { checkMembers, defineQuery, queriedField, readChoice, singleField } from '../define-query.js'
import type { ParsedQuery } from '../query.js'
import { checkRegexpLength, type RegexpOptions, readMaxStates, regexpClause } from '../terms/regexp.js'
import { ALL_REGEXP_FLAGS, REGEXP_FLAGS } from '../terms/regexp-parser.js'
import { readRewrite } from '../terms/rewrite.js'

const OPTIONS = ['value', 'flags', 'flags_value', 'case_insensitive', 'max_determinized_states', 'rewrite']
const FLAG_BITS = { ...REGEXP_FLAGS, all: ALL_REGEXP_FLAGS, none: 0 }

export function parseRegexp(body: JsonObject): ParsedQuery {
  const [name, members] = singleField('regexp', body, 'value')
  checkMembers('regexp', members, OPTIONS)
  if ((members.value ?? null) === null) throw illegalArgument('value cannot be null')
  const pattern = readString(members.value, 'value')
  const options: RegexpOptions = {
    flags: optional(members.flags_value, 'flags_value', readInteger) ?? readFlags(members.flags ?? ''),
    ignoreCase: optional(members.case_insensitive, 'case_insensitive', readBoolean),
    maxStates: readMaxStates(members.max_determinized_states),
    rewrite: readRewrite(members.rewrite, 'rewrite'),
  }
  return defineQuery('regexp', members, (context) => {
    checkRegexpLength(pattern, 'Regexp Query request', context)
    const field = queriedField(name, context)
    return field ? regexpClause(field, pattern, options, context) : NONE
  })
}

/** `COMPLEMENT|INTERVAL` */
function readFlags(json: Json): number {
  const known = Object.keys(FLAG_BITS) as (keyof typeof FLAG_BITS)[]
  return (readString(json, 'flags') || 'all')
    .split('|')
    .filter((name) => name !== '')
    .map((name) => readChoice(name, known, () => illegalArgument(`Unknown regexp flag [${name}]`)))
    .reduce((flags, name) => flags | FLAG_BITS[name], 0)
}
