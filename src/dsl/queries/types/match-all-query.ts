import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { refuseUnknown } from '../../../common/read.js'
import { ALL, NONE } from '../../resolved/clause.js'
import { COMMON, checkMembers, defineQuery } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

export function parseMatchAll(body: JsonObject): ParsedQuery {
  refuseUnknown(body, COMMON, (key) => parsingError(`[match_all] unknown field [${key}]`))
  return defineQuery('match_all', body, () => ALL)
}

export function parseMatchNone(body: JsonObject): ParsedQuery {
  checkMembers('match_none', body, [])
  return defineQuery('match_none', body, () => NONE)
}
