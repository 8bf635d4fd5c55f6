// The calls that change the documents which a query finds, unless another write has changed them meanwhile.
import { validationError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import { QUERY_PARAMS } from '../../search/parse/query.js'
import { PRIMARY_TERM, UNCONDITIONAL, type VersionCondition } from '../documents/versions.js'
import { checkParams, requiredNames } from '../params.js'
import { hitScript, requiredSource, type SourceHit } from './source-hit.js'
import { COMMON_PARAMS, writeHits } from './write-hits.js'

/** The parameters that are passed on to the search. */
const SEARCH_PARAMS = [
  ...RESOLVE_PARAMS,
  ...QUERY_PARAMS,
  ...['index', 'sort', 'slice', 'runtime_mappings'],
  ...['preference', 'request_cache', 'routing', 'search_type', 'stats', 'terminate_after', 'version'],
]

const PARAMS = [...COMMON_PARAMS, ...SEARCH_PARAMS, 'scroll_size', 'search_timeout']

export function deleteByQuery(session: Session, params: JsonObject): JsonObject {
  checkParams(params, 'deleteByQuery', PARAMS)
  requiredNames(params, 'index')
  if (params.query === undefined && params.q === undefined) throw validationError('query is missing')
  const { created, updated, ...response } = writeHits(session, params, {
    search: { ...searchOf(params), _source: false },
    batchSize: params.scroll_size,
    toWrite: (hit) => ({ kind: 'delete', ...addressOf(hit) }),
  })
  return response
}

/** Without a script each source is written again as it is, which fills the fields that were mapped since. */
export function updateByQuery(session: Session, params: JsonObject): JsonObject {
  checkParams(params, 'updateByQuery', [...PARAMS, 'script', 'pipeline'])
  requiredNames(params, 'index')
  const script = hitScript(session, params, 'update_by_query')
  const { created, ...response } = writeHits(session, params, {
    search: { ...searchOf(params), version: true },
    batchSize: params.scroll_size,
    toWrite(hit) {
      const { op, source } = script?.(hit) ?? { op: 'index', source: requiredSource(hit) }
      if (op === 'noop') return op
      return op === 'delete'
        ? { kind: op, ...addressOf(hit) }
        : { kind: 'index', ...addressOf(hit), document: source }
    },
  })
  return response
}

function searchOf(params: JsonObject): JsonObject {
  const search = Object.fromEntries(SEARCH_PARAMS.map((name) => [name, params[name]]))
  return { ...search, timeout: params.search_timeout, seq_no_primary_term: true }
}

function addressOf(hit: SourceHit): {
  index: string
  id: string
  routing?: string
  condition: VersionCondition
} {
  const condition = { ...UNCONDITIONAL, ifSeqNo: hit._seq_no, ifPrimaryTerm: PRIMARY_TERM }
  return { index: hit._index, id: hit._id, routing: hit._routing, condition }
}
