// Runs a search's aggregations: one pass after the other, each over all indices.
import { runUntil, TIMED_OUT } from '../../common/deadline.js'
import { SortliteError, unsupported } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import type { Children, Pass } from '../../dsl/aggregations/aggregation.js'
import { Budget, isOverBudget } from '../../dsl/aggregations/budget.js'
import { forEachBatch } from '../../dsl/aggregations/passes.js'
import { preparePipelines } from '../../dsl/aggregations/pipelines/apply.js'
import { type Results, resultsJson } from '../../dsl/aggregations/results.js'
import { type AggregationTree, resolveTree } from '../../dsl/aggregations/tree.js'
import { IndexDictionary } from '../../engine/sql/dictionary.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { ROOT } from '../../engine/storage/layout.js'
import { CLUSTER_DEFAULTS } from '../../indices/cluster-settings.js'
import { attempt } from '../../indices/folder.js'
import { mergeError } from '../failures.js'
import type { HitFormat } from '../fetch/render.js'
import type { AggregationsRequest } from '../parse/aggregations.js'
import type { IndexSearch } from '../resolve/index-search.js'
import type { LostIndex } from '../resolve/shard.js'
import type { SearchTask } from '../resolve/task.js'
import { openIndex } from './open-index.js'

export interface Aggregated {
  readonly json: JsonObject | undefined
  /** If so, the results are of the rows that were read in time. */
  readonly timedOut: boolean
}

/** Ends the passes, because some indices have failed, or have changed since they were searched. */
class IndicesLost extends Error {
  readonly failures: LostIndex[]

  constructor(failures: LostIndex[]) {
    super('some indices cannot be aggregated')
    this.failures = failures
  }
}

/** A response's `aggregations`, or else the indices without which the search must start again. */
export function runAggregations(
  task: SearchTask,
  request: AggregationsRequest | undefined,
  searches: readonly IndexSearch[],
  format: HitFormat,
): Aggregated | LostIndex[] {
  const [first] = searches
  if (!request || !first) return { json: undefined, timedOut: false }
  const { tree, typedKeys } = request
  try {
    const applyPipelines = preparePipelines(tree, first.context)
    const found = runPasses(task, resolve(task, tree, searches), searches, format)
    if (found === TIMED_OUT || withOwnTimeout(task, () => applyPipelines(found.results)) === TIMED_OUT)
      return { json: undefined, timedOut: true }
    return { json: resultsJson(found.results, typedKeys), timedOut: found.timedOut }
  } catch (error) {
    if (error instanceof IndicesLost) return error.failures
    const isWrapped = !(error instanceof SortliteError) || error.type === 'search_phase_execution_exception'
    throw isWrapped || error.status !== 400 ? error : mergeError(error)
  }
}

function resolve(
  { session, now }: SearchTask,
  tree: AggregationTree,
  searches: readonly IndexSearch[],
): Children {
  // A damaged catalog must not keep an index from being searched.
  const maxBuckets =
    attempt(() => session.folder.setting('search.max_buckets')) ?? CLUSTER_DEFAULTS['search.max_buckets']
  try {
    if (tree.nodes.some(({ aggregation }) => aggregation.buckets !== 'none'))
      inEachIndex(searches, refuseDocCounts)
    return resolveTree(tree, {
      ancestors: [],
      nestedPath: '',
      now,
      budget: new Budget(Number(maxBuckets)),
      perIndex: (work) =>
        inEachIndex(searches, (reader, search, position) =>
          work({ ...search.context, dictionary: new IndexDictionary(reader) }, position),
        ),
    })
  } catch (error) {
    // Elasticsearch finds every mistake on the shards, so one that concerns no single index fails them all.
    if (!(error instanceof SortliteError) || isOverBudget(error)) throw error
    throw new IndicesLost(searches.map(({ shard }) => ({ shard, error })))
  }
}

/** A document with a `_doc_count` stands for that many, which buckets would have to add up. */
function refuseDocCounts({ layout }: IndexReader): void {
  if (layout.column('_doc_count', ROOT)) throw unsupported('buckets of documents that have a [_doc_count]')
}

/** Like fetching, making buckets and running pipelines start afresh, so that what was found in time can be shown. */
function withOwnTimeout<T>({ timeout }: SearchTask, work: () => T): T | typeof TIMED_OUT {
  return runUntil(performance.now() + timeout, work)
}

function runPasses(
  task: SearchTask,
  aggregations: Children,
  searches: readonly IndexSearch[],
  format: HitFormat,
): { results: Results; timedOut: boolean } | typeof TIMED_OUT {
  const runPass = (pass: Pass): unknown =>
    inEachIndex(searches, (reader, search, position) => {
      const index = openIndex(reader, search, position, format)
      forEachBatch(index, index.query, pass(index))
    })
  const passes = aggregations.run(1)
  let timedOut = false
  for (;;) {
    const step = withOwnTimeout(task, () => passes.next())
    if (step === TIMED_OUT) return TIMED_OUT
    if (step.done) return withOwnTimeout(task, () => ({ results: step.value(0), timedOut }))
    const pass = step.value
    timedOut ||= runUntil(task.deadline, () => runPass(pass)) === TIMED_OUT
  }
}

/** Tries every index before it gives up, so that the search starts again once for all that fail. */
function inEachIndex<T>(
  searches: readonly IndexSearch[],
  work: (reader: IndexReader, search: IndexSearch, position: number) => T,
): T[] {
  const results: T[] = []
  const failures: LostIndex[] = []
  searches.forEach((search, position) => {
    const { shard } = search
    try {
      shard.read((reader) => {
        if (reader.uuid !== search.context.index.uuid || reader.state.nextSeqNo !== search.nextSeqNo)
          failures.push({ shard })
        else results.push(work(reader, search, position))
      })
    } catch (error) {
      if (!(error instanceof SortliteError) || isOverBudget(error)) throw error
      failures.push({ shard, error })
    }
  })
  if (failures.length > 0) throw new IndicesLost(failures)
  return results
}
