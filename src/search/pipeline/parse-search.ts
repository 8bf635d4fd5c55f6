import type { JsonObject } from '../../common/json.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import { parseTopHits } from '../aggregations/top-hits.js'
import { parseTopMetrics } from '../aggregations/top-metrics.js'
import type { DocumentKinds } from '../parse/aggregations.js'
import { parseSearchRequest, type SearchRequest } from '../parse/search-request.js'

const DOCUMENT_KINDS: DocumentKinds = [
  ['top_hits', parseTopHits],
  ['top_metrics', parseTopMetrics],
]

/** The first stage of a search, with every kind of aggregation. */
export function parseSearch(params: JsonObject, context: ParseContext): SearchRequest {
  return parseSearchRequest(params, context, DOCUMENT_KINDS)
}
