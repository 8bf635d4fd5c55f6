import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { readList, readString, refuseUnknown } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import { termsClause } from '../clauses/exact.js'
import { COMMON, defineQuery } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

export function parseIds(body: JsonObject): ParsedQuery {
  refuseUnknown(body, [...COMMON, 'values'], (key) => parsingError(`[ids] unknown field [${key}]`))
  const ids = readList(body.values ?? []).map((id) => readString(id, 'values'))
  return defineQuery('ids', body, (context) => {
    const field = context.mapping.field('_id')
    return field ? termsClause(field, ids, context) : NONE
  })
}
