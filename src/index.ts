export { type ErrorBody, SortliteError } from './common/errors.js'
export { type ServeOptions, type Server, serve } from './http/serve.js'
export { type Double, double } from './store/double.js'
export { open, openCopy } from './store/open.js'
export type { OpenOptions } from './store/options.js'
export type { Store } from './store/store.js'
export type {
  CatCalls,
  ClusterCalls,
  HealthResponse,
  InfoResponse,
  StoredScript,
} from './store/types/cluster.js'
export type {
  Acknowledged,
  ErrorDetails,
  FieldValue,
  GeoPoint,
  Long,
  Script,
  ShardStatistics,
} from './store/types/common.js'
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
export type {
  Alias,
  AliasesResponse,
  IndexDefinition,
  IndexTemplate,
  IndicesCalls,
} from './store/types/indices.js'
export type { CheckRequest, CheckResponse, CompactResponse, IndexCheck } from './store/types/maintenance.js'
export type { DynamicTemplate, IndexSettings, Mappings, Property } from './store/types/mappings.js'
export type {
  ClearScrollRequest,
  ClosePointInTimeRequest,
  CountRequest,
  CountResponse,
  ExplainSortRequest,
  FreedResponse,
  Hit,
  Hits,
  MsearchRequest,
  MsearchResponse,
  OpenPointInTimeRequest,
  OpenPointInTimeResponse,
  ScanRequest,
  ScrollRequest,
  SearchBody,
  SearchRequest,
  SearchResponse,
  SortExplanation,
  TotalHits,
} from './store/types/search.js'
