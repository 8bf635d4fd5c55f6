/** Limits that no setting changes. `docs/limits.md` lists them with those that a setting does. */
export const LIMITS = {
  /** A request body, after decompression, and so also one document. */
  bodyBytes: 100 * 1024 * 1024,
  jsonDepth: 1000,
  /** Digits in one JSON number. */
  numberLength: 1000,
  queryClauses: 4096,
  queryDepth: 30,
  /** Characters in the text of a `query_string` or `simple_query_string`. */
  queryStringLength: 1_000_000,
  sortKeys: 64,
  geoOrigins: 1024,
  /** Characters in a wildcard pattern. */
  patternLength: 1000,
  /** Brackets and repetitions inside each other in a `regexp`. */
  regexpDepth: 200,
  /** Steps to build the automaton of one `regexp`. */
  regexpSteps: 2_000_000,
  polygonPoints: 10_000,
  /** In one search, at all levels together. */
  aggregations: 1000,
  aggregationDepth: 100,
  /** What the aggregations of one search may hold. */
  aggregationBytes: 256 * 1024 * 1024,
  /** The sources of one `composite` or `multi_terms`. */
  keySources: 64,
  /** The combinations of values that those sources may give one document. */
  keysPerDocument: 1_000_000,
  /** Open scrolls and points in time together. */
  searchContexts: 100,
  /** What a zip archive or a Parquet file may unpack to, unless `--max-unpacked` says otherwise. */
  unpackedBytes: 4096 * 1024 * 1024,
  /** The same for a workbook, which is held in memory. */
  workbookBytes: 400 * 1024 * 1024,
  /** Cells of a workbook, or values of one Parquet row group. */
  cellsInMemory: 30_000_000,
} as const
