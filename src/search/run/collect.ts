import { SCORE_KEY } from '../../dsl/resolved/sort-key.js'
import { countMatches } from '../../engine/plan/count.js'
import { findTopDocs } from '../../engine/plan/top-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type IndexSearch, resolveSearch } from '../resolve/index-search.js'
import { tracksMaxScore } from '../resolve/listing.js'
import type { Scope } from '../resolve/scope.js'
import { attempt, checkFailures, type Failure } from './failures.js'
import { findMatches, type Match } from './matches.js'
import { Merger } from './merge.js'

/** What the indices have found, before any source is read. */
export interface Collected {
  /** Of the indices that answered. */
  readonly searches: readonly IndexSearch[]
  readonly failures: readonly Failure[]
  /** How many indices answered or failed. */
  readonly shardCount: number
  /** From the request's start on, in its direction. */
  readonly matches: readonly Match[]
  /** Exact up to the request's `totalUpTo`; beyond it, only known to be larger. */
  readonly total: number
  readonly maxScore: number | undefined
}

/** Searches the indices one after the other, so that only one is in use at a time, and merges as it goes. */
export function collect(scope: Scope, request: SearchRequest, limit: number): Collected {
  const { start, totalUpTo = -1 } = request
  const merger = new Merger(limit, start?.backwards ?? false)
  const searches: IndexSearch[] = []
  const failures: Failure[] = []
  let total = 0
  let maxScore: number | undefined

  for (const shard of scope.shards) {
    const found = attempt(shard.name, failures, () =>
      shard.read((reader) => {
        if (shard.unlessHidden && reader.mapping.settings.hidden) return undefined
        const search = resolveSearch(scope, request, shard, reader)
        const matches = findMatches(reader, search, start, limit)
        const areAll = !start && !search.collapseField && matches.length < limit
        const count =
          areAll || total > totalUpTo ? matches.length : countMatches(reader, search, totalUpTo - total + 1)
        const best =
          request.size > 0 && tracksMaxScore(search) ? bestScore(reader, search, request, matches) : undefined
        return { search, matches, count, best }
      }),
    )
    if (!found) continue
    searches.push(found.search)
    merger.add(found.search, found.matches)
    total += found.count
    if (found.best !== undefined) maxScore = Math.max(maxScore ?? found.best, found.best)
  }

  const shardCount = searches.length + failures.length
  checkFailures(shardCount, failures, request.allowsPartial)
  return { searches, failures, shardCount, matches: merger.matches, total, maxScore }
}

function bestScore(
  reader: IndexReader,
  { query, seed, keys }: IndexSearch,
  { start }: SearchRequest,
  matches: readonly Match[],
): number | undefined {
  const startsWithBest = keys.length === 0 && !start
  const [best] = startsWithBest
    ? matches
    : findTopDocs(reader, { query, seed, keys: [SCORE_KEY], size: 1 }).rows
  return best && Number(best.keys[0])
}
