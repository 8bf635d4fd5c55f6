// The routes and URL parameters of the search calls. Each call checks its parameters as it parses them.

import { parsingError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { readList, tokenName } from '../../common/read.js'
import { sortFromUrl } from '../../dsl/sort/sort.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import { Q_PARAMS } from '../../search/parse/query.js'
import type { Action } from '../action.js'
import { count } from './count.js'
import { explainSort } from './explain-sort.js'
import { msearch } from './msearch.js'
import { closePointInTime, openPointInTime } from './point-in-time.js'
import { clearScroll, scroll } from './scroll.js'
import { search } from './search.js'
import { position, rows } from './table.js'

export const TARGET = [...RESOLVE_PARAMS, 'ignore_throttled', 'preference', 'routing']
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
  '_source_excludes',
  '_source_includes',
  'allow_partial_search_results',
  'batched_reduce_size',
  'request_cache',
  'scroll',
  'suggest_field',
  'suggest_mode',
  'suggest_size',
  'suggest_text',
]

const IN_URL_OR_BODY = [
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
]

/** What every call that takes a search request declares. */
const SEARCH_REQUEST = {
  url: [...SEARCH_URL_PARAMS, ...IN_URL_OR_BODY],
  body: {
    members: IN_URL_OR_BODY,
    open: true,
    unknown: (key, value) => parsingError(`Unknown key for a ${tokenName(value)} in [${key}].`),
  },
  merge: mergeSearch,
} satisfies Partial<Action>

/** Sort keys and doc value fields in the URL follow those in the body. Any other parameter replaces its twin. */
function mergeSearch(body: JsonObject, url: JsonObject): JsonObject {
  const params = { ...body, ...url }
  if (typeof url.sort === 'string') params.sort = [...readList(body.sort ?? []), ...sortFromUrl(url.sort)]
  if (url.docvalue_fields) {
    params.docvalue_fields = [...readList(body.docvalue_fields ?? []), ...readList(url.docvalue_fields)]
  }
  return params
}

/** The same, with one more parameter of the URL or the body. */
function searchRequestWith(name: string): typeof SEARCH_REQUEST {
  const { url, body } = SEARCH_REQUEST
  return { ...SEARCH_REQUEST, url: [...url, name], body: { ...body, members: [...body.members, name] } }
}

const freedStatus = ({ num_freed }: JsonObject): number => (num_freed === 0 ? 404 : 200)

export const SEARCH_ACTIONS = {
  search: { routes: ['GET|POST /_search', 'GET|POST /{index}/_search'], ...SEARCH_REQUEST, run: search },
  explainSort: {
    routes: ['GET|POST /_explain_sort', 'GET|POST /{index}/_explain_sort'],
    ...SEARCH_REQUEST,
    run: explainSort,
  },
  rows: {
    routes: ['GET|POST /_rows', 'GET|POST /{index}/_rows'],
    ...searchRequestWith('offset'),
    run: rows,
  },
  position: {
    routes: ['GET|POST /_position/{id}', 'GET|POST /{index}/_position/{id}'],
    ...searchRequestWith('document_index'),
    run: position,
  },
  count: {
    routes: ['GET|POST /_count', 'GET|POST /{index}/_count'],
    url: [...TARGET, ...Q_PARAMS, 'min_score', 'terminate_after'],
    body: { members: [], open: true, unknown: (key) => parsingError(`request does not support [${key}]`) },
    run: count,
  },
  msearch: {
    routes: ['GET|POST /_msearch', 'GET|POST /{index}/_msearch'],
    url: [
      ...RESOLVE_PARAMS,
      ...FAN_OUT,
      ...RENDERING,
      'ignore_throttled',
      'max_concurrent_searches',
      'routing',
    ],
    body: { parameter: 'searches', open: true },
    run: msearch,
  },
  scroll: {
    routes: ['GET|POST /_search/scroll', 'GET|POST /_search/scroll/{scroll_id}'],
    url: ['rest_total_hits_as_int', 'scroll', 'scroll_id'],
    body: { members: ['scroll', 'scroll_id'], open: true },
    merge: (body, url) => ({ ...url, ...body }),
    run: scroll,
  },
  clearScroll: {
    routes: ['DELETE /_search/scroll', 'DELETE /_search/scroll/{scroll_id}'],
    url: ['scroll_id'],
    body: { members: ['scroll_id'], open: true },
    status: freedStatus,
    run: clearScroll,
  },
  openPointInTime: {
    routes: ['POST /{index}/_pit'],
    url: [...TARGET, 'allow_partial_search_results', 'keep_alive', 'max_concurrent_shard_requests'],
    body: { members: [], open: true },
    run: openPointInTime,
  },
  closePointInTime: {
    routes: ['DELETE /_pit'],
    body: { members: ['id'], open: true, required: true },
    status: freedStatus,
    run: closePointInTime,
  },
} satisfies Record<string, Action>
