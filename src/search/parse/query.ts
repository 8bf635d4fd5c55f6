import { illegalArgument, parsingError } from '../../common/errors.js'
import { entriesOf, type Json, type JsonObject } from '../../common/json.js'
import { readNumber, readObject, readString } from '../../common/read.js'
import { parseQuery } from '../../dsl/queries/parse-query.js'
import type { ParsedQuery } from '../../dsl/queries/query.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import { unknownKey } from './members.js'

const Q_OPTIONS = ['df', 'default_operator', 'analyzer', 'analyze_wildcard', 'lenient']

export const Q_PARAMS = ['q', ...Q_OPTIONS]

/** The members that `parseMainQuery` reads. */
export const QUERY_PARAMS = ['query', ...Q_PARAMS]

/** `q` is short for a `query_string` query, and replaces `query`. */
export function parseMainQuery(params: JsonObject, context: ParseContext): ParsedQuery | undefined {
  const query = params.query === undefined ? undefined : parseQuery(params.query, context)
  if (params.q === undefined) {
    const strays = Q_OPTIONS.filter((name) => params[name] !== undefined)
    if (strays.length === 0) return query
    throw illegalArgument(`request contains parameters [${strays.join(', ')}] but missing 'q' parameter.`)
  }
  const { df, default_operator, analyzer, analyze_wildcard, lenient } = params
  const options = { default_field: df, default_operator, analyzer, analyze_wildcard, lenient }
  return parseQuery({ query_string: { query: readString(params.q, 'q'), ...options } }, context)
}

export interface IndexBoost {
  readonly expression: string
  readonly boost: number
}

export function parseIndexBoosts(json: Json, name: string): IndexBoost[] {
  if (!Array.isArray(json)) throw unknownKey(name, json)
  return json.map((item) => {
    const [entry, second] = entriesOf(readObject(item, name))
    if (!entry || second) throw parsingError(`Expected one index and its boost in each object of [${name}]`)
    const boost = Math.fround(readNumber(entry[1], name))
    if (!(boost >= 0 && Number.isFinite(boost))) {
      throw illegalArgument(`boost must be a positive float, got ${entry[1]}`)
    }
    return { expression: entry[0], boost }
  })
}
