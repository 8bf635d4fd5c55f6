// Only compiled, never run: what a program that is typed with the official client hands to sortlite.
import type { estypes } from '@elastic/elasticsearch'
import type { Mappings, Property, Query, Sort, Store } from 'sortlite'
import type { WorkerStore } from 'sortlite/worker'

declare const store: Store
declare const worker: WorkerStore
declare const query: estypes.QueryDslQueryContainer
declare const sort: estypes.Sort
declare const key: estypes.SortCombinations
declare const mappings: estypes.MappingTypeMapping
declare const property: estypes.MappingProperty
declare const settings: estypes.IndicesIndexSettings
declare const aggs: Record<string, estypes.AggregationsAggregationContainer>
declare const highlight: estypes.SearchHighlight
declare const collapse: estypes.SearchFieldCollapse
declare const runtime_mappings: estypes.MappingRuntimeFields
declare const script: estypes.Script
declare const sortValues: estypes.SortResults

export const named: [Query | undefined, Sort, Mappings, Property] = [query, sort, mappings, property]

store.indices.create({ index: 'shop', mappings, settings })
store.indices.putMapping({ index: 'shop', properties: { price: property } })
store.search({ index: 'shop', query, sort, search_after: sortValues })
store.search({ query: { bool: { filter: [query, { term: { brand: 'acme' } }] } }, sort: [key, 'price'] })
store.search({ aggs, highlight, collapse, runtime_mappings })
store.search({ sort: { _script: { type: 'number', script } } })
store.count({ query })
store.deleteByQuery({ index: 'shop', query })
store.scan({ query, sort })

// The last hit may not exist, and its `sort` is optional.
const { hits } = store.search<{ price: number }>({ sort })
store.search({ sort, search_after: hits.hits.at(-1)?.sort })
store.search({ sort, search_before: hits.hits[0]?.sort })
store.search({ sort, cursor: store.search({ sort, cursor: true }).cursor?.next })

const page = await worker.search<{ price: number }>({ query, sort, search_after: hits.hits.at(-1)?.sort })
export const price: number | undefined = page.hits.hits[0]?._source?.price
export const total: number | undefined = (await worker.search({ rest_total_hits_as_int: true })).hits.total
export const exists: boolean = await worker.indices.exists(
  { index: 'shop' },
  { signal: AbortSignal.timeout(1) },
)

// Mistakes in a literal are still found.
// @ts-expect-error
store.search({ sort: [{ price: { mode: 'mean' } }] })
// @ts-expect-error
store.search({ query: { trem: { brand: 'acme' } } })
// @ts-expect-error
store.indices.create({ index: 'shop', mappings: { properties: { price: { type: 'lnog' } } } })
// @ts-expect-error
worker.indices.create({})
