// The order of a key that JavaScript decides, value by value: a ranking or a collation. Once the first
// few values are known, the index gives their documents.
import { sql } from 'kysely'
import { compareValues, type Range, type Value } from '../../../common/values.js'
import { compareKey, type KeyValue, type RankedDoc, type SortKey } from '../../../dsl/resolved/sort-key.js'
import { compareSql } from '../../sql/key-sql.js'
import { not } from '../../sql/logic.js'
import type { Condition } from '../conditions.js'
import { byRanges, byValues, type Driver, inexact, liftToRoots } from '../drivers.js'
import { rank } from '../general.js'
import type { Goal } from '../search.js'
import { Shortlist } from '../shortlist.js'
import { forEachValue } from './distinct-values.js'
import { append, type KeyOrder, narrowed, type WalkContext, withinTie } from './walk.js'

/** The stored values that give one key; `undefined` stands for all that a ranking does not list. */
interface Group {
  readonly key: Value
  readonly values: readonly Value[] | undefined
}

/** The first groups that pass `wanted`, in order, and whether they are all of them. */
type Groups = (wanted: (key: Value) => boolean, size: number) => { groups: Group[]; complete: boolean }

/** Beyond this, a ranking's unlisted values make too many ranges to look up. */
const MAX_GAPS = 64

class ListedOrder implements KeyOrder {
  private readonly context: WalkContext
  private readonly key: SortKey
  private readonly groups: Groups
  private readonly unlisted: readonly Driver[]

  constructor(context: WalkContext, key: SortKey, groups: Groups, unlisted: readonly Driver[] = []) {
    this.context = context
    this.key = key
    this.groups = groups
    this.unlisted = unlisted
  }

  docsWithKey(value: KeyValue): Pick<Condition, 'drivers'> {
    return { drivers: value === null ? this.driversOf([]) : [] }
  }

  before(goal: Goal, end: KeyValue | undefined): RankedDoc[] {
    const { key, context } = this
    const { after } = goal
    const fromStart = (value: Value): number => (after ? compareKey(key, value, after[0] ?? null) : 1)
    const wanted = (value: Value): boolean =>
      fromStart(value) >= 0 && (end === undefined || compareKey(key, value, end) < 0)
    const { groups, complete } = this.groups(wanted, goal.size)

    const found: RankedDoc[] = []
    for (let at = 0, step = goal.size; at < groups.length && found.length < goal.size; ) {
      const rest = { ...goal, size: goal.size - found.length }
      const batch = groups.slice(at, at + step)
      const [first] = batch as [Group]
      const rows =
        batch.length > 1
          ? this.ifFew(rest, batch)
          : withinTie(
              context,
              { ...rest, after: fromStart(first.key) === 0 ? after : undefined },
              first.key,
              {
                drivers: this.driversOf(batch),
              },
            )
      if (rows) append(found, rows)
      at += rows ? batch.length : 0
      step = rows ? batch.length * 2 : Math.ceil(batch.length / 8)
    }
    return complete || found.length === goal.size
      ? found
      : context.stopWalking(narrowed(context.search, goal, end, []))
  }

  /** Several groups in one statement, unless they hold so many documents that the first may be enough. */
  private ifFew(goal: Goal, batch: readonly Group[]): RankedDoc[] | undefined {
    const { search } = this.context
    const outside = (where: 'before' | 'after', group: Group | undefined): Condition => ({
      test: not(compareSql(this.key, search.key(this.key), where, group?.key ?? null)),
      runsCode: false,
      drivers: where === 'before' ? this.driversOf(batch) : [],
    })
    const conditions = [...goal.conditions, outside('before', batch[0]), outside('after', batch.at(-1))]
    const few = search.narrowest(conditions, search.breakEven(goal.size) + 2 * goal.size)
    if (!few) return undefined
    const why = `the index on [${this.context.column.field}] has the documents of the first values`
    return rank(search, { ...goal, conditions }, sql`${search.row.doc} in (${few.driver.docs})`, 'walk', why)
  }

  private driversOf(batch: readonly Group[]): readonly Driver[] {
    if (batch.some(({ values }) => !values)) return batch.length === 1 ? this.unlisted : []
    const { column } = this.context
    return [
      inexact(
        liftToRoots(
          byValues(
            column,
            batch.flatMap(({ values }) => values ?? []),
          ),
          column.level,
        ),
      ),
    ]
  }
}

export function rankingOrder(
  context: WalkContext,
  key: SortKey,
  ranks: readonly (readonly Value[])[],
): KeyOrder {
  const ascending: Group[] = [
    ...ranks.map((values, key) => ({ key, values })),
    { key: ranks.length, values: undefined },
  ]
  const all = key.order === 'asc' ? ascending : ascending.toReversed()
  const bounds = ranks
    .flat()
    .sort(compareValues)
    .map((value) => ({ value, inclusive: false }))
  const gaps: Range[] = [...bounds, undefined].map((to, at) => ({ from: bounds[at - 1], to }))
  const { column } = context
  const unlisted = gaps.length <= MAX_GAPS ? [inexact(liftToRoots(byRanges(column, gaps), column.level))] : []
  return new ListedOrder(
    context,
    key,
    (wanted) => ({ groups: all.filter((group) => wanted(group.key)), complete: true }),
    unlisted,
  )
}

/** Nothing that depends on ICU is stored, so each search compares the field's distinct values afresh. */
export function collatedOrder(context: WalkContext, key: SortKey): KeyOrder {
  const compare = (a: Value, b: Value): number => compareKey(key, a, b)
  return new ListedOrder(context, key, (wanted, size) => {
    const first = new Shortlist<Value>(size + context.search.breakEven(size), compare)
    forEachValue(context.search, context.column, key.order, (value) => {
      if (wanted(value)) first.add(value)
    })
    const groups: { key: Value; values: Value[] }[] = []
    for (const value of first.sorted()) {
      const group = groups.at(-1)
      if (group && compare(group.key, value) === 0) group.values.push(value)
      else groups.push({ key: value, values: [value] })
    }
    return { groups, complete: !first.isFull }
  })
}
