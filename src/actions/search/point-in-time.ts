import { illegalArgument, validationError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readBoolean, readString, refuseUnknown } from '../../common/read.js'
import { RESOLVE_PARAMS, readNames, readResolveOptions } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import { closeContext, openContext } from '../../search/contexts/registry.js'
import { attempt, checkFailures, type Failure, shardsJson } from '../../search/failures.js'
import { unknownParameter } from '../../search/parse/members.js'
import { readKeepAlive } from '../../search/parse/paging.js'
import { checkParameters } from '../../search/parse/parameters.js'
import { liveShards } from '../../search/resolve/shard.js'

const PARAMS = new Set([...RESOLVE_PARAMS, 'index', 'keep_alive', 'allow_partial_search_results'])

export function openPointInTime({ folder }: Session, params: JsonObject): JsonObject {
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

  const shards = liveShards(folder, {
    index,
    indexOptions: readResolveOptions(params),
    poolsStatistics: false,
  })
  const failures: Failure[] = []
  const { id } = openContext(folder, { kind: 'pit', shards, keepAlive }, (pinned) => {
    for (const shard of pinned) attempt(shard.name, failures, () => shard.read(() => undefined))
    checkFailures(pinned.length, failures, allowsPartial ?? false)
    return pinned
  })
  return { id, _shards: shardsJson(shards.length, failures) }
}

export function closePointInTime({ folder }: Session, params: JsonObject): JsonObject {
  refuseUnknown(params, ['id'], unknownParameter)
  const id = optional(params.id, 'id', readString)
  if (!id) throw illegalArgument('search context id is not provided')
  return { succeeded: true, num_freed: closeContext(folder, 'pit', id) }
}
