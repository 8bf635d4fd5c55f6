import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { checkMembers, defineQuery, type QueryParseContext } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

export function parseConstantScore(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  checkMembers('constant_score', body, ['filter'])
  if (body.filter === undefined) throw parsingError("[constant_score] requires a 'filter' element")
  if (Array.isArray(body.filter)) throw parsingError('unexpected token [START_ARRAY]')
  const filter = parsing.inner(body.filter)
  return defineQuery('constant_score', body, (context) => ({
    kind: 'constant',
    clause: filter.resolve(context),
  }))
}
