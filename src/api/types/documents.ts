import type {
  Duration,
  ErrorDetails,
  Filtered,
  IndexOptions,
  Long,
  Names,
  Script,
  ShardStatistics,
  SourceFilter,
  SourceOptions,
  WithBody,
} from './common.js'
import type { Query, QueryStringOptions, Sort } from './dsl.js'

type VersionType = 'internal' | 'external' | 'external_gte'

/** Checked, and always met: a write is visible and durable when its call returns. */
interface WriteOptions extends Filtered {
  refresh?: boolean | 'true' | 'false' | 'wait_for'
  timeout?: Duration
  wait_for_active_shards?: number | 'all'
}

/** Write only if the document is still the one that was read. */
interface IfUnchanged {
  if_seq_no?: number
  if_primary_term?: number
}

interface Versioned {
  version?: Long
  version_type?: VersionType
}

interface DocumentAddress {
  index: string
  id: string
  routing?: string
}

type WithDocument<T> = { document: T } | { body: T }

export type IndexRequest<T = unknown> = Omit<DocumentAddress, 'id'> &
  WithDocument<T> &
  WriteOptions &
  IfUnchanged &
  Versioned & {
    /** Default: a new, unique id. */
    id?: string
    op_type?: 'index' | 'create'
    require_alias?: boolean
    require_data_stream?: boolean
  }

export type CreateRequest<T = unknown> = DocumentAddress &
  WithDocument<T> &
  WriteOptions & { require_alias?: boolean; require_data_stream?: boolean }

export interface DeleteRequest extends DocumentAddress, WriteOptions, IfUnchanged, Versioned {}

interface UpdateBody<T = unknown, Changes = Partial<T>> {
  /** Merged into the document: objects member by member, anything else as a whole. */
  doc?: Changes
  /** Instead of `doc`: changes `ctx._source`, or sets `ctx.op` to `noop` or `delete`. */
  script?: Script
  /** Run the script on `upsert` too. */
  scripted_upsert?: boolean
  /** Indexed where there is no document yet. */
  upsert?: T
  doc_as_upsert?: boolean
  /** Leave a document alone if `doc` changes nothing. Default: true. */
  detect_noop?: boolean
  _source?: SourceFilter
}

export type UpdateRequest<T = unknown, Changes = Partial<T>> = WithBody<
  DocumentAddress &
    WriteOptions &
    IfUnchanged &
    SourceOptions & { retry_on_conflict?: number; require_alias?: boolean },
  UpdateBody<T, Changes>
>

export interface WriteResponse {
  _index: string
  _id: string
  _version: Long
  result: 'created' | 'updated' | 'deleted' | 'not_found' | 'noop'
  forced_refresh?: boolean
  _shards: ShardStatistics
  _seq_no: number
  _primary_term: number
}

export interface UpdateResponse<T = unknown> extends WriteResponse {
  /** Only if the request asked for `_source`. */
  get?: { found: boolean; _seq_no: number; _primary_term: number; _source?: T }
}

type BulkKind = 'index' | 'create' | 'update' | 'delete'

interface BulkTarget extends IfUnchanged, Versioned {
  _index?: string
  _id?: string
  routing?: string
  require_alias?: boolean
  require_data_stream?: boolean
  retry_on_conflict?: number
}

/** An action, or the document or update that follows one. A string is one line of JSON. */
export type BulkOperation<T = unknown> = { [kind in BulkKind]?: BulkTarget } | UpdateBody<T> | T | string

export type BulkRequest<T = unknown> = WriteOptions &
  SourceOptions & {
    index?: string
    routing?: string
    require_alias?: boolean
    require_data_stream?: boolean
  } & ({ operations: readonly BulkOperation<T>[] } | { body: readonly BulkOperation<T>[] | string })

export interface BulkItem extends Partial<Omit<UpdateResponse, '_id'>> {
  _index: string
  _id: string | null
  status: number
  error?: ErrorDetails
}

export interface BulkResponse {
  errors: boolean
  took: number
  /** One per action, in order. */
  items: { [kind in BulkKind]?: BulkItem }[]
}

interface ReadOptions extends SourceOptions, Filtered {
  stored_fields?: Names
  preference?: string
  realtime?: boolean
  refresh?: boolean
}

export interface GetRequest extends DocumentAddress, ReadOptions, Versioned {}

export interface GetResponse<T = unknown> {
  _index: string
  _id: string
  found: boolean
  _version?: Long
  _seq_no?: number
  _primary_term?: number
  _routing?: string
  _source?: T
  fields?: Record<string, unknown[]>
}

interface MgetDocument extends Versioned {
  _id: string
  _index?: string
  routing?: string
  _source?: SourceFilter
  stored_fields?: Names
}

export type MgetRequest = WithBody<
  ReadOptions & { index?: string; routing?: string },
  { docs?: readonly MgetDocument[]; ids?: readonly string[] }
>

export interface MgetResponse<T = unknown> {
  docs: (GetResponse<T> | { _index: string; _id: string; error: ErrorDetails })[]
}

interface ByQueryOptions extends WriteOptions {
  scroll?: Duration
  slices?: number | 'auto'
  wait_for_completion?: true
}

interface ByQueryBody {
  /** Whether a version conflict ends the run. Default: `abort`. */
  conflicts?: 'abort' | 'proceed'
  max_docs?: number
}

interface InPlaceOptions extends ByQueryOptions, IndexOptions, QueryStringOptions {
  index: Names
  /** Documents per transaction. Default: 1,000. */
  scroll_size?: number
  /** Ends the run, with `timed_out`, if finding the next documents takes longer. */
  search_timeout?: Duration
}

interface InPlaceBody extends ByQueryBody {
  query?: Query | undefined
  sort?: Sort
  slice?: { id: number; max: number }
}

export type DeleteByQueryRequest = WithBody<InPlaceOptions, InPlaceBody>

export type UpdateByQueryRequest = WithBody<InPlaceOptions, InPlaceBody & { script?: Script }>

export type ReindexRequest = WithBody<
  ByQueryOptions & { require_alias?: boolean },
  ByQueryBody & {
    source: {
      index: Names
      query?: Query | undefined
      /** Documents per transaction. Default: 1,000. */
      size?: number
      sort?: Sort
      slice?: { id: number; max: number }
      _source?: SourceFilter
    }
    /** Changes `ctx._source`, `ctx.op`, `ctx._index`, `ctx._id`, `ctx._routing` or `ctx._version` of each copy. */
    script?: Script
    dest: {
      index: string
      op_type?: 'index' | 'create'
      version_type?: VersionType
      /** `keep` (the default), `discard`, or `=` and a value. */
      routing?: string
    }
  }
>

export interface ByQueryResponse {
  took: number
  timed_out: boolean
  total: number
  created?: number
  updated?: number
  deleted: number
  batches: number
  version_conflicts: number
  noops: number
  retries: { bulk: number; search: number }
  throttled_millis: number
  requests_per_second: number
  throttled_until_millis: number
  failures: { index: string; id: string; cause: ErrorDetails; status: number }[]
}
