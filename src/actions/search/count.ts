import { parsingError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import { candidateShards } from '../../search/contexts/targets.js'
import { refuseTimeouts, shardsJson } from '../../search/failures.js'
import { checkParameters } from '../../search/parse/parameters.js'
import { QUERY_PARAMS } from '../../search/parse/query.js'
import { parseSearch } from '../../search/pipeline/parse-search.js'
import { searchIndices } from '../../search/pipeline/search-indices.js'
import { startTask } from '../../search/resolve/task.js'

const PARAMS = new Set([
  ...RESOLVE_PARAMS,
  ...QUERY_PARAMS,
  'index',
  'min_score',
  'terminate_after',
  'timeout',
])

export function count(session: Session, params: JsonObject): JsonObject & { count: number } {
  checkParameters(params, PARAMS, (key) => parsingError(`request does not support [${key}]`))
  const request = parseSearch({ ...params, size: 0, track_total_hits: true }, session)
  const shards = candidateShards(session.folder, request)
  const { total, failures, shardCount, timedOut, terminatedEarly } = searchIndices(
    startTask(session, request, shards),
    request,
    0,
  )
  // A count has no `timed_out` that could mark its number as partial.
  refuseTimeouts(shardCount, timedOut)
  return { count: total, terminated_early: terminatedEarly, _shards: shardsJson(shardCount, failures) }
}
