// Meets a goal through SQLite's indexes, which needs nothing in memory.

import { compareKey, type KeyValue, type RankedDoc, type SortKey } from '../../dsl/resolved/sort-key.js'
import { isSingleValued } from '../sql/column-sql.js'
import { columnOf, missingKey } from '../sql/key-sql.js'
import { bestTerms } from './best-terms.js'
import { constantScore } from './constant-score.js'
import { isIndexed } from './drivers.js'
import { rankListed, withFirstKey } from './general.js'
import type { Goal, Search } from './search.js'
import { walkDocs } from './walk/doc-walk.js'
import { collatedOrder, rankingOrder } from './walk/listed-order.js'
import { NearestOrder } from './walk/nearest-order.js'
import { ValueOrder } from './walk/value-order.js'
import { type KeyOrder, type WalkContext, walk } from './walk/walk.js'

/** Thrown where the indexes would cost more than a scan of the columns, which then answers the whole request. */
export class NeedsScan {
  readonly why: string

  constructor(why: string) {
    this.why = why
  }
}

/** Takes the cheapest plan for the goal's first key. A plan that meets a tie asks again, for the next key. */
export function answerByIndex(search: Search, goal: Goal): RankedDoc[] {
  const [key] = goal.keys
  const { source } = key
  if (goal.size === 0) return []

  const constant = constantKey(search, key)
  if (constant !== undefined) return skipKey(search, goal, constant)

  const few = mayBeFew(goal) && search.narrowest(goal.conditions, search.breakEven(goal.size))
  if (few) return rankListed(search, goal, few.driver, 'few documents match')

  if (source.kind === 'doc')
    return walkDocs(search, goal, source.base) ?? listOrScan(search, goal, 'the first documents do not match')
  if (source.kind === 'score')
    return bestTerms(search, goal) ?? listOrScan(search, goal, 'no index has the scores')

  const column = 'field' in source ? columnOf(search, source, search.row) : undefined
  const context: WalkContext | undefined = column && {
    search,
    column,
    answer: (next) => answerByIndex(search, next),
    stopWalking: (rest) => listOrScan(search, rest, "the index's first entries do not match"),
  }
  const order = context && isIndexed(search.reader, context.column) ? orderOf(context, key) : undefined
  return context && order ? walk(context, order, goal) : listOrScan(search, goal, 'no index has the order')
}

function listOrScan(search: Search, goal: Goal, why: string): RankedDoc[] {
  const listed = search.narrowest(goal.conditions, search.listingLimit)
  if (listed) return rankListed(search, goal, listed.driver, why)
  throw new NeedsScan(why)
}

/** Whether it is worth counting the filters before trying an index in the order of the key. */
function mayBeFew({ keys: [{ source }], conditions }: Goal): boolean {
  const [only, ...others] = conditions.flatMap(({ drivers }) => drivers)
  // The plans for scores and for document order read a lone driver in any case.
  return others.length > 0 || !(source.kind === 'score' || (source.kind === 'doc' && only?.inOrder))
}

function orderOf(context: WalkContext, key: SortKey): KeyOrder | undefined {
  const { source } = key
  if (source.kind === 'extreme')
    return key.collate ? collatedOrder(context, key) : new ValueOrder(context, key, source)
  if (source.kind !== 'derived' || !source.shortcut) return undefined
  const { field, nested, shortcut } = source
  switch (shortcut.kind) {
    case 'mode':
      if (nested || !isSingleValued(context.column)) return undefined
      return new ValueOrder(context, key, { kind: 'extreme', field, pick: 'min' })
    case 'ranking':
      return rankingOrder(context, key, shortcut.ranks)
    case 'distance':
      return shortcut.isLeast && key.order === 'asc' ? new NearestOrder(context, shortcut) : undefined
  }
}

/** The key's value, if it is the same for every match. */
function constantKey(search: Search, key: SortKey): KeyValue | undefined {
  const { source } = key
  if (source.kind === 'constant') return source.value ?? missingKey(key)
  if ('field' in source) return columnOf(search, source, search.row) ? undefined : missingKey(key)
  return source.kind === 'score' ? constantScore(search, search.selection.query) : undefined
}

function skipKey(
  search: Search,
  { keys: [key, next, ...later], after, ...goal }: Goal,
  value: KeyValue,
): RankedDoc[] {
  const order = after ? compareKey(key, value, after[0] ?? null) : 1
  if (!next || order < 0 || (order === 0 && after?.length === 1)) return []
  const rest = order === 0 ? after?.slice(1) : undefined
  return withFirstKey(value, answerByIndex(search, { ...goal, keys: [next, ...later], after: rest }))
}
