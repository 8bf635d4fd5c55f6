import type { JsonObject } from '../../common/json.js'
import type { Session } from '../../indices/session.js'
import { candidateShards } from '../../search/contexts/targets.js'
import type { SearchRequest } from '../../search/parse/search-request.js'
import { expandGroups } from '../../search/pipeline/expand-groups.js'
import { searchPage } from '../../search/pipeline/page.js'
import { cursorsJson } from '../../search/pipeline/page-cursors.js'
import { parseSearch } from '../../search/pipeline/parse-search.js'
import { startTask } from '../../search/resolve/task.js'
import { hitsJson, searchResponse } from '../../search/response.js'
import { openScroll } from './scroll.js'

export function search(session: Session, params: JsonObject): JsonObject {
  return runSearch(session, parseSearch(params, session))
}

export function runSearch(session: Session, request: SearchRequest): JsonObject {
  if (request.scroll !== undefined) return openScroll(session, request, request.scroll)
  const started = performance.now()
  const task = startTask(session, request, candidateShards(session.folder, request))
  const page = expandGroups(task, request, searchPage(task, request))

  // Elasticsearch answers a search of no index at all with a best score of 0.
  const totals = page.shardCount === 0 ? { total: 0, maxScore: 0 } : page
  const response = searchResponse(started, page, hitsJson(page.hits, totals, request))
  if (page.aggregations) response.aggregations = page.aggregations
  if (request.cursorSort) response.cursor = cursorsJson(page, request, request.cursorSort)
  return request.pit ? { pit_id: request.pit.id, ...response } : response
}
