import { illegalArgument, SortliteError, validationError } from '../../common/errors.js'
import { entriesOf, type Json, type JsonObject, RawJson } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readInteger, readList, readObject, refuseUnknown } from '../../common/read.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import { unknownKey } from '../../search/parse/members.js'
import { Q_PARAMS } from '../../search/parse/query.js'
import type { SearchRequest } from '../../search/parse/search-request.js'
import { parseSearch } from '../../search/pipeline/parse-search.js'
import { tookSince } from '../../search/response.js'
import { runSearch } from './search.js'

/** What the line before each search may say. The same words on the call itself are their defaults. */
const HEADER = [
  ...RESOLVE_PARAMS,
  'allow_partial_search_results',
  'ccs_minimize_roundtrips',
  'ignore_throttled',
  'index',
  'preference',
  'request_cache',
  'routing',
  'search_type',
]

const SHARED = [
  ...HEADER,
  'include_named_queries_score',
  'max_concurrent_shard_requests',
  'pre_filter_shard_size',
  'rest_total_hits_as_int',
  'typed_keys',
]

const NOT_IN_BODY = [...SHARED, ...Q_PARAMS, 'scroll']

/** A search that cannot be parsed fails the whole call; one that fails later is an item with an `error`. */
export function msearch(session: Session, params: JsonObject): JsonObject {
  const started = performance.now()
  const { searches, max_concurrent_searches: concurrency, ...shared } = params
  refuseUnknown(shared, SHARED, (key) =>
    illegalArgument(`request [msearch] contains unrecognized parameter: [${key}]`),
  )
  if (readInteger(concurrency ?? 1, 'max_concurrent_searches') < 1) {
    throw illegalArgument('maxConcurrentSearchRequests must be positive')
  }
  const lines = readList(searches ?? []).map(readLine)
  if (lines.length === 0) throw validationError('no requests added')
  if (lines.length % 2 === 1)
    throw illegalArgument('[searches] must hold a header and a body for each search')

  const requests: SearchRequest[] = []
  for (let at = 0; at < lines.length; at += 2) {
    const body = lines[at + 1] ?? {}
    for (const [key, value] of entriesOf(body)) if (NOT_IN_BODY.includes(key)) throw unknownKey(key, value)
    requests.push(parseSearch({ ...shared, ...readHeader(lines[at] ?? {}), ...body }, session))
  }
  const responses = requests.map((request) => respond(session, request))
  return { took: tookSince(started), responses }
}

function readLine(line: Json): JsonObject {
  return readObject(line instanceof RawJson ? parseJson(line.text) : line, 'searches')
}

function readHeader(line: JsonObject): JsonObject {
  const header: JsonObject = {}
  for (const [key, value] of entriesOf(line)) {
    const name = key === 'indices' ? 'index' : key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)
    if (!HEADER.includes(name)) throw illegalArgument(`key [${key}] is not supported in the metadata section`)
    header[name] = value
  }
  return header
}

function respond(session: Session, request: SearchRequest): JsonObject {
  try {
    return { ...runSearch(session, request), status: 200 }
  } catch (error) {
    if (error instanceof SortliteError) return error.body
    throw error
  }
}
