/// <reference lib="esnext.disposable" preserve="true" />

import type { CatCalls, ClusterCalls, InfoResponse, StoredScript } from './types/cluster.js'
import type { Acknowledged, Names, Timeouts, WithBody } from './types/common.js'
import type { LifecycleCalls } from './types/data-streams.js'
import type {
  BulkRequest,
  BulkResponse,
  ByQueryResponse,
  CreateRequest,
  DeleteByQueryRequest,
  DeleteRequest,
  GetRequest,
  GetResponse,
  IndexRequest,
  MgetRequest,
  MgetResponse,
  ReindexRequest,
  UpdateByQueryRequest,
  UpdateRequest,
  UpdateResponse,
  WriteResponse,
} from './types/documents.js'
import type { IndicesCalls } from './types/indices.js'
import type { CheckRequest, CheckResponse, CompactResponse } from './types/maintenance.js'
import type {
  Aggregate,
  ClearScrollRequest,
  ClosePointInTimeRequest,
  CountRequest,
  CountResponse,
  ExplainSortRequest,
  FreedResponse,
  Hit,
  MsearchRequest,
  MsearchResponse,
  OpenPointInTimeRequest,
  OpenPointInTimeResponse,
  ScanRequest,
  ScrollRequest,
  SearchRequest,
  SearchResponse,
  SortExplanation,
  TotalHits,
} from './types/search.js'
import type {
  PositionRequest,
  PositionResponse,
  RowsRequest,
  Watch,
  WatchOptions,
  WatchRequest,
} from './types/table.js'

/**
 * A folder of indices. Its calls are synchronous, and have the names, parameters and responses of the official
 * Elasticsearch client 8. Every failure throws a `SortliteError`.
 */
export interface Store {
  /** The absolute path of the folder. */
  readonly dir: string
  readonly indices: IndicesCalls
  readonly cluster: ClusterCalls
  readonly cat: CatCalls
  readonly ilm: LifecycleCalls

  /**
   * Writes a document, replacing any with its id. A missing index is created, and new fields are mapped.
   *
   * ```ts
   * store.index({ index: 'shop', id: '1', document: { price: [20, 4] } }).result // 'created'
   * ```
   */
  index<T = unknown>(request: IndexRequest<T>): WriteResponse
  /** As `index`, but fails with status 409 if the id is taken. */
  create<T = unknown>(request: CreateRequest<T>): WriteResponse
  /**
   * Merges changes into a document, in one transaction.
   *
   * ```ts
   * store.update({ index: 'shop', id: '1', doc: { stock: 3 }, doc_as_upsert: true }).result // 'updated'
   * ```
   */
  update<T = unknown, Changes = Partial<T>>(request: UpdateRequest<T, Changes>): UpdateResponse<T>
  /** A missing document gives `result: 'not_found'`, and does not throw. */
  delete(request: DeleteRequest): WriteResponse
  /**
   * Many writes, in one transaction per index. A refused document fails only its own item, so look at `errors`.
   *
   * ```ts
   * const operations = [{ index: { _id: '2' } }, { price: 9 }, { delete: { _id: '1' } }]
   * store.bulk({ index: 'shop', operations }).errors // false
   * ```
   */
  bulk<T = unknown>(request: BulkRequest<T>): BulkResponse
  deleteByQuery(request: DeleteByQueryRequest): ByQueryResponse
  /**
   * Writes the matching documents again, after a `script` has changed each. Without one, it fills the fields
   * that were mapped after the documents were written.
   *
   * ```ts
   * store.updateByQuery({ index: 'shop', script: 'ctx._source.price += 1' }).updated // 1
   * ```
   */
  updateByQuery(request: UpdateByQueryRequest): ByQueryResponse
  /** Copies documents into another index, which is how a field gets another type. */
  reindex(request: ReindexRequest): ByQueryResponse

  /**
   * A document by id. A missing document gives `found: false`; a missing index throws.
   *
   * ```ts
   * store.get<Product>({ index: 'shop', id: '1' })._source // { price: [20, 4] }
   * ```
   */
  get<T = unknown>(request: GetRequest): GetResponse<T>
  /** Only the `_source`. A missing document throws. */
  getSource<T = unknown>(request: Omit<GetRequest, 'stored_fields'>): T
  exists(request: GetRequest): boolean
  existsSource(request: Omit<GetRequest, 'stored_fields'>): boolean
  mget<T = unknown>(request: MgetRequest): MgetResponse<T>

