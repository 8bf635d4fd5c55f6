// The calls for a sorted table of any length. Elasticsearch has neither.
import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readString } from '../../common/read.js'
import type { Session } from '../../indices/session.js'
import { candidateShards } from '../../search/contexts/targets.js'
import { shardsJson } from '../../search/failures.js'
import type { SearchRequest } from '../../search/parse/search-request.js'
import { parseSearch } from '../../search/pipeline/parse-search.js'
import { findPosition, findRows } from '../../search/pipeline/table.js'
import { type SearchTask, startTask } from '../../search/resolve/task.js'
import { hitsJson, searchResponse, tookSince } from '../../search/response.js'
import { readLong, requiredString } from '../params.js'

/** Each of these chooses another page, or makes the order depend on the page. */
const NOT_IN_A_TABLE = [
  'aggregations',
  'aggs',
  'collapse',
  'cursor',
  'from',
  'rescore',
  'scroll',
  'search_after',
  'search_before',
  'terminate_after',
  'track_total_hits',
]

/** The hits from `offset` on, however far down that is, and the exact total. */
export function rows(session: Session, params: JsonObject): JsonObject {
  const started = performance.now()
  const { offset: given, ...search } = params
  const offset = Number(optional(given, 'offset', readLong) ?? 0)
  if (offset < 0) throw illegalArgument(`[offset] parameter cannot be negative, found [${offset}]`)
  const { task, request } = startTable(session, search, 'rows')
  const found = findRows(task, request, offset)
  return searchResponse(started, found, hitsJson(found.hits, found, request))
}

/** The offset at which `rows` shows a document. */
export function position(session: Session, params: JsonObject): JsonObject {
  const started = performance.now()
  const { id: _, document_index, ...search } = params
  const address = {
    id: requiredString(params, 'id'),
    index: optional(document_index, 'document_index', readString),
  }
  const { task, request } = startTable(session, { ...search, size: 0 }, 'position')
  const { row, total, shardCount, failures } = findPosition(task, request, address)
  return {
    took: tookSince(started),
    _shards: shardsJson(shardCount, failures),
    found: row !== undefined,
    total,
    ...row,
  }
}

/** An index that is left out shifts every position, so by default one that fails is an error. */
function startTable(
  session: Session,
  params: JsonObject,
  call: string,
): { task: SearchTask; request: SearchRequest } {
  const refused = NOT_IN_A_TABLE.find((name) => params[name] !== undefined)
  if (refused)
    throw illegalArgument(
      `[${refused}] cannot be used in [${call}]${refused === 'from' ? '; use [offset]' : ''}`,
    )
  const { allow_partial_search_results = false } = params
  const request = parseSearch({ ...params, allow_partial_search_results, track_total_hits: true }, session)
  return { request, task: startTask(session, request, candidateShards(session.folder, request)) }
}
