// A request's aggregations as a tree: parsed, then resolved against the indices of a search.
import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { Aggregation, AggregationScope, Aggregator, Children } from './aggregation.js'
import { together } from './passes.js'
import type { Pipeline } from './pipelines/pipeline.js'
import type { Result, Results } from './results.js'

/** The members of one `aggs` object. */
export interface AggregationTree {
  readonly nodes: readonly AggregationNode[]
  /** Each comes after those whose results it reads. */
  readonly pipelines: readonly PipelineNode[]
}

interface Named {
  readonly name: string
  readonly type: string
  readonly meta: JsonObject | undefined
}

export interface AggregationNode extends Named {
  readonly aggregation: Aggregation
  readonly children: AggregationTree
}

export interface PipelineNode extends Named {
  readonly pipeline: Pipeline
}

/** What the aggregations of one `aggs` object share. */
export type TreeScope = Omit<AggregationScope, 'name' | 'type' | 'children'>

/** About what one result takes, as an object and then as JSON. */
const RESULT_BYTES = 300

export function resolveTree({ nodes, pipelines }: AggregationTree, scope: TreeScope): Children {
  const aggregators = nodes.map((node) => resolveNode(node, scope))
  return {
    *run(owners) {
      scope.budget.reserve(owners * (nodes.length + pipelines.length) * RESULT_BYTES)
      const answers = yield* together(aggregators.map((aggregator) => aggregator.run(owners)))
      return (owner): Results =>
        new Map(
          nodes.map(({ name, meta }, at) => {
            const result = answers[at]?.(owner) as Result
            return [name, meta ? { ...result, meta } : result]
          }),
        )
    },
    sortBy(path) {
      const name = path[0]?.name
      const at = nodes.findIndex((node) => node.name === name)
      const values = aggregators[at]?.sortBy?.(path)
      if (values) return values
      throw illegalArgument(
        at < 0
          ? `The provided aggregation [${name}] either does not exist, or is a pipeline aggregation and cannot be used to sort the buckets.`
          : 'Buckets can only be sorted on a sub-aggregator path that is built out of zero or more single-bucket aggregations within the path and a final single-bucket or a metrics aggregation at the path end.',
      )
    },
  }
}

function resolveNode({ name, type, aggregation, children }: AggregationNode, scope: TreeScope): Aggregator {
  const ancestors = [...scope.ancestors, { name, type }]
  return aggregation.resolve({
    ...scope,
    name,
    type,
    children: (nestedPath = scope.nestedPath) => resolveTree(children, { ...scope, ancestors, nestedPath }),
  })
}
