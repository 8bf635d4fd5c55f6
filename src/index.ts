export { type Double, double } from './api/double.js'
export { open, openCopy } from './api/open.js'
export type { OpenOptions } from './api/options.js'
export type { Store } from './api/store.js'
export type {
  Bucket,
  BucketsAggregate,
  ExtendedStatsAggregate,
  GeoBoundsAggregate,
  GeoCentroidAggregate,
  KeyedBucketsAggregate,
  PercentilesAggregate,
  SingleBucketAggregate,
  StatsAggregate,
  TopMetricsAggregate,
  ValueAggregate,
} from './api/types/aggregates.js'
export type { Aggregation, Aggregations } from './api/types/aggregations.js'
export type { AnalyzeRequest, AnalyzeResponse } from './api/types/analysis.js'
export type {
  CatCalls,
  ClusterCalls,
  HealthResponse,
  InfoResponse,
  StoredScript,
} from './api/types/cluster.js'
export type {
  Acknowledged,
  ErrorDetails,
  FieldValue,
  GeoPoint,
  Long,
  Script,
  ShardStatistics,
} from './api/types/common.js'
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
  UpdateByQueryRequest,
  UpdateRequest,
  UpdateResponse,
  WriteResponse,
} from './api/types/documents.js'
export type {
  BoolQuery,
  Collation,
  FieldSort,
  GeoDistanceSort,
  Highlight,
  InnerHits,
  NestedSort,
  Query,
  ScriptSort,
  Sort,
  SortKeys,
  SortMode,
  SortOrder,
  SortValue,
} from './api/types/dsl.js'
export type {
  Alias,
  AliasesResponse,
  IndexDefinition,
  IndexTemplate,
  IndicesCalls,
} from './api/types/indices.js'
export type { CheckRequest, CheckResponse, CompactResponse, IndexCheck } from './api/types/maintenance.js'
export type {
  DynamicTemplate,
  IndexSettings,
  Mappings,
  Property,
  RuntimeField,
  RuntimeFields,
} from './api/types/mappings.js'
export type {
  Aggregate,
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
  TopHitsAggregate,
  TotalHits,
} from './api/types/search.js'
export type {
  PositionRequest,
  PositionResponse,
  RowsRequest,
  Watch,
  WatchOptions,
  WatchRequest,
} from './api/types/table.js'
export { type ErrorBody, SortliteError } from './common/errors.js'
export { type ServeOptions, type Server, serve } from './server/http/serve.js'
