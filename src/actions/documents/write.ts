// The calls that write one document.

import { contentError, validationError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { Session } from '../../indices/session.js'
import { filterSource, SOURCE_PARAMS } from '../../search/source-filter.js'
import type { Action } from '../action.js'
import { flag, readRefresh, requiredString } from '../params.js'
import { type AddressedWrite, applyWrites, type WriteOutcome } from './batch.js'
import type { Write, Written } from './document-writer.js'
import { PRIMARY_TERM, readCondition, VERSION_PARAMS, type VersionCondition } from './versions.js'
import {
  checkRetries,
  optionalString,
  readOpType,
  readUpdate,
  UPDATE_MEMBERS,
  writeProblems,
} from './write-requests.js'

export const WRITE_PARAMS = ['routing', 'refresh', 'timeout', 'wait_for_active_shards']
export const INGEST_PARAMS = ['pipeline', 'require_alias', 'require_data_stream', 'include_source_on_error']

const ONE_SHARD = { total: 1, successful: 1, failed: 0 }
const NO_SHARD = { total: 0, successful: 0, failed: 0 }

export const index: Action = {
  routes: ['PUT|POST /{index}/_doc/{id}', 'POST /{index}/_doc'],
  url: [...WRITE_PARAMS, ...VERSION_PARAMS, ...INGEST_PARAMS, 'op_type'],
  body: { parameter: 'document' },
  status: writeStatus,
  run(session, params) {
    const id = optionalString(params.id, 'id')
    return put(session, params, readOpType(params.op_type) ?? (id === undefined ? 'create' : 'index'), id)
  },
}

export const create: Action = {
  routes: ['PUT|POST /{index}/_create/{id}'],
  url: [...WRITE_PARAMS, ...VERSION_PARAMS, ...INGEST_PARAMS],
  body: { parameter: 'document' },
  status: writeStatus,
  run(session, params) {
    return put(session, params, 'create', requiredString(params, 'id'))
  },
}

export const update: Action = {
  routes: ['POST /{index}/_update/{id}'],
  url: [
    ...WRITE_PARAMS,
    ...VERSION_PARAMS,
    ...SOURCE_PARAMS,
    'doc_as_upsert',
    'include_source_on_error',
    'require_alias',
    'retry_on_conflict',
  ],
  body: { members: UPDATE_MEMBERS, unknown: (key) => contentError(`[UpdateRequest] unknown field [${key}]`) },
  status: writeStatus,
  run(session, params) {
    const changes = readUpdate(params, session)
    if (typeof changes === 'string') throw validationError(changes)
    return run(session, params, { ...changes, ...readAddress(params) }, checkRetries(params))
  },
}

export const deleteDocument: Action = {
  routes: ['DELETE /{index}/_doc/{id}'],
  url: [...WRITE_PARAMS, ...VERSION_PARAMS],
  status: writeStatus,
  run(session, params) {
    return run(session, params, { kind: 'delete', ...readAddress(params) })
  },
}

function writeStatus({ result }: JsonObject): number {
  if (result === 'created') return 201
  return result === 'not_found' ? 404 : 200
}

/** The answer to a write. An item of a bulk is the same, with a `status`. */
export function writeResponse(write: Write, written: Written, forcedRefresh: boolean): JsonObject {
  const { result, seqNo, source } = written
  const response: JsonObject = {
    _index: written.index,
    _id: written.id,
    _version: written.version,
    result,
    forced_refresh: (forcedRefresh && result !== 'noop') || undefined,
    _shards: result === 'noop' ? NO_SHARD : ONE_SHARD,
    _seq_no: seqNo,
    _primary_term: seqNo === undefined ? undefined : PRIMARY_TERM,
  }
  if (write.kind === 'update' && write.shown?.fetch && source !== undefined) {
    response.get = {
      _seq_no: seqNo,
      _primary_term: PRIMARY_TERM,
      found: true,
      _source: filterSource(source, write.shown),
    }
  }
  return response
}

function put(
  session: Session,
  params: JsonObject,
  kind: 'index' | 'create',
  id: string | undefined,
): JsonObject {
  if (params.document === undefined) throw validationError('source is missing')
  return run(session, params, {
    ...readAddress(params),
    kind,
    id,
    document: params.document,
    requireDataStream: flag(params, 'require_data_stream'),
  })
}

function readAddress(params: JsonObject): {
  index: string
  id: string
  routing?: string
  requireAlias: boolean
  condition: VersionCondition
} {
  return {
    index: optionalString(params.index, 'index') ?? '',
    id: optionalString(params.id, 'id') ?? '',
    routing: optionalString(params.routing, 'routing') || undefined,
    requireAlias: flag(params, 'require_alias'),
    condition: readCondition(params),
  }
}

function run(session: Session, params: JsonObject, write: AddressedWrite, known: string[] = []): JsonObject {
  const problems = [...known, ...writeProblems(write)]
  if (problems.length > 0) throw validationError(...problems)
  const [outcome] = applyWrites(session, [write]) as [WriteOutcome]
  if ('error' in outcome) throw outcome.error
  return writeResponse(write, outcome, readRefresh(params.refresh))
}
