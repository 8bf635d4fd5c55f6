// What the aggregations with one bucket share. Each says only which rows the bucket gets.
import { illegalArgument } from '../../../common/errors.js'
import type { AggregationScope, Aggregator, Children, Passes } from '../aggregation.js'
import { type Feed, through, together } from '../passes.js'
import type { PathStep } from '../paths.js'

export function singleBucket({ type, budget }: AggregationScope, children: Children, feed: Feed): Aggregator {
  function* count(owners: number): Passes<(owner: number) => number> {
    const counts = budget.numbers(owners)
    yield () => (batch) => {
      if (owners === 1) (counts[0] as number) += batch.rows.length
      else for (let at = 0; at < batch.owners.length; at++) (counts[batch.owners[at] as number] as number)++
    }
    return (owner) => counts[owner] as number
  }

  return {
    *run(owners) {
      const [countOf, resultsOf] = yield* through(feed, together([count(owners), children.run(owners)]))
      return (owner) => ({ shape: 'bucket', type, count: countOf(owner), results: resultsOf(owner) })
    },
    sortBy([first, ...rest]) {
      const { name, key, metric } = first as PathStep
      if (rest.length === 0 && (key ?? metric ?? 'doc_count') !== 'doc_count') {
        throw illegalArgument(
          `Ordering on a single-bucket aggregation can only be done on its doc_count. Either drop the key (a la "${name}") or change it to "doc_count" (a la "${name}.doc_count").`,
        )
      }
      const values = rest.length === 0 ? count : children.sortBy(rest)
      return (owners) => through(feed, values(owners))
    },
  }
}
