/// <reference lib="esnext.disposable" preserve="true" />

import type { Store } from '../store.js'
import type {
  BulkRequest,
  BulkResponse,
  CreateRequest,
  GetRequest,
  GetResponse,
  IndexRequest,
  MgetRequest,
  MgetResponse,
  UpdateRequest,
  UpdateResponse,
  WriteResponse,
} from '../types/documents.js'
import type {
  Aggregate,
  Hit,
  MsearchRequest,
  MsearchResponse,
  ScanRequest,
  ScrollRequest,
  SearchRequest,
  SearchResponse,
  TotalHits,
} from '../types/search.js'
import type {
  PositionRequest,
  PositionResponse,
  RowsRequest,
  Watch,
  WatchOptions,
  WatchRequest,
} from '../types/table.js'

export interface CallOptions {
  /**
   * Aborts the call, which then rejects with a `task_cancelled_exception` and has changed nothing. A write that
   * has already begun is finished instead, and resolves as usual.
   */
  readonly signal?: AbortSignal | undefined
}

/** The methods of `Calls`, each with a second argument and a promise for its answer. */
type Promised<Calls> = {
  readonly [Name in keyof Calls]: Calls[Name] extends (...args: infer Args) => infer Answer
    ? [] extends Args
      ? (request?: Args[0], options?: CallOptions) => Promise<Answer>
      : (request: Args[0], options?: CallOptions) => Promise<Answer>
    : Calls[Name] extends object
      ? Promised<Calls[Name]>
      : Calls[Name]
}

/** The methods that `Promised` cannot derive, because a mapped type loses type parameters and overloads. */
interface GenericCalls {
  index<T = unknown>(request: IndexRequest<T>, options?: CallOptions): Promise<WriteResponse>
  create<T = unknown>(request: CreateRequest<T>, options?: CallOptions): Promise<WriteResponse>
  update<T = unknown, Changes = Partial<T>>(
    request: UpdateRequest<T, Changes>,
    options?: CallOptions,
  ): Promise<UpdateResponse<T>>
  bulk<T = unknown>(request: BulkRequest<T>, options?: CallOptions): Promise<BulkResponse>
  get<T = unknown>(request: GetRequest, options?: CallOptions): Promise<GetResponse<T>>
  getSource<T = unknown>(request: Omit<GetRequest, 'stored_fields'>, options?: CallOptions): Promise<T>
  mget<T = unknown>(request: MgetRequest, options?: CallOptions): Promise<MgetResponse<T>>
  search<T = unknown, A = Record<string, Aggregate>>(
    request?: SearchRequest & { rest_total_hits_as_int?: false },
    options?: CallOptions,
  ): Promise<SearchResponse<T, TotalHits, A>>
  search<T = unknown, A = Record<string, Aggregate>>(
    request: SearchRequest & { rest_total_hits_as_int: true },
    options?: CallOptions,
  ): Promise<SearchResponse<T, number, A>>
  search<T = unknown, A = Record<string, Aggregate>>(
    request?: SearchRequest,
    options?: CallOptions,
  ): Promise<SearchResponse<T, TotalHits, A>>
  msearch<T = unknown>(request: MsearchRequest, options?: CallOptions): Promise<MsearchResponse<T>>
  scroll<T = unknown>(
    request: ScrollRequest & { rest_total_hits_as_int: true },
    options?: CallOptions,
  ): Promise<SearchResponse<T, number>>
  scroll<T = unknown>(request: ScrollRequest, options?: CallOptions): Promise<SearchResponse<T>>
  rows<T = unknown>(request?: RowsRequest, options?: CallOptions): Promise<SearchResponse<T>>
  position<T = unknown>(request: PositionRequest, options?: CallOptions): Promise<PositionResponse<T>>
  /** Resolves once the first page is known. The searches run on the store's thread, and the callback on this one. */
  watch<T = unknown>(
    request: WatchRequest,
    callback: (page: SearchResponse<T>) => void,
    options?: WatchOptions,
  ): Promise<Watch<T>>
  /**
   * Every hit in order, in bounded memory. Other calls may be made meanwhile; the scan does not see their writes.
   *
   * ```ts
   * const store = await openWorker('./data')
   * for await (const hit of store.scan<Product>({ index: 'shop', sort: 'price' })) console.log(hit._source)
   * ```
   */
  scan<T = unknown>(request?: ScanRequest, options?: CallOptions): AsyncIterableIterator<Hit<T>>
}

/**
 * A `Store` on a thread of its own. Every call returns a promise, and a failure is a `SortliteError`. The thread
 * runs the calls one at a time, in the order in which they were made.
 */
export interface WorkerStore
  extends GenericCalls,
    Promised<Omit<Store, keyof GenericCalls | 'close' | typeof Symbol.dispose>> {
  /** Waits for the calls that were made, closes the files and ends the thread. Any later call but `close` rejects. */
  close(): Promise<void>
  /** Closes the store at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void>
}
