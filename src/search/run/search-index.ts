import { SCORE_KEY } from '../../dsl/resolved/sort-key.js'
import { countMatches } from '../../engine/plan/count.js'
import { findTopDocs } from '../../engine/plan/top-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { SearchRequest } from '../parse/search-request.js'
import { tracksMaxScore } from '../resolve/hit-list.js'
import type { IndexSearch } from '../resolve/index-search.js'
import { type FoundDoc, findDocs } from './find.js'

/** What one index has found, before any source is read. */
export interface IndexResult {
  readonly search: IndexSearch
  readonly docs: FoundDoc[]
  /** The number of matches if it is below `countUpTo`; otherwise `countUpTo` or more. */
  readonly count: number
  readonly maxScore: number | undefined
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
  search: IndexSearch,
  request: SearchRequest,
  wanted: Wanted,
): IndexResult {
  const { start, size } = request
  const docs = findDocs(reader, search, start, wanted.docs)
  const foundAll = !start && !search.collapseField && docs.length < wanted.docs
  return {
    search,
    docs,
    count: foundAll || wanted.countUpTo === 0 ? docs.length : countMatches(reader, search, wanted.countUpTo),
    maxScore: size > 0 && tracksMaxScore(search) ? findMaxScore(reader, search, request, docs) : undefined,
  }
}

function findMaxScore(
  reader: IndexReader,
  { query, seed, keys }: IndexSearch,
  { start }: SearchRequest,
  docs: readonly FoundDoc[],
): number | undefined {
  const startsWithBest = keys.length === 0 && !start
  const [best] = startsWithBest ? docs : findTopDocs(reader, { query, seed, keys: [SCORE_KEY], size: 1 }).rows
  return best && Number(best.keys[0])
}
