import { parsingError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import { RESOLVE_PARAMS } from '../folder/resolve.js'
import type { Session } from '../folder/session.js'
import { checkParameters } from './parse/parameters.js'
import { QUERY_PARAMS } from './parse/query.js'
import { parseSearch } from './parse/search-request.js'
import { scopeOf } from './resolve/scope.js'
import { collect } from './run/collect.js'
import { shardsJson } from './run/failures.js'
import { candidateShards } from './run/targets.js'

const PARAMS = new Set([...RESOLVE_PARAMS, ...QUERY_PARAMS, 'index', 'min_score'])

export function count(session: Session, params: JsonObject): JsonObject & { count: number } {
  checkParameters(params, PARAMS, (key) => parsingError(`request does not support [${key}]`))
  const request = parseSearch({ ...params, size: 0, track_total_hits: true }, session)
  const shards = candidateShards(session.folder, request)
  const { total, failures, shardCount } = collect(scopeOf(session, request, shards), request, 0)
  return { count: total, _shards: shardsJson(shardCount, failures) }
}
