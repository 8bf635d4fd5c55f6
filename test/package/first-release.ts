/** Every value and type that the first release exported from `sortlite`. Each must stay. */
export const FIRST_EXPORTS = `
  Acknowledged, Alias, AliasesResponse, BoolQuery, BulkItem, BulkOperation, BulkRequest, BulkResponse,
  ByQueryResponse, CatCalls, CheckRequest, CheckResponse, ClearScrollRequest, ClosePointInTimeRequest,
  ClusterCalls, Collation, CompactResponse, CountRequest, CountResponse, CreateRequest,
  DeleteByQueryRequest, DeleteRequest, Double, DynamicTemplate, ErrorBody, ErrorDetails,
  ExplainSortRequest, FieldSort, FieldValue, FreedResponse, GeoDistanceSort, GeoPoint, GetRequest,
  GetResponse, HealthResponse, Hit, Hits, IndexCheck, IndexDefinition, IndexRequest, IndexSettings,
  IndexTemplate, IndicesCalls, InfoResponse, InnerHits, Long, Mappings, MgetRequest, MgetResponse,
  MsearchRequest, MsearchResponse, NestedSort, OpenOptions, OpenPointInTimeRequest,
  OpenPointInTimeResponse, Property, Query, ReindexRequest, ScanRequest, Script, ScriptSort,
  ScrollRequest, SearchBody, SearchRequest, SearchResponse, ServeOptions, Server, ShardStatistics, Sort,
  SortExplanation, SortKeys, SortMode, SortOrder, SortValue, SortliteError, Store, StoredScript,
  TotalHits, UpdateRequest, UpdateResponse, WriteResponse, double, open, openCopy, serve
`
