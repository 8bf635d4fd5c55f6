// `terminate_after`: an index stops collecting after its first matches by document number, before it sorts.
import type { Clause } from '../../dsl/resolved/clause.js'
import { DOC_KEY } from '../../dsl/resolved/sort-key.js'
import { findTopDocs } from '../../engine/plan/top-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { SearchRequest } from '../parse/search-request.js'
import { type IndexSearch, withFilter } from '../resolve/index-search.js'

/** The search among the documents that are collected, or `undefined` if no match is left out. `size` hits are wanted. */
export function terminateEarly(
  reader: IndexReader,
  search: IndexSearch,
  { terminateAfter }: SearchRequest,
  size: number,
): IndexSearch | undefined {
  if (terminateAfter === undefined || terminateAfter >= reader.docCount) return undefined
  // With no hits to find and nothing to count, Elasticsearch collects no document, and so never stops.
  if (size === 0 && isCountedFromStatistics(reader, search)) return undefined
  const { query, seed } = search
  const { rows } = findTopDocs(reader, { query, seed, keys: [DOC_KEY], size: terminateAfter + 1 })
  const firstLeftOut = rows[terminateAfter]?.doc
  if (firstLeftOut === undefined) return undefined
  return withFilter(search, { kind: 'docs-before', doc: firstLeftOut })
}

/** Whether Lucene knows the total without collecting. Elasticsearch then reports it whole, even if it stopped early. */
export function isCountedFromStatistics(reader: IndexReader, { query, postFilter }: IndexSearch): boolean {
  if (postFilter) return false
  const clause = unwrapped(query)
  if (clause.kind === 'term') return true
  // In an index with nested objects, Elasticsearch adds a filter for root documents to these two.
  if (reader.layout.paths.length > 1) return false
  return (
    clause.kind === 'all' || (clause.kind === 'exists' && clause.field.hasDocValues && clause.field.indexed)
  )
}

/** The clause without the wrappers that change only its score. */
function unwrapped(clause: Clause): Clause {
  if (clause.kind === 'constant' || clause.kind === 'boost') return unwrapped(clause.clause)
  if (clause.kind !== 'bool' || clause.mustNot.length > 0) return clause
  const [only, second] = [...clause.must, ...clause.filter, ...clause.should]
  return only && !second ? unwrapped(only) : clause
}
