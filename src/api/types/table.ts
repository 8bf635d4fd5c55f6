/// <reference lib="esnext.disposable" preserve="true" />
import type { ShardStatistics } from './common.js'
import type { Hit, ScanRequest, SearchRequest, SearchResponse } from './search.js'

/** The query, the sort and what a hit shows, as in a search. */
type TableRequest = Omit<ScanRequest, 'size' | 'search_after' | 'terminate_after' | 'slice' | 'body'> &
  Pick<SearchRequest, 'pit' | 'indices_boost'>

export type RowsRequest = TableRequest & {
  /** How many hits come before the first one shown. It has no limit. Default: 0. */
  offset?: number
  /** Default: 10. */
  size?: number
}

export type PositionRequest = TableRequest & {
  id: string
  /** The index that holds the document, if several have its id. Default: the one whose document comes first. */
  document_index?: string
}

export interface PositionResponse<T = unknown> {
  took: number
  _shards: ShardStatistics
  /** False if no document has the id, or if it does not match the query. */
  found: boolean
  /** How many hits come before it: its `offset` in `rows`. */
  position?: number
  hit?: Hit<T>
  /** How many hits there are. */
  total: number
}

/** A search, or with `offset` a request of `rows`. */
export type WatchRequest = (SearchRequest & { offset?: undefined }) | RowsRequest

export interface WatchOptions {
  /** Milliseconds between two looks at the indices. Default: 100. */
  interval?: number | undefined
  /** Hears of a search that fails, as when its index is deleted. The watch goes on. Default: a process warning. */
  onError?: ((error: Error) => void) | undefined
}

export interface Watch<T = unknown> {
  /** The latest page, which at first is the page as it was when the watch began. */
  readonly page: SearchResponse<T>
  /** The callback is not called after this. Closing the store stops its watches too. */
  stop(): void
  [Symbol.dispose](): void
}
