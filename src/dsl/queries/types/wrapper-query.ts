import { parsingError } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { parseJson } from '../../../common/json-parser.js'
import { readString, refuseUnknown } from '../../../common/read.js'
import type { QueryParseContext } from '../define-query.js'
import type { ParsedQuery } from '../query.js'

/** Another query, as JSON in Base64. Java clients send a query that they hold as text this way. */
export function parseWrapper(body: JsonObject, parsing: QueryParseContext): ParsedQuery {
  refuseUnknown(body, ['query'], (key) =>
    parsingError(`[wrapper] query malformed, expected \`query\` but was ${key}`),
  )
  const text = Buffer.from(readString(body.query ?? '', 'query'), 'base64').toString()
  if (text === '') throw parsingError('wrapper query has no [query] specified')
  return parsing.inner(parseJson(text))
}
