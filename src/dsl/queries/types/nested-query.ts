import { illegalArgument, SortliteError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { optional, readBoolean, readObject, readString } from '../../../common/read.js'
import { NONE } from '../../resolved/clause.js'
import { simplify } from '../clauses/simplify.js'
import { checkMembers, defineQuery, type QueryParseContext, readChoice } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

export function parseNested(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  checkMembers('nested', body, ['path', 'query', 'score_mode', 'ignore_unmapped', 'inner_hits'])
  if (body.path === undefined) throw illegalArgument("[nested] requires 'path' field")
  if (body.query === undefined) throw illegalArgument("[nested] requires 'query' field")
  const path = readString(body.path, 'path')
  const query = parsing.inner(body.query)
  const scoreMode = readChoice(body.score_mode ?? 'avg', ['avg', 'max', 'min', 'sum', 'none'], (text) =>
    illegalArgument(`No score mode for child query [${text}] found`),
  )
  const ignoreUnmapped = optional(body.ignore_unmapped, 'ignore_unmapped', readBoolean)
  const options = optional(body.inner_hits, 'inner_hits', readObject)

  return defineQuery('nested', body, (context) => {
    if (!context.mapping.object(path)?.nested) {
      if (ignoreUnmapped) return NONE
      throw new SortliteError(
        'illegal_state_exception',
        `[nested] failed to find nested object under path [${path}]`,
      )
    }
    const clause = query.resolve({ ...context, nestedPath: path })
    if (options)
      context.onInnerHits?.({ path, parentPath: context.nestedPath, clause: simplify(clause), options })
    return { kind: 'nested', path, clause, scoreMode }
  })
}
