// Checks where pipelines stand and what they refer to, and puts each after those whose results it reads.
import { illegalArgument, SortliteError, validationError } from '../../../common/errors.js'
import { isBucketKey, parsePath } from '../paths.js'
import type { AggregationNode, AggregationTree, PipelineNode } from '../tree.js'
import type { ParentPipeline } from './pipeline.js'

export function checkPipelines(tree: AggregationTree): AggregationTree {
  const problems: string[] = []
  const checked = checkTree(tree, undefined, problems)
  if (problems.length > 0) throw validationError(...problems)
  return checked
}

function checkTree(
  tree: AggregationTree,
  parent: AggregationNode | undefined,
  problems: string[],
): AggregationTree {
  let { pipelines } = tree
  try {
    pipelines = inOrder(tree)
    for (const node of pipelines) {
      const { pipeline } = node
      const problem =
        pipeline.kind === 'parent' ? parentProblem(node, pipeline, parent) : siblingProblem(node, tree)
      if (problem) problems.push(problem)
    }
  } catch (error) {
    if (!(error instanceof SortliteError)) throw error
    problems.push(error.reason)
  }
  const nodes = tree.nodes.map((node) => ({ ...node, children: checkTree(node.children, node, problems) }))
  return { nodes, pipelines }
}

function inOrder({ nodes, pipelines }: AggregationTree): PipelineNode[] {
  const ordered = new Set<PipelineNode>()
  const begun = new Set<PipelineNode>()
  const visit = (node: PipelineNode): void => {
    if (ordered.has(node)) return
    if (begun.has(node))
      throw illegalArgument(`Cyclical dependency found with pipeline aggregator [${node.name}]`)
    begun.add(node)
    for (const path of node.pipeline.paths) {
      const first = parsePath(path)[0]?.name
      if (path === '_count' || path === '_key' || nodes.some(({ name }) => name === first)) continue
      const source = pipelines.find(({ name }) => name === first)
      if (!source) throw illegalArgument(`No aggregation found for path [${path}]`)
      visit(source)
    }
    ordered.add(node)
  }
  pipelines.forEach(visit)
  return [...ordered]
}

function parentProblem(
  { type, name }: PipelineNode,
  { needs }: ParentPipeline,
  parent: AggregationNode | undefined,
): string | undefined {
  const subject = `${type} aggregation [${name}]`
  if (needs === 'buckets') {
    if (!parent) return `${subject} must be declared inside of another aggregation`
    return parent.aggregation.buckets === 'many'
      ? undefined
      : `${subject} must be declared inside of a multi-bucket aggregation`
  }
  const series = parent?.aggregation.series
  if (!series) {
    const lack = parent ? '' : " but doesn't have a parent"
    return `${subject} must have a histogram, date_histogram or auto_date_histogram as parent${lack}`
  }
  return needs === 'series' || series.hasEmptyBuckets
    ? undefined
    : `parent histogram of ${subject} must have min_doc_count of 0`
}

/** The path may lead through single buckets and named ones, and must then reach an aggregation with many. */
function siblingProblem({ name, pipeline }: PipelineNode, tree: AggregationTree): string | undefined {
  const [path = ''] = pipeline.paths
  let { nodes } = tree
  let type: string | undefined
  for (const step of parsePath(path)) {
    const node = nodes.find((other) => other.name === step.name)
    if (!node) break
    if (node.aggregation.buckets === 'many' && !isBucketKey(step.key)) return undefined
    type = node.type
    nodes = node.children.nodes
  }
  if (type === undefined) return `buckets_path aggregation does not exist for aggregation [${name}]: ${path}`
  return `The first aggregation in buckets_path must be a multi-bucket aggregation for aggregation [${name}] found :${type} for buckets path: ${path}`
}
