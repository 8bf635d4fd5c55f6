import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { optional } from '../../common/read.js'
import type { Session } from '../../indices/session.js'
import { closeContext, openContext, useContext } from '../../search/contexts/registry.js'
import { parseSlice } from '../../search/parse/paging.js'
import type { SearchRequest } from '../../search/parse/search-request.js'
import { parseSearch } from '../../search/pipeline/parse-search.js'
import { HitStream } from '../../search/pipeline/stream.js'
import { liveShards } from '../../search/resolve/shard.js'
import { startTask } from '../../search/resolve/task.js'

const DEFAULT_SIZE = 256
/** How many sort keys a scan holds at most. */
const MAX_BATCH = 65_536

const REFUSED = ['from', 'scroll', 'pit', 'collapse', 'rescore', 'search_before', 'aggs', 'aggregations']

/**
 * Every hit of a search, in order, as the indices were when the first is asked for, so the caller may write
 * meanwhile. `size` hits are held at a time.
 */
export function* scanHits(session: Session, params: JsonObject): Generator<JsonObject, void, undefined> {
  for (const hits of scanPages(session, params)) yield* hits
}

/** The same hits, `size` at a time. The last page is shorter, and may be empty. */
export function* scanPages(session: Session, params: JsonObject): Generator<JsonObject[], void, undefined> {
  const { folder } = session
  const parsed = parseScan(session, params)
  const size = Math.min(parsed.size, MAX_BATCH)
  // No total and no best score is shown, and no result window applies.
  const request = { ...parsed, size: 0, totalUpTo: undefined }
  const { id } = openContext(
    folder,
    { kind: 'scan', shards: liveShards(folder, request), keepAlive: Number.POSITIVE_INFINITY },
    (shards) => new HitStream(startTask(session, request, shards), request, size, MAX_BATCH),
  )
  try {
    for (;;) {
      const hits = useContext(folder, 'scan', id).take(size)
      yield hits
      if (hits.length < size) return
    }
  } finally {
    closeContext(folder, 'scan', id)
  }
}

/** A scan has no `_shards` to report a failed index in, so by default that fails it. */
function parseScan(session: Session, params: JsonObject): SearchRequest {
  const refused = REFUSED.find((name) => params[name] !== undefined)
  if (refused) throw illegalArgument(`[${refused}] cannot be used in a scan, which gives every hit`)
  const { slice, size = DEFAULT_SIZE, allow_partial_search_results = false, ...others } = params
  const request = parseSearch({ ...others, size, allow_partial_search_results }, session)
  if (request.size === 0) throw illegalArgument('[size] cannot be [0] in a scan')
  if (request.start?.backwards) throw illegalArgument('a scan cannot start from a [previous] cursor')
  return { ...request, slice: optional(slice, 'slice', parseSlice) }
}
