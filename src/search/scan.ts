import { illegalArgument } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import type { Session } from '../folder/session.js'
import { closeContext, openContext, useContext } from './contexts/registry.js'
import { parseSearch } from './parse/search-request.js'
import { scopeOf } from './scope.js'
import { liveShards } from './shard.js'
import { HitStream } from './stream.js'

const FIRST_BATCH = 256
/** How many sort keys a scan holds at most, and how many hits. */
const MAX_BATCH = 65_536
const HITS_HELD = 256

const PAGING_PARAMS = ['from', 'size', 'scroll', 'pit', 'slice', 'collapse', 'search_before']

/**
 * Every hit of a search, in order, as the indices were when the first is asked for. The caller may write
 * meanwhile. Unless the request allows partial results, an index that fails ends the scan with its error.
 */
export function* scanHits(session: Session, params: JsonObject): Generator<JsonObject, void, undefined> {
  const paging = PAGING_PARAMS.find((name) => params[name] !== undefined)
  if (paging) throw illegalArgument(`[${paging}] cannot be used in a scan, which gives every hit`)
  const allowsPartial = params.allow_partial_search_results ?? false
  const parsed = parseSearch({ ...params, allow_partial_search_results: allowsPartial }, session)
  if (parsed.start?.backwards) throw illegalArgument('a scan cannot start from a [previous] cursor')
  // No total and no best score is shown, and no result window applies.
  const request = { ...parsed, size: 0, totalUpTo: undefined }

  const { folder } = session
  const { id } = openContext(
    folder,
    { kind: 'scan', shards: liveShards(folder, request), keepAlive: Number.POSITIVE_INFINITY },
    (shards) => new HitStream(scopeOf(session, request, shards), request, FIRST_BATCH, MAX_BATCH),
  )
  try {
    for (;;) {
      const hits = useContext(folder, 'scan', id).take(HITS_HELD)
      yield* hits
      if (hits.length < HITS_HELD) return
    }
  } finally {
    closeContext(folder, 'scan', id)
  }
}
