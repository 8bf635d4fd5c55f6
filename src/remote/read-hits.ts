import type { Json, JsonObject } from '../common/json.js'
import { stringifyJson } from '../common/json-writer.js'
import { readList, readNumber, readObject } from '../common/read.js'
import { type Endpoint, indexPath, readError, remoteError } from './endpoint.js'
import { listedFailures, unlistedGaps } from './partial-answer.js'

export interface CopySelection {
  /** Which documents to copy. Default: all. */
  readonly query?: Json
  /** The most documents to copy. */
  readonly limit?: number
  /** Documents in one request. Default: 1000. */
  readonly batchSize?: number
}

/** Longer than the writing of a page can take, retries included. */
const KEEP_ALIVE = '10m'

/** Pages of an index's hits, from one snapshot. By default in document order, so that ties fall alike in the copy. */
export async function* readHits(
  from: Endpoint,
  index: string,
  selection: CopySelection,
  search: JsonObject = { sort: ['_doc'] },
): AsyncGenerator<JsonObject[]> {
  const { query, limit = Number.POSITIVE_INFINITY, batchSize = 1000 } = selection
  if (limit === 0) return
  const url = `${indexPath(index)}/_search?scroll=${KEEP_ALIVE}&allow_partial_search_results=false`
  let page = await from('POST', url, stringifyJson({ query, ...search, size: Math.min(batchSize, limit) }))
  try {
    assertComplete(page, index)
    const wanted = Math.min(limit, totalOf(page))
    for (let read = 0; read < wanted; ) {
      if (read > 0)
        page = await from(
          'POST',
          '/_search/scroll',
          stringifyJson({ scroll: KEEP_ALIVE, scroll_id: page._scroll_id }),
        )
      assertComplete(page, index)
      const hits = hitsOf(page).slice(0, wanted - read)
      // A scroll moves on even when its answer is lost, as behind a proxy that then says 503.
      if (hits.length === 0) throw remoteError(`[${index}] gave only ${read} of its ${wanted} documents`)
      read += hits.length
      yield hits
    }
  } finally {
    // It expires anyway, so a failure here must not hide the outcome.
    await from('DELETE', '/_search/scroll', stringifyJson({ scroll_id: page._scroll_id })).catch(
      () => undefined,
    )
  }
}

/** A page that lacks hits cannot be asked for again, and its total may be too low to show the loss. */
function assertComplete(page: JsonObject, index: string): void {
  const failures = listedFailures(page).map((failure) => {
    const { reason = 'no reason given' } = readObject(failure, 'failure')
    return `a shard failed: ${readError(reason, 500).message}`
  })
  const gaps = [...unlistedGaps(page), ...failures]
  if (gaps.length > 0) throw remoteError(`[${index}] gave only part of its documents: ${gaps.join('; ')}`)
}

function totalOf(page: JsonObject): number {
  const total = readObject(readObject(page.hits, 'hits').total, 'hits.total')
  return readNumber(total.value, 'hits.total.value')
}

function hitsOf(page: JsonObject): JsonObject[] {
  return readList(readObject(page.hits, 'hits').hits ?? []).map((hit) => readObject(hit, 'hit'))
}
