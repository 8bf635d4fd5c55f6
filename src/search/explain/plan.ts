import { findTopDocs } from '../../engine/plan/top-docs.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import type { SearchRequest } from '../parse/search-request.js'
import type { IndexSearch } from '../resolve/index-search.js'
import { pageRequest } from '../run/find.js'
import type { IndexExplanation } from './explanation.js'

/** Plans choose as they go, so the only way to know is to run the search. The last plan to run found the page. */
export function explainPlan(
  reader: IndexReader,
  search: IndexSearch,
  request: SearchRequest,
): IndexExplanation {
  const size = request.size > 0 ? request.from + request.size : 0
  const { steps } = findTopDocs(reader, { ...pageRequest(search, request.start, size), explain: true })
  const planned = steps.filter((step) => step.plan)
  const plan = planned.at(-1)?.plan
  return {
    index: reader.name,
    plan: plan ?? 'none',
    reason: planned.find((step) => step.plan === plan)?.why ?? 'no document has to be read',
    steps: steps.map(({ plan, why, sql, queryPlan }) => ({
      plan,
      reason: why,
      sql,
      query_plan: [...queryPlan],
    })),
  }
}
