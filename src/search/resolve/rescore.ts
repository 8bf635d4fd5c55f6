import { illegalArgument } from '../../common/errors.js'
import { resolveQuery } from '../../dsl/queries/parse-query.js'
import type { QueryContext } from '../../dsl/queries/query.js'
import type { Clause } from '../../dsl/resolved/clause.js'
import type { SortSpec } from '../../dsl/sort/sort-spec.js'
import type { Rescorer } from '../parse/rescore.js'
import type { SearchRequest } from '../parse/search-request.js'

export function resolveRescorers(
  { rescorers, sort }: SearchRequest,
  context: QueryContext,
): Rescorer<Clause>[] {
  return rescorers.map((rescorer) => {
    if (!goesByRelevance(sort))
      throw illegalArgument('Cannot use [sort] option in conjunction with [rescore].')
    const { settings } = context
    const limit = Number(settings.get('max_rescore_window') ?? settings.maxResultWindow)
    if (rescorer.windowSize > limit) {
      throw illegalArgument(
        `Rescore window [${rescorer.windowSize}] is too large. It must be less than [${limit}]. This prevents allocating massive heaps for storing the results to be rescored. This limit can be set by changing the [index.max_rescore_window] index level setting.`,
      )
    }
    return { ...rescorer, query: resolveQuery(rescorer.query, context) }
  })
}

/** The `_shard_doc` that a point in time adds after `_score` changes no order. */
function goesByRelevance([first, second]: readonly SortSpec[]): boolean {
  if (!first) return true
  return (
    first.kind === 'score' && first.order === 'desc' && second?.kind === 'shard-doc' && second.order === 'asc'
  )
}
