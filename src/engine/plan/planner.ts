import { compareKey, type KeyValue, type SortKey } from '../../dsl/resolved/sort-key.js'
import { isSingleValued } from '../sql/column-sql.js'
import { columnOf, missingKey } from '../sql/key-sql.js'
import { bestTerms } from './best-terms.js'
import { constantScore } from './constant-score.js'
import { isIndexed } from './drivers.js'
import { generalPlan, withFirstKey } from './general.js'
import { scan } from './scan/scan.js'
import type { RankedDoc, Search, Stage } from './search.js'
import { walkDocs } from './walk/doc-walk.js'
import { collatedOrder, rankingOrder } from './walk/listed-order.js'
import { NearestOrder } from './walk/nearest-order.js'
import { ValueOrder } from './walk/value-order.js'
import { type KeyOrder, type Walker, walk } from './walk/walk.js'

/** Answers a stage by the cheapest plan for its first key. A plan that meets a tie asks again for the next. */
export function collect(search: Search, stage: Stage): RankedDoc[] {
  const [key] = stage.keys
  const { source } = key
  if (stage.size === 0) return []

  const constant = constantKey(search, key)
  if (constant !== undefined) return skipKey(search, stage, constant)

  const general = (why: string): RankedDoc[] => generalPlan(search, stage, why)
  if (mayBeFew(stage) && search.narrowest(stage.conditions, search.breakEven(stage.size)))
    return general('few documents match')

  if (source.kind === 'doc')
    return walkDocs(search, stage, source.base) ?? general('the first documents do not match')
  const giveUp = (rest: Stage): RankedDoc[] =>
    scan(search, rest) ?? generalPlan(search, rest, 'no index serves the key')
  if (source.kind === 'score') return bestTerms(search, stage) ?? giveUp(stage)

  const column = 'field' in source ? columnOf(search, source, search.row) : undefined
  if (!column || !isIndexed(search.reader, column)) return giveUp(stage)
  const walker: Walker = { search, column, collect: (next) => collect(search, next), giveUp }
  const order = orderOf(walker, key)
  return order ? walk(walker, order, stage) : giveUp(stage)
}

/** Whether it is worth counting the filters before trying an index in the order of the key. */
function mayBeFew({ keys: [{ source }], conditions }: Stage): boolean {
  const [only, ...others] = conditions.flatMap(({ drivers }) => drivers)
  if (others.length > 0) return true
  // The plans for scores and for document order read a lone driver in any case.
  if (source.kind === 'score' || (source.kind === 'doc' && only?.inOrder)) return false
  // Only a common value has a bitmap.
  return source.kind !== 'extreme' || !conditions.some(({ sieve }) => sieve?.())
}

function orderOf(walker: Walker, key: SortKey): KeyOrder | undefined {
  const { source } = key
  if (source.kind === 'extreme')
    return key.collate ? collatedOrder(walker, key) : new ValueOrder(walker, key, source)
  if (source.kind !== 'derived') return undefined
  const { field, nested, shortcut } = source
  switch (shortcut?.kind) {
    case 'lone-value':
      if (nested || !isSingleValued(walker.column)) return undefined
      return new ValueOrder(walker, key, { kind: 'extreme', field, pick: 'min' })
    case 'ranking':
      return rankingOrder(walker, key, shortcut.ranks)
    case 'nearest': {
      const onEarth = shortcut.origins.every(({ lat, lon }) => Math.abs(lat) <= 90 && Math.abs(lon) <= 180)
      return onEarth && key.order === 'asc' ? new NearestOrder(walker, shortcut) : undefined
    }
    default:
      return undefined
  }
}

/** The key's value, if it is the same for every match. */
function constantKey(search: Search, key: SortKey): KeyValue | undefined {
  const { source } = key
  if (source.kind === 'constant') return source.value ?? missingKey(key)
  if ('field' in source) return columnOf(search, source, search.row) ? undefined : missingKey(key)
  return source.kind === 'score' ? constantScore(search, search.scope.query) : undefined
}

function skipKey(
  search: Search,
  { keys: [key, next, ...later], after, ...stage }: Stage,
  value: KeyValue,
): RankedDoc[] {
  const order = after ? compareKey(key, value, after[0] ?? null) : 1
  if (!next || order < 0 || (order === 0 && after?.length === 1)) return []
  const rest = order === 0 ? after?.slice(1) : undefined
  return withFirstKey(value, collect(search, { ...stage, keys: [next, ...later], after: rest }))
}
