import { isObject, type JsonObject } from '../common/json.js'
import { readList } from '../common/read.js'
import { RESOLVE_PARAMS } from '../indices/resolve.js'
import { Q_PARAMS } from '../search/parse/query.js'
import type { Action } from './action.js'
import { deleteByQuery, reindex } from './by-query.js'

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

/** The worst status of the documents that failed. */
function taskStatus({ failures = [] }: JsonObject): number {
  const statuses = readList(failures).map((failure) => (isObject(failure) ? Number(failure.status ?? 0) : 0))
  return statuses.reduce((worst, status) => Math.max(worst, status), 200)
}

export const BY_QUERY_ACTIONS = {
  deleteByQuery: {
    routes: ['POST /{index}/_delete_by_query'],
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
    run: deleteByQuery,
  },
  reindex: {
    routes: ['POST /_reindex'],
    url: [...TASK, 'require_alias', 'max_docs'],
    body: { members: ['max_docs'], open: true, required: true },
    status: taskStatus,
    run: reindex,
  },
} satisfies Record<string, Action>
