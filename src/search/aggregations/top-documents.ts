// What `top_hits` and `top_metrics` share: the first documents of each bucket, across all indices.
import { unsupported } from '../../common/errors.js'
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
  /** Whether the search's `rescore` applies. */
  readonly rescores?: boolean
}

/** Each owner's first documents in order. Ties go by the index, and then by the document's number. */
export function* findTopDocuments(
  { keys, size, trackScores, rescores = false }: TopRequest,
  owners: number,
  { nestedPath: path, budget }: AggregationScope,
): Passes<TopDocument[][]> {
  const sorters: [position: number, keys: readonly SortKey[], sorter: OwnerSorter][] = []
  const counts = budget.numbers(owners)
  let isRescored = false
  yield (index) => {
    const own = forIndex(keys, index)
    const order = own.length > 0 ? own : [SCORE_KEY]
    const scores = trackScores || order.some(({ source }) => source.kind === 'score')
    const all = [...order, DOC_KEY, ...(trackScores ? [SCORE_KEY] : [])]
    const { columns, rescoring } = asSearched(index)
    isRescored = rescores && rescoring !== undefined
    if (isRescored && path !== '') throw unsupported('[rescore] of the nested hits of [top_hits]')
    const needed = Math.max(size, rescores ? (rescoring?.window ?? 0) : 0)
    const sorter = new OwnerSorter(columns, index, { keys: all, size: needed, path, scores })
    sorters.push([index.position, order, sorter])
    counts.fill(0)
    return (batch) => {
      let kept = 0
      for (let at = 0; at < batch.owners.length; at++)
        kept += Number((counts[batch.owners[at] as number] as number)++ < needed)
      budget.reserve(kept * DOCUMENT_BYTES)
      sorter.add(batch)
    }
  }

  const found = new Map(sorters.map(([position, , sorter]) => [position, [...sorter.results()]]))
  if (isRescored) yield* rescoreBuckets(found)

  const lists = Array.from({ length: owners }, (): TopDocument[] => [])
  let model: readonly ResolvedKey[] | undefined
  for (const [position, order] of sorters) {
    for (const [owner, docs] of found.get(position) ?? []) {
      model ??= keys[position]
      for (const check of [checkUnsigned, checkSortTypes])
        check({ keys: model ?? [] }, { keys: keys[position] ?? [] })
      const merged = (lists[owner] ?? []).concat(docs.map((doc) => ({ ...doc, position })))
      lists[owner] = merged.sort((a, b) => compareKeys(order, a.keys, b.keys)).slice(0, size)
    }
  }
  return lists
}

/** Puts in place of each index's documents of each owner the rescored ones, in a pass that needs no matches. */
function* rescoreBuckets(found: Map<number, [owner: number, docs: readonly RankedDoc[]][]>): Passes<void> {
  yield (index) => {
    const buckets = found.get(index.position) ?? []
    const rescored = asSearched(index).rescoring?.apply(buckets.map(([, docs]) => docs))
    found.set(
      index.position,
      buckets.map(([owner, docs], at) => [owner, rescored?.[at] ?? docs]),
    )
    return IGNORE
  }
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
