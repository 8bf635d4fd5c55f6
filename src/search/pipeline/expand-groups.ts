// The `inner_hits` of `collapse`: as in Elasticsearch, one more search for each group and each definition.
import { isObject, type JsonObject, setMember } from '../../common/json.js'
import { onColumns } from '../../dsl/queries/clauses/on-columns.js'
import type { ParsedQuery } from '../../dsl/queries/query.js'
import { bool, type Clause, NONE } from '../../dsl/resolved/clause.js'
import { showingField } from '../parse/hit-options.js'
import type { InnerHits } from '../parse/inner-hits.js'
import { DEFAULT_TOTAL, type SearchRequest } from '../parse/search-request.js'
import type { SearchTask } from '../resolve/task.js'
import { hitsJson } from '../response.js'
import type { FoundDoc } from '../run/find.js'
import { cutShort, type HitPage, searchPage } from './page.js'

/** Adds each group's inner hits to the hit that stands for it. If time runs out, the page ends before that hit. */
export function expandGroups(task: SearchTask, request: SearchRequest, page: HitPage): HitPage {
  const { collapse } = request
  if (!collapse?.innerHits.length) return page
  for (const [at, found] of page.docs.entries()) {
    const hit = page.hits[at] as JsonObject
    const lists = isObject(hit.inner_hits) ? hit.inner_hits : {}
    const query = groupQuery(request.query, collapse.field, found)
    for (const innerHits of collapse.innerHits) {
      const inner = groupRequest(request, query, innerHits)
      const isLate = at > 0 && performance.now() > task.deadline
      const group = isLate ? undefined : searchPage(task, inner)
      if (!group || group.timedOut.length > 0) return cutShort(page, at, request)
      setMember(lists, innerHits.name, { hits: hitsJson(group.hits, group, inner) })
    }
    hit.inner_hits = lists
  }
  return page
}

function groupRequest(request: SearchRequest, query: ParsedQuery, innerHits: InnerHits): SearchRequest {
  const { from, size, sort, trackScores, hit, collapse } = innerHits
  return {
    ...request,
    query,
    minScore: undefined,
    slice: undefined,
    rescorers: [],
    terminateAfter: undefined,
    start: undefined,
    aggregations: undefined,
    totalUpTo: request.totalAsInt ? Number.POSITIVE_INFINITY : DEFAULT_TOTAL,
    from,
    size,
    sort,
    trackScores,
    collapse,
    hit: showingField(hit, collapse?.field),
  }
}

function groupQuery(
  query: ParsedQuery | undefined,
  name: string,
  { group = null, search }: FoundDoc,
): ParsedQuery {
  return {
    kind: 'bool',
    resolve(context) {
      const must = query ? [query.resolve(context)] : []
      const field = context.mapping.field(name)
      if (!field) return NONE
      if (group === null) return bool({ must, mustNot: [onColumns({ kind: 'exists', field }, context)] })
      const comparable = field.storage === search.collapseField?.storage
      const member: Clause = comparable ? { kind: 'values', field, values: [group] } : NONE
      return bool({ must, filter: [onColumns(member, context)] })
    },
  }
}
