import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { filterScript } from '../../scripts/prepare.js'
import { parseScript } from '../../scripts/script.js'
import { checkMembers, defineQuery, type QueryParseContext } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

export function parseScriptQuery(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  checkMembers('script', body, ['script'])
  if (body.script === undefined) throw parsingError('script must be provided with a [script] filter')
  const script = parseScript(body.script, parsing)
  return defineQuery('script', body, (context) => ({
    kind: 'script',
    accepts: filterScript(script, context),
  }))
}