  /**
   * A sorted page of the documents that match.
   *
   * ```ts
   * const { hits } = store.search<Product>({ index: 'shop', sort: [{ price: { mode: 'avg' } }] })
   * hits.hits.map((hit) => hit.sort) // [[9], [12]]
   * ```
   */
  search<T = unknown, A = Record<string, Aggregate>>(
    request?: SearchRequest & { rest_total_hits_as_int?: false },
  ): SearchResponse<T, TotalHits, A>
  search<T = unknown, A = Record<string, Aggregate>>(
    request: SearchRequest & { rest_total_hits_as_int: true },
  ): SearchResponse<T, number, A>
  search<T = unknown, A = Record<string, Aggregate>>(request?: SearchRequest): SearchResponse<T, TotalHits, A>
  count(request?: CountRequest): CountResponse
  msearch<T = unknown>(request: MsearchRequest): MsearchResponse<T>
  /** The next page of a search that was given `scroll`. */
  scroll<T = unknown>(request: ScrollRequest & { rest_total_hits_as_int: true }): SearchResponse<T, number>
  scroll<T = unknown>(request: ScrollRequest): SearchResponse<T>
  clearScroll(request: ClearScrollRequest): FreedResponse
  /** A view that later writes do not change, for the `pit` of a search. */
  openPointInTime(request: OpenPointInTimeRequest): OpenPointInTimeResponse
  closePointInTime(request: ClosePointInTimeRequest): FreedResponse
  /**
   * Extension: every hit in order, in bounded memory. The loop may write; the scan does not see that.
   *
   * ```ts
   * for (const hit of store.scan<Product>({ index: 'shop', sort: 'price' })) console.log(hit._source)
   * ```
   */
  scan<T = unknown>(request?: ScanRequest): IterableIterator<Hit<T>>
  /**
   * Extension: the hits at any offset, for a table with a scroll bar. The total is exact.
   *
   * ```ts
   * store.rows<Product>({ index: 'shop', sort: 'price', offset: 750_000, size: 50 }).hits.hits
   * ```
   */
  rows<T = unknown>(request?: RowsRequest): SearchResponse<T>
  /**
   * Extension: how many hits come before a document.
   *
   * ```ts
   * store.position({ index: 'shop', sort: 'price', id: '1' }).position // 0 for the cheapest
   * ```
   */
  position<T = unknown>(request: PositionRequest): PositionResponse<T>
  /**
   * Extension: calls back with the new page whenever a write, by any process, has changed it.
   *
   * ```ts
   * const watch = store.watch({ index: 'shop', sort: 'price' }, (page) => console.log(page.hits.hits))
   * watch.page // the page as it is now
   * watch.stop()
   * ```
   */
  watch<T = unknown>(
    request: WatchRequest,
    callback: (page: SearchResponse<T>) => void,
    options?: WatchOptions,
  ): Watch<T>
  /**
   * Extension: the plan and the SQL of a search and, with `ids`, why those documents come in their order.
   *
   * ```ts
   * store.explainSort({ index: 'shop', sort: 'price', ids: ['1', '2'] }).comparisons?.[0]?.decided_by // 'price'
   * ```
   */
  explainSort(request: ExplainSortRequest): SortExplanation

  /** Stores a script, which a sort or a query can then name by `id`. */
  putScript(
    request: WithBody<Timeouts & { id: string; context?: string }, { script: StoredScript }>,
  ): Acknowledged
  getScript(request: { id: string }): { _id: string; found: boolean; script?: StoredScript }
  deleteScript(request: Timeouts & { id: string }): Acknowledged

  info(): InfoResponse
  ping(): boolean

  /** Writes a compact copy without WAL files, fit to commit, into a folder that holds no store yet. */
  snapshot(dir: string): void
  /** Verifies each file, and that its values are those of its documents. Damage is reported, not thrown. */
  check(request?: CheckRequest): CheckResponse
  /** Gives the space of deleted documents back to the file system. */
  compact(request?: { index?: Names }): CompactResponse
  /** Closes the files, and removes a throw-away store. Any later call but `close` throws. */
  close(): void
  /** Closes the store at the end of a `using` block. */
  [Symbol.dispose](): void
}
