import { isObject, type JsonObject } from '../../common/json.js'
import { readList } from '../../common/read.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import { Q_PARAMS } from '../../search/parse/query.js'
import type { Action } from '../action.js'
import { deleteByQuery, updateByQuery } from './in-place.js'
import { reindex } from './reindex.js'

const TASK = [
  'refresh',
  'timeout',
  'wait_for_active_shards',
  'requests_per_second',
  'scroll',
  'slices',
  'wait_for_completion',
]
const IN_URL_OR_BODY = ['conflicts', 'max_docs', 'stats', 'terminate_after', 'version']

/** The worst status of the documents that failed, or 408 if the search ran out of time. */
function taskStatus({ failures = [], timed_out }: JsonObject): number {
  const statuses = readList(failures).map((failure) => (isObject(failure) ? Number(failure.status ?? 0) : 0))
  return statuses.reduce((worst, status) => Math.max(worst, status), timed_out ? 408 : 200)
}

const IN_PLACE = {
  url: [
    ...TASK,
    ...RESOLVE_PARAMS,
    ...Q_PARAMS,
    ...IN_URL_OR_BODY,
    'preference',
    'request_cache',
    'routing',
    'scroll_size',
    'search_timeout',
    'search_type',
  ],
  body: { members: IN_URL_OR_BODY, open: true },
  status: taskStatus,
} satisfies Partial<Action>

export const BY_QUERY_ACTIONS = {
  deleteByQuery: {
    routes: ['POST /{index}/_delete_by_query'],
    ...IN_PLACE,
    run: deleteByQuery,
  },
  updateByQuery: {
    routes: ['POST /{index}/_update_by_query'],
    ...IN_PLACE,
    url: [...IN_PLACE.url, 'pipeline'],
    run: updateByQuery,
  },
  reindex: {
    routes: ['POST /_reindex'],
    url: [...TASK, 'require_alias', 'max_docs'],
    body: { members: ['max_docs'], open: true, required: true },
    status: taskStatus,
    run: reindex,
  },
} satisfies Record<string, Action>
