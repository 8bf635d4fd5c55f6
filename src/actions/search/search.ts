import type { JsonObject } from '../../common/json.js'
import type { Session } from '../../indices/session.js'
import { parseSearch, type SearchRequest } from '../../search/parse/search-request.js'
import { scopeOf } from '../../search/resolve/scope.js'
import { hitsJson, searchResponse } from '../../search/response.js'
import { expandGroups } from '../../search/run/expand.js'
import { searchPage } from '../../search/run/page.js'
import { cursorsJson } from '../../search/run/page-cursors.js'
import { candidateShards } from '../../search/run/targets.js'
import { openScroll } from './scroll.js'

export function search(session: Session, params: JsonObject): JsonObject {
  return runSearch(session, parseSearch(params, session))
}

export function runSearch(session: Session, request: SearchRequest): JsonObject {
  if (request.scroll !== undefined) return openScroll(session, request, request.scroll)
  const started = performance.now()
  const scope = scopeOf(session, request, candidateShards(session.folder, request))
  const page = searchPage(scope, request)
  expandGroups(scope, request, page)

  const { shardCount, failures, hits } = page
  // Elasticsearch answers a search of no index at all with a best score of 0.
  const totals = shardCount === 0 ? { total: 0, maxScore: 0 } : page
  const response = searchResponse(started, shardCount, failures, hitsJson(hits, totals, request))
  if (request.cursorSort) response.cursor = cursorsJson(page, request, request.cursorSort)
  return request.pit ? { pit_id: request.pit.id, ...response } : response
}
