import { illegalArgument, validationError } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { optional, readBoolean, readString, refuseUnknown } from '../../common/read.js'
import { parseQuery, resolveQuery } from '../../dsl/queries/parse-query.js'
import { RESOLVE_PARAMS, readNames, readResolveOptions } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import { closeContext, openContext } from '../../search/contexts/registry.js'
import { attemptIndex, checkFailures, type Failure, shardsJson } from '../../search/failures.js'
import { unknownParameter } from '../../search/parse/members.js'
import { readKeepAlive } from '../../search/parse/paging.js'
import { checkParameters } from '../../search/parse/parameters.js'
import { liveShards, type Shard } from '../../search/resolve/shard.js'
import { resolveContext } from '../../search/resolve/task.js'
import { canMatch } from '../../search/run/can-match.js'

const PARAMS = new Set([
  ...RESOLVE_PARAMS,
  'index',
  'keep_alive',
  'allow_partial_search_results',
  'index_filter',
])

export function openPointInTime(session: Session, params: JsonObject): JsonObject {
  const { folder } = session
  checkParameters(params, PARAMS, unknownParameter)
  const index = optional(params.index, 'index', readNames) ?? []
  const keepAlive = optional(params.keep_alive, 'keep_alive', readKeepAlive)
  if (index.length === 0) throw validationError('[index] is not specified')
  if (keepAlive === undefined) throw validationError('[keep_alive] is not specified')
  const allowsPartial = optional(
    params.allow_partial_search_results,
    'allow_partial_search_results',
    readBoolean,
  )

  const named = liveShards(folder, {
    index,
    indexOptions: readResolveOptions(params),
    poolsStatistics: false,
  })
  const shards = params.index_filter === undefined ? named : thatCanMatch(session, named, params.index_filter)
  const failures: Failure[] = []
  const { id } = openContext(folder, { kind: 'pit', shards, keepAlive }, (pinned) => {
    for (const shard of pinned) attemptIndex(shard.name, failures, () => shard.read(() => undefined))
    checkFailures(pinned.length, failures, allowsPartial ?? false)
    return pinned
  })
  return { id, _shards: { ...shardsJson(named.length, failures), skipped: named.length - shards.length } }
}

/** `index_filter` leaves out whole indices, never single documents. One that fails the test with an error stays. */
function thatCanMatch(session: Session, shards: readonly Shard[], filter: Json): Shard[] {
  const query = parseQuery(filter, session)
  const now = Date.now()
  const passes = (shard: Shard): boolean =>
    shard.read((reader) => canMatch(reader, resolveQuery(query, resolveContext({ session, now }, reader))))
  return shards
    .filter((shard) => attemptIndex(shard.name, [], () => passes(shard)) ?? true)
    .map((shard, position) => ({ ...shard, position }))
}

export function closePointInTime({ folder }: Session, params: JsonObject): JsonObject {
  refuseUnknown(params, ['id'], unknownParameter)
  const id = optional(params.id, 'id', readString)
  if (!id) throw illegalArgument('search context id is not provided')
  return { succeeded: true, num_freed: closeContext(folder, 'pit', id) }
}
