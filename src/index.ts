export { type ErrorBody, SortliteError } from './common/errors.js'
export { type ServeOptions, type Server, serve } from './http/serve.js'
export type { SortExplanation } from './search/explain/explanation.js'
export { type Double, double } from './store/input.js'
export { open, openCopy } from './store/open.js'
export type { OpenOptions } from './store/options.js'
export type { Store } from './store/store.js'
export type { FieldValue, GeoPoint, Long, Script } from './store/types/common.js'
export type {
  BulkItem,
  BulkOperation,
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
  UpdateRequest,
  UpdateResponse,
  WriteResponse,
} from './store/types/documents.js'
export type {
  BoolQuery,
  Collation,
  FieldSort,
  GeoDistanceSort,
  InnerHits,
  NestedSort,
  Query,
  ScriptSort,
  Sort,
  SortKeys,
  SortMode,
  SortOrder,
  SortValue,
} from './store/types/dsl.js'
export type { Alias, IndexDefinition, IndexTemplate } from './store/types/indices.js'
export type { CheckRequest, CheckResponse, CompactResponse } from './store/types/maintenance.js'
export type { DynamicTemplate, IndexSettings, Mappings, Property } from './store/types/mappings.js'
export type {
  CountRequest,
  CountResponse,
  ExplainSortRequest,
  Hit,
  Hits,
  MsearchRequest,
  MsearchResponse,
  ScanRequest,
  SearchBody,
  SearchRequest,
  SearchResponse,
  TotalHits,
} from './store/types/search.js'
