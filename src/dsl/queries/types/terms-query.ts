import { contentError, illegalArgument, parsingError } from '../../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../../common/json.js'
import { readList, readString, refuseUnknown, tokenName } from '../../../common/read.js'
import { valuesAt } from '../../../common/source-paths.js'
import { NONE } from '../../resolved/clause.js'
import { termsClause } from '../clauses/exact.js'
import { COMMON, defineQuery, queriedField } from '../define-query.js'
import type { ParsedQuery, QueryContext } from '../query.js'

type TermSource = (context: QueryContext) => readonly Json[]

export function parseTerms(body: JsonObject): ParsedQuery {
  const entries = entriesOf(body)
  // A list under the name `boost` is the terms of a field of that name.
  const isTerms = ([, value]: [string, Json]): boolean => Array.isArray(value) || isObject(value)
  const options = entries.filter((entry) => !isTerms(entry))
  const stray = options.find(([key]) => !COMMON.includes(key))
  if (stray) throw parsingError(`[terms] query does not support [${stray[0]}]`)
  const [first, second] = entries.filter(isTerms)
  if (second) throw parsingError('[terms] query does not support multiple fields')
  if (!first)
    throw parsingError(
      '[terms] query requires a field name, followed by array of terms or a document lookup specification',
    )
  const [name, given] = first
  const source = isObject(given) ? parseLookup(given) : parseList(readList(given))

  return defineQuery('terms', Object.fromEntries(options), (context) => {
    const terms = source(context)
    const field = queriedField(name, context)
    if (!field || terms.length === 0) return NONE
    const most = context.settings.maxTermsCount
    if (terms.length > most)
      throw illegalArgument(
        `The number of terms [${terms.length}] used in the Terms Query request has exceeded the allowed maximum of [${most}]. This maximum can be set by changing the [index.max_terms_count] index level setting.`,
      )
    for (const term of terms) field.assertListable?.(term)
    return termsClause(field, terms, context)
  })
}

function parseList(terms: readonly Json[]): TermSource {
  for (const term of terms) {
    if (term === null) throw parsingError('No value specified for terms query')
    if (Array.isArray(term) || isObject(term))
      throw parsingError(`[terms] query does not support [${tokenName(term)}] within its terms`)
  }
  return () => terms
}

/** `routing` only chooses a shard, and an index has one. */
function parseLookup(lookup: JsonObject): TermSource {
  const required = ['index', 'id', 'path']
  refuseUnknown(lookup, [...required, 'routing'], (key) =>
    contentError(`[terms_lookup] unknown field [${key}]`),
  )
  const absent = required.filter((key) => lookup[key] === undefined)
  if (absent.length > 0) throw illegalArgument(`Required [${absent.join(', ')}]`)
  const index = readString(lookup.index, 'index')
  const id = readString(lookup.id, 'id')
  const path = readString(lookup.path, 'path')
  return (context) => valuesAt(context.lookup(index, id) ?? null, path).flatMap(plainValues)
}

function plainValues(json: Json): Json[] {
  if (Array.isArray(json)) return json.flatMap(plainValues)
  return json === null || isObject(json) ? [] : [json]
}
