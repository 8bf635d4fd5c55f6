import { illegalArgument, parsingError, validationError } from '../../../common/errors.js'
import type { Json, JsonObject } from '../../../common/json.js'
import { readList, readObject, refuseUnknown, tokenName } from '../../../common/read.js'
import { sortFromUrl } from '../../../dsl/sort/sort.js'
import { members, msearchBody, required } from '../bodies.js'
import { Q_PARAMS, RESOLVE_PARAMS, SOURCE_FILTER } from '../parameters.js'
import type { Call, Route } from '../route.js'

const TARGET = [...RESOLVE_PARAMS, 'ignore_throttled', 'preference', 'routing']
const FAN_OUT = [
  'ccs_minimize_roundtrips',
  'max_concurrent_shard_requests',
  'pre_filter_shard_size',
  'search_type',
]
const RENDERING = ['include_named_queries_score', 'rest_total_hits_as_int', 'typed_keys']

/** What a search takes in the URL and not in the body. */
export const SEARCH_URL_PARAMS = [
  ...TARGET,
  ...FAN_OUT,
  ...RENDERING,
  ...Q_PARAMS,
  ...SOURCE_FILTER,
  'allow_partial_search_results',
  'batched_reduce_size',
  'request_cache',
  'scroll',
  'suggest_field',
  'suggest_mode',
  'suggest_size',
  'suggest_text',
]

const SEARCH_REQUEST = {
  url: SEARCH_URL_PARAMS,
  either: [
    '_source',
    'docvalue_fields',
    'explain',
    'from',
    'seq_no_primary_term',
    'size',
    'sort',
    'stats',
    'stored_fields',
    'terminate_after',
    'timeout',
    'track_scores',
    'track_total_hits',
    'version',
  ],
  body: members((key, value) => parsingError(`Unknown key for a ${tokenName(value)} in [${key}].`)),
  merge: mergeSearch,
}

/** Sort keys and doc value fields in the URL follow those in the body. Any other parameter replaces its twin. */
function mergeSearch(body: JsonObject, url: JsonObject): JsonObject {
  const params = { ...body, ...url }
  if (typeof url.sort === 'string') params.sort = [...readList(body.sort ?? []), ...sortFromUrl(url.sort)]
  if (url.docvalue_fields) {
    params.docvalue_fields = [...readList(body.docvalue_fields ?? []), ...readList(url.docvalue_fields)]
  }
  return params
}

const freedStatus = ({ num_freed }: JsonObject): number => (num_freed === 0 ? 404 : 200)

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

export const SEARCH_ROUTES: readonly Route[] = [
  { at: ['GET|POST /_search', 'GET|POST /{index}/_search'], action: 'search', ...SEARCH_REQUEST },
  {
    at: ['GET|POST /_explain_sort', 'GET|POST /{index}/_explain_sort'],
    action: 'explainSort',
    ...SEARCH_REQUEST,
  },
  {
    at: ['GET|POST /_count', 'GET|POST /{index}/_count'],
    action: 'count',
    url: [...TARGET, ...Q_PARAMS, 'min_score', 'terminate_after'],
    body: members((key) => parsingError(`request does not support [${key}]`)),
  },
  {
    at: ['GET|POST /_msearch', 'GET|POST /{index}/_msearch'],
    action: 'msearch',
    url: [
      ...RESOLVE_PARAMS,
      ...FAN_OUT,
      ...RENDERING,
      'ignore_throttled',
      'max_concurrent_searches',
      'routing',
    ],
    body: msearchBody,
  },
  {
    at: ['GET|POST /_search/scroll', 'GET|POST /_search/scroll/{scroll_id}'],
    action: 'scroll',
    url: ['rest_total_hits_as_int'],
    either: ['scroll', 'scroll_id'],
    body: members(),
    merge: (body, url) => ({ ...url, ...body }),
  },
  {
    at: ['DELETE /_search/scroll', 'DELETE /_search/scroll/{scroll_id}'],
    action: 'clearScroll',
    either: ['scroll_id'],
    body: members(),
    status: freedStatus,
  },
  {
    at: ['POST /{index}/_pit'],
    action: 'openPointInTime',
    url: [...TARGET, 'allow_partial_search_results', 'keep_alive', 'max_concurrent_shard_requests'],
    body: members(),
  },
  { at: ['DELETE /_pit'], action: 'closePointInTime', body: required(members()), status: freedStatus },
  {
    at: ['POST /{index}/_search/point_in_time'],
    action: openOpenSearchPit,
    url: [...TARGET, 'allow_partial_pit_creation', 'keep_alive'],
  },
  { at: ['DELETE /_search/point_in_time'], action: closeOpenSearchPits, body: members() },
]
