import { checkDeadline } from '../../../common/deadline.js'
import type { BucketScriptContext } from '../../scripts/aggregation-scripts.js'
import type { MetricResult, MultiBucketResult, Results } from '../results.js'
import type { AggregationTree, PipelineNode } from '../tree.js'

/** The buckets whose results a tree gave: all of one parent's, or the one that is the search or a single bucket. */
type Level = MultiBucketResult | { readonly shape: 'bucket'; readonly results: Results }

/** Compiles the pipelines' scripts, and returns what applies all pipelines to a search's results, innermost first. */
export function preparePipelines(
  tree: AggregationTree,
  context: BucketScriptContext,
): (results: Results) => void {
  const apply = prepareLevel(tree, context)
  return (results) => apply({ shape: 'bucket', results })
}

function prepareLevel(
  { nodes, pipelines }: AggregationTree,
  context: BucketScriptContext,
): (level: Level) => void {
  const inner = nodes.map(({ name, children }) => ({ name, apply: prepareLevel(children, context) }))
  const steps = pipelines.map((node) => prepareStep(node, context))
  return (level) => {
    for (const { results } of bucketsOf(level)) {
      for (const { name, apply } of inner) {
        const result = results.get(name)
        if (result && result.shape !== 'metric') apply(result)
      }
    }
    for (const step of steps) {
      checkDeadline()
      step(level)
    }
  }
}

function prepareStep(
  { name, meta, pipeline }: PipelineNode,
  context: BucketScriptContext,
): (level: Level) => void {
  const add = ({ results }: { readonly results: Results }, result: MetricResult): void => {
    results.set(name, meta ? { ...result, meta } : result)
  }
  if (pipeline.kind === 'sibling') {
    return (level) => {
      for (const bucket of bucketsOf(level)) add(bucket, pipeline.compute(bucket.results))
    }
  }
  const step = pipeline.prepare(context)
  return (level) => {
    if (level.shape === 'buckets') level.buckets = step(level.buckets, add)
  }
}

function bucketsOf(level: Level): readonly { readonly results: Results }[] {
  return level.shape === 'buckets' ? level.buckets : [level]
}
