import { isObject, type JsonObject } from '../../../common/json.js'
import { readList } from '../../../common/read.js'
import { bulkBody, documentBody, members, required } from '../bodies.js'
import { Q_PARAMS, RESOLVE_PARAMS, SOURCE_FILTER } from '../parameters.js'
import type { Route } from '../route.js'

const WAITING = ['refresh', 'timeout', 'wait_for_active_shards']
const WRITE = [...WAITING, 'routing']
const VERSIONING = ['if_primary_term', 'if_seq_no', 'version', 'version_type']
const INGEST = ['include_source_on_error', 'pipeline', 'require_alias', 'require_data_stream']
const READ = ['_source', ...SOURCE_FILTER, 'preference', 'realtime', 'refresh', 'routing']
const GET = [...READ, 'stored_fields', 'version', 'version_type']
const TASK = [...WAITING, 'requests_per_second', 'scroll', 'slices', 'wait_for_completion']

function writeStatus({ result }: JsonObject): number {
  if (result === 'created') return 201
  return result === 'not_found' ? 404 : 200
}

/** The worst status of the documents that failed. */
function taskStatus({ failures = [] }: JsonObject): number {
  const statuses = readList(failures).map((failure) => (isObject(failure) ? Number(failure.status ?? 0) : 0))
  return statuses.reduce((worst, status) => Math.max(worst, status), 200)
}

export const DOCUMENT_ROUTES: readonly Route[] = [
  {
    at: ['PUT|POST /{index}/_doc/{id}', 'POST /{index}/_doc'],
    action: 'index',
    url: [...WRITE, ...VERSIONING, ...INGEST, 'op_type'],
    body: documentBody,
    status: writeStatus,
  },
  {
    at: ['PUT|POST /{index}/_create/{id}'],
    action: 'create',
    url: [...WRITE, ...VERSIONING, ...INGEST],
    body: documentBody,
    status: writeStatus,
  },
  {
    at: ['POST /{index}/_update/{id}'],
    action: 'update',
    url: [
      ...WRITE,
      ...VERSIONING,
      ...SOURCE_FILTER,
      'include_source_on_error',
      'require_alias',
      'retry_on_conflict',
    ],
    either: ['_source', 'doc_as_upsert'],
    body: members(),
    status: writeStatus,
  },
  {
    at: ['DELETE /{index}/_doc/{id}'],
    action: 'delete',
    url: [...WRITE, ...VERSIONING],
    status: writeStatus,
  },
  {
    at: ['POST|PUT /_bulk', 'POST|PUT /{index}/_bulk'],
    action: 'bulk',
    url: [...WRITE, ...INGEST, '_source', ...SOURCE_FILTER, 'list_executed_pipelines'],
    body: bulkBody,
  },
  { at: ['GET /{index}/_doc/{id}'], action: 'get', url: GET, status: ({ found }) => (found ? 200 : 404) },
  { at: ['HEAD /{index}/_doc/{id}'], action: 'exists', url: GET },
  { at: ['GET /{index}/_source/{id}'], action: 'getSource', url: READ },
  { at: ['HEAD /{index}/_source/{id}'], action: 'existsSource', url: READ },
  {
    at: ['GET|POST /_mget', 'GET|POST /{index}/_mget'],
    action: 'mget',
    url: [...READ, 'stored_fields'],
    body: required(members()),
  },
  {
    at: ['POST /{index}/_delete_by_query'],
    action: 'deleteByQuery',
    url: [
      ...TASK,
      ...RESOLVE_PARAMS,
      ...Q_PARAMS,
      'preference',
      'request_cache',
      'routing',
      'scroll_size',
      'search_timeout',
      'search_type',
    ],
    either: ['conflicts', 'max_docs', 'stats', 'terminate_after', 'version'],
    body: members(),
    status: taskStatus,
  },
  {
    at: ['POST /_reindex'],
    action: 'reindex',
    url: [...TASK, 'require_alias'],
    either: ['max_docs'],
    body: required(members()),
    status: taskStatus,
  },
]
