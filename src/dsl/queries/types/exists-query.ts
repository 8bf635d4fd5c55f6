import { illegalArgument, parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import { existsClause } from '../clauses/exact.js'
import { checkMembers, defineQuery } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

export function parseExists(body: JsonObject): ParsedQuery {
  checkMembers('exists', body, ['field'])
  if (body.field === undefined) throw parsingError('[exists] must be provided with a [field]')
  const name = readString(body.field, 'field')
  if (name === '') throw illegalArgument('field name is null or empty')
  return defineQuery('exists', body, (context) => existsClause(name, context))
}
