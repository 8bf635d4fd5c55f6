import { SCORE_KEY } from '../../dsl/resolved/sort-key.js'
import { countMatches } from '../../engine/plan/count.js'
import type { Total } from '../../engine/plan/scan.js'
import { findTopDocs } from '../../engine/plan/top-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { SearchRequest } from '../parse/search-request.js'
import { tracksMaxScore } from '../resolve/hit-list.js'
import type { IndexSearch } from '../resolve/index-search.js'
import { type FoundDoc, findPage, type Start } from './find.js'
import { findRescoredDocs } from './rescore.js'
import { isCountedFromStatistics, terminateEarly } from './terminate-after.js'

/** What one index has found, before any source is read. */
export interface IndexResult {
  readonly search: IndexSearch
  readonly docs: FoundDoc[]
  /** The number of matches if it is below `countUpTo`; otherwise `countUpTo` or more. */
  readonly count: number
  readonly maxScore: number | undefined
  /** Whether `terminate_after` left matches out. `search` then has a filter that does the same. */
  readonly terminatedEarly: boolean
}

/** How much one index is asked for. */
export interface Wanted {
  readonly docs: number
  /** Counting may stop here. It is 0 if no total is needed, or the earlier indices have reached its limit. */
  readonly countUpTo: number
}

/** Runs a resolved search on its index. */
export function searchIndex(
  reader: IndexReader,
  resolved: IndexSearch,
  request: SearchRequest,
  wanted: Wanted,
): IndexResult {
  const { start, size } = request
  const search = terminateEarly(reader, resolved, request, wanted.docs) ?? resolved
  const terminatedEarly = search !== resolved
  const rescores = search.rescorers.length > 0 && size > 0
  const counted = terminatedEarly && isCountedFromStatistics(reader, resolved) ? resolved : search
  const sharesCount = counted === search && wanted.countUpTo > 0 && search.query.kind !== 'all'
  const total: Total | undefined = sharesCount ? { upTo: wanted.countUpTo, memory: search.memory } : undefined
  const { docs, count } = rescores
    ? { docs: findRescoredDocs(reader, search, start, wanted.docs), count: undefined }
    : findPage(reader, search, start, wanted.docs, { total })

  const foundAll = counted === search && !start && !search.collapseField && docs.length < wanted.docs
  return {
    search,
    docs,
    count:
      foundAll || wanted.countUpTo === 0
        ? docs.length
        : (count ?? countMatches(reader, counted, wanted.countUpTo)),
    maxScore: size > 0 ? findMaxScore(reader, search, start, docs) : undefined,
    terminatedEarly,
  }
}

function findMaxScore(
  reader: IndexReader,
  search: IndexSearch,
  start: Start,
  docs: readonly FoundDoc[],
): number | undefined {
  const { query, seed, keys, rescorers } = search
  const startsWithBest = rescorers.length > 0 || (keys.length === 0 && !start)
  if (!startsWithBest && !tracksMaxScore(search)) return undefined
  const [best] = startsWithBest ? docs : findTopDocs(reader, { query, seed, keys: [SCORE_KEY], size: 1 }).rows
  return best && Number(best.keys[0])
}
