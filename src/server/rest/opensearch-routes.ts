// OpenSearch's spelling of a point in time. Only REST has these endpoints, so they are made of other actions.
import { TARGET } from '../../actions/search/declarations.js'
import { illegalArgument, validationError } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { readList, readObject, refuseUnknown } from '../../common/read.js'
import type { Call, Route } from './route.js'

function openOpenSearchPit(call: Call, params: JsonObject): Json {
  const { allow_partial_pit_creation: allow_partial_search_results, ...rest } = params
  const opened = readObject(call('openPointInTime', { ...rest, allow_partial_search_results }), 'answer')
  return { pit_id: opened.id, _shards: opened._shards, creation_time: Date.now() }
}

function closeOpenSearchPits(call: Call, params: JsonObject): Json {
  refuseUnknown(params, ['pit_id'], (key) => illegalArgument(`Unknown parameter [${key}] in request body`))
  const ids = readList(params.pit_id ?? [])
  if (ids.length === 0) throw validationError('no pit ids specified')
  const close = (id: Json): Json => readObject(call('closePointInTime', { id }), 'answer').succeeded ?? false
  return { pits: ids.map((id) => ({ successful: close(id), pit_id: id })) }
}

export const OPENSEARCH_ROUTES: readonly Route[] = [
  {
    routes: ['POST /{index}/_search/point_in_time'],
    url: [...TARGET, 'allow_partial_pit_creation', 'keep_alive'],
    action: openOpenSearchPit,
  },
  { routes: ['DELETE /_search/point_in_time'], body: { members: ['pit_id'] }, action: closeOpenSearchPits },
]
