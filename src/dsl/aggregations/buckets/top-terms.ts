// How `terms` and `multi_terms` choose their buckets: as Elasticsearch does on one shard.
import { illegalArgument } from '../../../common/errors.js'
import type { JsonObject } from '../../../common/json.js'
import { readBoolean, readString } from '../../../common/read.js'
import type { Passes } from '../aggregation.js'
import { type Options, readDocCount, readSize, readWord } from '../options.js'
import type { MultiBucketResult } from '../results.js'
import { type Candidate, type Filling, fillBuckets } from './grouping.js'
import { type BucketOrder, BY_COUNT, type Compare, type Criterion, firstOf, readOrder } from './order.js'

export const TOP_TERMS_OPTIONS = [
  'size',
  'shard_size',
  'min_doc_count',
  'shard_min_doc_count',
  'order',
  'show_term_doc_count_error',
  'collect_mode',
  'execution_hint',
]

export interface TopTerms {
  readonly size: number
  /** How many of the first candidates are looked at. `min_doc_count` applies only after this cut. */
  readonly shardSize: number
  readonly minDocCount: number
  readonly shardMinDocCount: number
  readonly criteria: readonly Criterion[]
  readonly showsError: boolean
}

export function parseTopTerms(option: Options, name: string): TopTerms {
  option('collect_mode', readWord('breadth_first', 'depth_first'))
  option('execution_hint', (value, key) => {
    if (/^(map|global_ordinals)$/.test(readString(value, key))) return
    throw illegalArgument(`Unknown \`execution_hint\`: [${value}], expected any of [map, global_ordinals]`)
  })
  const criteria = option('order', readOrder) ?? BY_COUNT
  const size = option('size', readSize(name)) ?? 10
  const usualShardSize = criteria[0]?.by === '_key' ? size : Math.floor(size * 1.5 + 10)
  const minDocCount = option('min_doc_count', readDocCount(name)) ?? 1
  return {
    size,
    shardSize: Math.max(size, option('shard_size', readSize(name)) ?? usualShardSize),
    minDocCount,
    shardMinDocCount: Math.min(minDocCount, option('shard_min_doc_count', readDocCount(name)) ?? 0),
    criteria,
    showsError: option('show_term_doc_count_error', readBoolean) ?? false,
  }
}

export interface Choosing extends Filling {
  readonly type: string
  readonly order: BucketOrder
  readonly compareGroups: Compare<number>
}

export function* topBuckets(
  candidates: readonly Candidate[][],
  top: TopTerms,
  choosing: Choosing,
): Passes<(owner: number) => MultiBucketResult> {
  const compare = yield* choosing.order(candidates, choosing.grouping, choosing.compareGroups)
  const choices = candidates.map((all) => choose(all, top, compare))
  const keyOf: Filling['keyOf'] = (candidate) => {
    const key = choosing.keyOf(candidate)
    const error = choices[candidate.owner]?.json.doc_count_error_upper_bound
    return top.showsError ? { ...key, json: { ...key.json, doc_count_error_upper_bound: error } } : key
  }
  const bucketsOf = yield* fillBuckets(
    choices.map(({ chosen }) => chosen),
    { ...choosing, keyOf },
  )
  return (owner) => ({
    shape: 'buckets',
    type: choosing.type,
    buckets: bucketsOf(owner),
    json: choices[owner]?.json,
  })
}

function choose(
  all: Candidate[],
  top: TopTerms,
  compare: Compare<Candidate>,
): { chosen: Candidate[]; json: JsonObject } {
  const first = firstOf(
    all.filter(({ count }) => count >= top.shardMinDocCount),
    top.shardSize,
    compare,
  )
  const chosen = first.filter(({ count }) => count >= top.minDocCount).slice(0, top.size)
  const tooRare = first.filter(({ count }) => count < top.minDocCount)
  // The counts are exact. But Elasticsearch knows a bound on its error only for two orders, and else says -1.
  const { by, direction } = top.criteria[0] as Criterion
  const hasBound = by === '_key' || (by === '_count' && direction < 0) || first.length < top.shardSize
  const others = documentsIn(all) - documentsIn(chosen) - documentsIn(tooRare)
  return { chosen, json: { doc_count_error_upper_bound: hasBound ? 0 : -1, sum_other_doc_count: others } }
}

function documentsIn(candidates: readonly Candidate[]): number {
  return candidates.reduce((sum, { count }) => sum + count, 0)
}
