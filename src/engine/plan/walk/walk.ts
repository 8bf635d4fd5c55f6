// A walk reads a key's documents from an index, in order, and stops after a page. An index does not hold
// the documents without a value, so they are put in at their place: `1, 4, (missing: 5), 9` is three parts.
import { sql } from 'kysely'
import { compareKey, type KeyValue, type RankedDoc, type SortKey } from '../../../dsl/resolved/sort-key.js'
import { compareSql, missingKey } from '../../sql/key-sql.js'
import { type Column, isMetadata, ROOT } from '../../storage/layout.js'
import { readStatistics } from '../../storage/statistics.js'
import type { Condition } from '../conditions.js'
import type { Driver } from '../drivers.js'
import { docsOf, rankFound, withFirstKey } from '../general.js'
import type { Goal, Search } from '../search.js'

/** What a walk works on, and how it hands a tie to the plan for the next key. */
export interface WalkContext {
  readonly search: Search
  readonly column: Column
  readonly answer: (goal: Goal) => RankedDoc[]
  /** Meets a goal without walking its first key, or throws `NeedsScan`. */
  readonly stopWalking: (goal: Goal) => RankedDoc[]
}

/** How an index finds the documents that have one value of a key. */
export type KeyLookup = Pick<Condition, 'drivers' | 'columnRange'>

/** One way to find the documents that have a value, in the order of a key. */
export interface KeyOrder {
  /** Finds the documents whose own value gives this key. It has no drivers if no index can. */
  docsWithKey(value: KeyValue): KeyLookup
  /** Meets the goal among the documents that have a value and whose first key sorts before `end`. */
  before(goal: Goal, end: KeyValue | undefined): RankedDoc[]
}

export function walk(context: WalkContext, order: KeyOrder, goal: Goal): RankedDoc[] {
  const [key] = goal.keys
  const standIn = missingKey(key)
  const start = goal.after ? compareKey(key, goal.after[0] ?? null, standIn) : -1

  const found = start < 0 && key.missing !== 'first' ? order.before(goal, standIn ?? undefined) : []
  const rest = (after: readonly KeyValue[] | undefined): Goal => ({
    ...goal,
    after,
    size: goal.size - found.length,
  })

  if (start <= 0 && found.length < goal.size) {
    // Real values that equal the stand-in tie with the missing ones.
    const lookup = allHaveValues(context, key) ? order.docsWithKey(standIn) : { drivers: [] }
    append(found, withinTie(context, rest(start === 0 ? goal.after : undefined), standIn, lookup))
  }
  if (key.missing !== 'last' && found.length < goal.size) {
    append(found, order.before(rest(start > 0 ? goal.after : [standIn]), undefined))
  }
  return found
}

/**
 * Meets a goal among the documents whose first key is `value`, which the next keys decide.
 * The goal's `after`, if any, starts with that value.
 */
export function withinTie(
  { search, answer }: WalkContext,
  goal: Goal,
  value: KeyValue,
  lookup: KeyLookup,
): RankedDoc[] {
  const { conditions, after, size } = goal
  const [key, next, ...others] = goal.keys
  if (!next || after?.length === 1 || size === 0) return []
  const tie = { test: compareSql(key, search.key(key), 'tied', value), runsCode: false, ...lookup }
  const rows = answer({
    keys: [next, ...others],
    conditions: [...conditions, tie],
    after: after?.slice(1),
    size,
  })
  // Texts that a collation ties may still be spelled differently.
  return key.collate ? rankFound(search, goal, docsOf(rows)) : withFirstKey(value, rows)
}

/** The goal, narrowed to what `KeyOrder.before` is asked for. */
export function narrowed(
  search: Search,
  goal: Goal,
  end: KeyValue | undefined,
  drivers: readonly Driver[],
): Goal {
  const [key] = goal.keys
  const value = search.key(key)
  const test = end === undefined ? sql`(${value} is not null)` : compareSql(key, value, 'before', end)
  return { ...goal, conditions: [...goal.conditions, { test, runsCode: false, drivers }] }
}

/** Unlike a spread, it takes a list of any length. */
export function append(found: RankedDoc[], rows: readonly RankedDoc[]): void {
  for (const row of rows) found.push(row)
}

function allHaveValues({ search: { reader }, column }: WalkContext, key: SortKey): boolean {
  if (column.level !== ROOT || ('nested' in key.source && key.source.nested)) return false
  return isMetadata(column) || readStatistics(reader.connection, column.id).docs === reader.docCount
}
