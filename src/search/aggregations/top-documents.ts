// What `top_hits` and `top_metrics` share: the first documents of each bucket, across all indices.
import type { AggregationScope, Passes } from '../../dsl/aggregations/aggregation.js'
import { forIndex, IGNORE } from '../../dsl/aggregations/passes.js'
import { compareKeys, DOC_KEY, type RankedDoc, SCORE_KEY, type SortKey } from '../../dsl/resolved/sort-key.js'
import type { ResolvedKey, SortSpec } from '../../dsl/sort/sort-spec.js'
import { OwnerSorter } from '../../engine/aggregations/owner-sorter.js'
import { checkSortTypes, checkUnsigned } from '../run/sort-types.js'
import { asSearched, type SearchedIndex } from './searched-index.js'

/** About what one kept document takes, with its keys. */
const DOCUMENT_BYTES = 200

export interface TopDocument extends RankedDoc {
  /** The position of the document's index among those searched. */
  readonly position: number
}

/** The sort's keys in each index. */
export function resolveKeys(
  sort: readonly SortSpec[],
  { perIndex, nestedPath }: AggregationScope,
): readonly ResolvedKey[][] {
  return perIndex((context, position) =>
    sort.map((spec) => spec.resolve(nestedPath === '' ? context : { ...context, nestedPath }, position)),
  )
}

export interface TopRequest {
  /** Empty for relevance. */
  readonly keys: readonly (readonly ResolvedKey[])[]
  readonly size: number
  /** Whether the last of each document's keys is its score. */
  readonly trackScores: boolean
}

/** Each owner's first documents in order. Ties go by the index, and then by the document's number. */
export function* findTopDocuments(
  { keys, size, trackScores }: TopRequest,
  owners: number,
  { nestedPath: path, budget }: AggregationScope,
): Passes<TopDocument[][]> {
  const sorters: [position: number, keys: readonly SortKey[], sorter: OwnerSorter][] = []
  const counts = budget.numbers(owners)
  yield (index) => {
    const own = forIndex(keys, index)
    const order = own.length > 0 ? own : [SCORE_KEY]
    const scores = trackScores || order.some(({ source }) => source.kind === 'score')
    const all = [...order, DOC_KEY, ...(trackScores ? [SCORE_KEY] : [])]
    const sorter = new OwnerSorter(asSearched(index).columns, index, { keys: all, size, path, scores })
    sorters.push([index.position, order, sorter])
    counts.fill(0)
    return (batch) => {
      let kept = 0
      for (let at = 0; at < batch.owners.length; at++)
        kept += Number((counts[batch.owners[at] as number] as number)++ < size)
      budget.reserve(kept * DOCUMENT_BYTES)
      sorter.add(batch)
    }
  }

  const lists = Array.from({ length: owners }, (): TopDocument[] => [])
  let model: readonly ResolvedKey[] | undefined
  for (const [position, order, sorter] of sorters) {
    for (const [owner, docs] of sorter.results()) {
      model ??= keys[position]
      for (const check of [checkUnsigned, checkSortTypes])
        check({ keys: model ?? [] }, { keys: keys[position] ?? [] })
      const merged = (lists[owner] ?? []).concat(docs.map((doc) => ({ ...doc, position })))
      lists[owner] = merged.sort((a, b) => compareKeys(order, a.keys, b.keys)).slice(0, size)
    }
  }
  return lists
}

/** Reads something of each document, in one more pass that needs no matches. */
export function* readDocuments<T>(
  documents: readonly TopDocument[],
  read: (index: SearchedIndex, own: readonly TopDocument[]) => readonly T[],
): Passes<Map<TopDocument, T>> {
  const results = new Map<TopDocument, T>()
  yield (index) => {
    const own = documents.filter(({ position }) => position === index.position)
    const found = read(asSearched(index), own)
    for (const [at, document] of own.entries()) results.set(document, found[at] as T)
    return IGNORE
  }
  return results
}
