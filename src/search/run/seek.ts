// Finds the place of an offset in the merged order of several indices, without listing what lies before it.
//
// Each round picks one document, the pivot, and counts the matches before it in every index. That tells on
// which side of the pivot the offset lies, and rules the other side out.
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { IndexSearch } from '../resolve/index-search.js'
import { countDocsBefore, type FoundDoc, findDocs, positionOf, type Start } from './find.js'

/** Reads one index, which must be as it was when its matches were counted. */
export type ReadIndex = <T>(search: IndexSearch, work: (reader: IndexReader) => T) => T

/** The matches of one index that are not ruled out yet: those from number `low` up to, but without, `high`. */
interface Candidates {
  readonly search: IndexSearch
  readonly low: number
  readonly high: number
}

/** Seeking ends once the indices together have to list no more than this many documents to reach the offset. */
const CHEAP_TO_LIST = 4000

/**
 * Returns a start near the offset, and how many documents lie between the two. `offset` must be below the sum
 * of the counts.
 */
export function seek(
  counts: ReadonlyMap<IndexSearch, number>,
  offset: number,
  read: ReadIndex,
): { start: Start; skip: number } {
  let all = Array.from(counts, ([search, high]): Candidates => ({ search, low: 0, high }))
  let start: Start
  let skip = offset
  for (let trustsEstimate = true; skip * counts.size > CHEAP_TO_LIST; ) {
    const count = countOf(all)
    const { candidates, at } = pickPivot(all, trustsEstimate ? estimate(all, skip) : Math.floor(count / 2))
    const { search, low } = candidates
    const position = positionOf(
      read(search, (reader) => findDocs(reader, search, start, 1, at))[0] as FoundDoc,
    )
    const before = all.map((other) => {
      if (other === candidates) return low + at
      if (other.low === other.high) return other.low
      return read(other.search, (reader) => countDocsBefore(reader, other.search, position))
    })

    const earlier = all.map((each, index) => ({ ...each, high: before[index] as number }))
    const passed = countOf(earlier) + 1
    if (passed > skip) {
      all = earlier
      trustsEstimate = countOf(all) <= count / 2 || !trustsEstimate
      continue
    }
    all = all.map((each, index) => ({
      ...each,
      low: (before[index] as number) + Number(each === candidates),
    }))
    trustsEstimate = passed >= skip / 2 || !trustsEstimate
    start = { position, backwards: false }
    skip -= passed
  }
  return { start, skip }
}

function countOf(all: readonly Candidates[]): number {
  return all.reduce((sum, { low, high }) => sum + high - low, 0)
}

/** Where to look if the indices hold alike values: two standard deviations early, since only skipping on is cheap. */
function estimate(all: readonly Candidates[], skip: number): number {
  const others = all.filter(({ low, high }) => low < high).length - 1
  const deviation = Math.sqrt(skip * (1 - skip / countOf(all)) * others)
  return Math.max(0, Math.floor(Math.max(skip / 2, skip - 2 * deviation)) - 1)
}

/**
 * Picks a document whose place among all candidates is likely to be `place`. The index is the right one if
 * the indices follow each other by name, and the place within it is right if their values are alike.
 */
function pickPivot(all: readonly Candidates[], place: number): { candidates: Candidates; at: number } {
  let end = 0
  const candidates = all.find(({ low, high }) => {
    end += high - low
    return place < end
  }) as Candidates
  return { candidates, at: Math.floor((place * (candidates.high - candidates.low)) / countOf(all)) }
}
