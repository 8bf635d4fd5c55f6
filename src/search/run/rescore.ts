import type { Clause } from '../../dsl/resolved/clause.js'
import { compareKey, SCORE_KEY } from '../../dsl/resolved/sort-key.js'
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
  const { rescorers, seed } = search
  const needed = rescorers.reduce((most, { windowSize }) => Math.max(most, windowSize), size)
  let docs = findDocs(reader, search, start, needed)
  for (const rescorer of rescorers) docs = rescore(reader, docs, rescorer, seed)
  return docs.slice(0, size)
}

/**
 * A document beyond the window is weighted like one that the second query misses, and all are sorted together,
 * as in Elasticsearch. So a second query that lowers scores can lift documents from beyond the window.
 */
function rescore(
  reader: IndexReader,
  docs: readonly FoundDoc[],
  { windowSize, query, queryWeight, rescoreQueryWeight, combine }: Rescorer<Clause>,
  seed: number,
): FoundDoc[] {
  const scores = scoreDocs(reader, { query, seed }, docsOf(docs.slice(0, windowSize)))
  return docs
    .map((found) => {
      const first = Math.fround(Number(found.keys[0]) * queryWeight)
      const second = scores.get(found.doc)
      const score = second === undefined ? first : combine(first, Math.fround(second * rescoreQueryWeight))
      return { ...found, keys: found.keys.with(0, Math.fround(score)) }
    })
    .sort((a, b) => compareKey(SCORE_KEY, a.keys[0] ?? null, b.keys[0] ?? null) || a.doc - b.doc)
}
