import type { Clause } from '../../dsl/resolved/clause.js'
import { compareKey, type RankedDoc, SCORE_KEY } from '../../dsl/resolved/sort-key.js'
import { docsOf } from '../../engine/plan/general.js'
import { scoreDocs } from '../../engine/plan/read-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { Rescorer } from '../parse/rescore.js'
import type { IndexSearch } from '../resolve/index-search.js'
import { type FoundDoc, findDocs, type Start } from './find.js'

/** One index's first `size` documents, after each rescorer in turn has scored and ordered the best ones again. */
export function findRescoredDocs(
  reader: IndexReader,
  search: IndexSearch,
  start: Start,
  size: number,
): FoundDoc[] {
  const docs = findDocs(reader, search, start, Math.max(size, rescoreWindow(search)))
  return rescoreLists(reader, search, [docs]).flat().slice(0, size)
}

/** How many of a list's best documents the rescorers need. */
export function rescoreWindow({ rescorers }: IndexSearch): number {
  return rescorers.reduce((most, { windowSize }) => Math.max(most, windowSize), 0)
}

/** Rescores each list by itself. The lists are in the order of relevance, and share one run of each query. */
export function rescoreLists<Doc extends RankedDoc>(
  reader: IndexReader,
  { rescorers, seed }: IndexSearch,
  lists: readonly (readonly Doc[])[],
): readonly (readonly Doc[])[] {
  return rescorers.reduce((current, rescorer) => {
    const windows = current.flatMap((docs) => docs.slice(0, rescorer.windowSize))
    const scores = scoreDocs(reader, { query: rescorer.query, seed }, docsOf(windows))
    return current.map((docs) => rescore(docs, rescorer, scores))
  }, lists)
}

/**
 * A document beyond the window is weighted like one that the second query misses, and all are sorted together,
 * as in Elasticsearch. So a second query that lowers scores can lift documents from beyond the window.
 */
function rescore<Doc extends RankedDoc>(
  docs: readonly Doc[],
  { windowSize, queryWeight, rescoreQueryWeight, combine }: Rescorer<Clause>,
  scores: ReadonlyMap<number, number>,
): Doc[] {
  return docs
    .map((found, at) => {
      const first = Math.fround(Number(found.keys[0]) * queryWeight)
      const second = at < windowSize ? scores.get(found.doc) : undefined
      const score = second === undefined ? first : combine(first, Math.fround(second * rescoreQueryWeight))
      return { ...found, keys: found.keys.with(0, Math.fround(score)) }
    })
    .sort((a, b) => compareKey(SCORE_KEY, a.keys[0] ?? null, b.keys[0] ?? null) || a.doc - b.doc)
}
