import { validationError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional, readBoolean, readString, refuseUnknown } from '../../common/read.js'
import { readNames } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import { type Aggregated, runAggregations } from '../../search/aggregations/run.js'
import { closeContext, closeContexts, openContext, useContext } from '../../search/contexts/registry.js'
import { allShardsFailed, refuseTimeouts } from '../../search/failures.js'
import { unknownParameter } from '../../search/parse/members.js'
import { readKeepAlive } from '../../search/parse/paging.js'
import type { SearchRequest } from '../../search/parse/search-request.js'
import { HitStream } from '../../search/pipeline/stream.js'
import { liveShards } from '../../search/resolve/shard.js'
import { type SearchTask, startTask } from '../../search/resolve/task.js'
import { hitsJson, searchResponse } from '../../search/response.js'

/** How many sort keys an open scroll may hold ahead of its client. */
const MAX_BATCH = 10_000

/** A search with `scroll`: takes the snapshot and gives the first page. */
export function openScroll(session: Session, request: SearchRequest, keepAlive: number): JsonObject {
  const started = performance.now()
  const { folder } = session
  let aggregated: Aggregated | undefined
  const { id, content } = openContext(
    folder,
    { kind: 'scroll', shards: liveShards(folder, request), keepAlive },
    (shards) => {
      const task = startTask(session, request, shards)
      const stream = new HitStream(task, request, request.size, MAX_BATCH)
      aggregated = aggregateScroll(task, stream)
      return stream
    },
  )
  const response = nextPage(session, id, content, started, request.totalAsInt)
  if (aggregated?.json) response.aggregations = aggregated.json
  if (aggregated?.timedOut) response.timed_out = true
  return response
}

/** Only the first page has aggregations. An index that fails them fails the scroll, whose hits it is part of. */
function aggregateScroll(task: SearchTask, { request, summary }: HitStream): Aggregated {
  const { searches, shardCount } = summary
  const aggregated = runAggregations(task, request.aggregations, searches, request)
  if (Array.isArray(aggregated))
    throw allShardsFailed(
      aggregated.flatMap(({ shard, error }) => (error ? [{ index: shard.name, error }] : [])),
    )
  if (aggregated.timedOut && !request.allowsPartial)
    refuseTimeouts(
      shardCount,
      searches.map(({ shard }) => shard.name),
    )
  return aggregated
}

export function scroll(session: Session, params: JsonObject): JsonObject {
  const started = performance.now()
  refuseUnknown(params, ['scroll_id', 'scroll', 'rest_total_hits_as_int'], unknownParameter)
  const id = optional(params.scroll_id, 'scroll_id', readString)
  if (id === undefined) throw validationError('scrollId is missing')
  const totalAsInt = optional(params.rest_total_hits_as_int, 'rest_total_hits_as_int', readBoolean) ?? false
  const stream = useContext(session.folder, 'scroll', id, optional(params.scroll, 'scroll', readKeepAlive))
  return nextPage(session, id, stream, started, totalAsInt)
}

function nextPage(
  { folder }: Session,
  id: string,
  stream: HitStream,
  started: number,
  totalAsInt: boolean,
): JsonObject {
  const { request, summary } = stream
  try {
    const hits = hitsJson(stream.take(request.size), summary, { totalUpTo: request.totalUpTo, totalAsInt })
    return { _scroll_id: id, ...searchResponse(started, summary, hits) }
  } catch (error) {
    // The page is lost, so the scroll must not go on as if it had been read.
    closeContext(folder, 'scroll', id)
    throw error
  }
}

export function clearScroll({ folder }: Session, params: JsonObject): JsonObject {
  refuseUnknown(params, ['scroll_id'], unknownParameter)
  const ids = optional(params.scroll_id, 'scroll_id', readNames) ?? []
  if (ids.length === 0) throw validationError('no scroll ids specified')
  const close = (id: string): number =>
    id === '_all' ? closeContexts(folder, 'scroll') : closeContext(folder, 'scroll', id)
  return { succeeded: true, num_freed: ids.reduce((freed, id) => freed + close(id), 0) }
}
