// The order of a key that is a stored value: the index on that field has it.

import { sql } from 'kysely'
import { type Bound, compareValues, type Range } from '../../../common/values.js'
import type { ExtremeSource, KeyValue, RankedDoc, SortKey } from '../../../dsl/resolved/sort-key.js'
import { inRange, isSingleValued } from '../../sql/column-sql.js'
import { inlineEntries, sideEntries, toRoots } from '../../sql/entries.js'
import { decodeKey } from '../../sql/key-sql.js'
import { unionAll } from '../../sql/logic.js'
import { encode } from '../../storage/encoding.js'
import { ROOT } from '../../storage/layout.js'
import { SORT_INDEX, sortColumns } from '../../storage/value-indexes.js'
import type { Condition } from '../conditions.js'
import { byRanges, byValues, type Driver, driversOf, inexact, liftToRoots } from '../drivers.js'
import { rankFound } from '../general.js'
import { type IndexEntries, listEntries, type Probed, probe } from '../probe.js'
import { ENTRY_VALUE, type Goal } from '../search.js'
import { append, type KeyLookup, type KeyOrder, narrowed, type WalkContext, withinTie } from './walk.js'

const LONG_PAGE = 100

export class ValueOrder implements KeyOrder {
  private readonly context: WalkContext
  private readonly key: SortKey
  private readonly source: ExtremeSource

  constructor(context: WalkContext, key: SortKey, source: ExtremeSource) {
    this.context = context
    this.key = key
    this.source = source
  }

  docsWithKey(value: KeyValue): KeyLookup {
    const { column } = this.context
    const driver = liftToRoots(byValues(column, value === null ? [] : [value]), column.level)
    if (value === null || column.level !== ROOT || !isSingleValued(column))
      return { drivers: [inexact(driver)] }
    const bound = { value, inclusive: true }
    return { drivers: [driver], columnRange: { column, range: { from: bound, to: bound } } }
  }

  before(goal: Goal, end: KeyValue | undefined): RankedDoc[] {
    const start = goal.after?.[0] ?? null
    const found = start === null ? [] : withinTie(this.context, goal, start, this.docsWithKey(start))
    if (found.length < goal.size) {
      append(
        found,
        this.between({ ...goal, after: goal.after && [start], size: goal.size - found.length }, end),
      )
    }
    return found
  }

  private between(goal: Goal, end: KeyValue | undefined): RankedDoc[] {
    const { key, context } = this
    const { size } = goal
    const range = this.rangeOf(goal, end)
    // One more than the page shows whether a tie runs past its end.
    const entries = this.firstEntries(goal, range, size + 1)
    if (!entries) return context.stopWalking(narrowed(context.search, goal, end, this.driversOf(range)))

    const last = entries[size - 1]?.value ?? null
    const next = goal.keys[1]
    const indexBreaksTies =
      next?.source.kind === 'doc' && next.order === key.order && !context.column.tokenized
    const isSettled = entries.length <= size || entries[size]?.value !== last || indexBreaksTies
    const sure = isSettled ? entries.slice(0, size) : entries.filter(({ value }) => value !== last)
    const values = sure.map(({ value }) => decodeKey(key, value))
    const found = rankFound(
      context.search,
      goal,
      sure.map(({ doc }) => doc),
      values,
    )
    if (isSettled) return found
    const tied = decodeKey(key, last)
    const rest = { ...goal, after: undefined, size: size - found.length }
    return found.concat(withinTie(context, rest, tied, this.docsWithKey(tied)))
  }

  private firstEntries({ conditions }: Goal, range: Range, count: number): Probed[] | undefined {
    const { search, column } = this.context
    const test = inRange(column.storage, range)
    const order = sql.raw(
      `order by value ${this.key.order}${column.tokenized ? '' : `, doc ${this.key.order}`}`,
    )
    const inline = this.sortIndexEntries(conditions, range) ?? inlineEntries(column, test)
    // An inline value is its row's lowest, so a key that picks the lowest is always one of them.
    const lowestOnly = inline.length > 0 && (this.source.pick === 'min' || isSingleValued(column))
    const entries = unionAll(lowestOnly ? inline : [...inline, ...sideEntries(column, test)])
    const listed: IndexEntries = (most) =>
      column.level === ROOT
        ? sql`${entries} ${order} ${most}`
        : toRoots(sql`${entries} ${order} ${most}`, sql`, ${ENTRY_VALUE}`)

    const why = `the index on [${column.field}] is in the order of the key`
    const value = search.key(this.key)
    if (!lowestOnly || column.level !== ROOT) {
      const isTheKey = { test: sql`${ENTRY_VALUE} = ${value}`, runsCode: false, drivers: [] }
      return probe(search, ['walk', why], listed, [...conditions, isTheKey], count)
    }
    if (conditions.length === 0 && count > LONG_PAGE)
      return listEntries(search, ['walk', why], listed, column.storage, count)
    return probe(search, ['walk', why], listed, conditions, count)
  }

  /** Within a tie on the earlier fields of `index.sort`, its composite index has the order of this one. */
  private sortIndexEntries(
    conditions: readonly Condition[],
    range: Range,
  ): ReturnType<typeof inlineEntries> | undefined {
    const { search, column } = this.context
    const columns = sortColumns(search.reader.definition)
    const earlier = columns.slice(0, Math.max(0, columns.indexOf(column)))
    const pins = earlier.flatMap((pinned) => {
      const found = conditions.find(
        ({ columnRange }) => columnRange?.column === pinned && isPoint(columnRange.range),
      )
      const value = found?.columnRange?.range.from?.value
      return value === undefined
        ? []
        : [sql`${sql.raw(pinned.inline ?? '')} = ${encode(pinned.storage, value)} and `]
    })
    if (pins.length === 0 || pins.length < earlier.length) return undefined
    const value = sql.raw(column.inline ?? '')
    const where = sql`${sql.join(pins, sql``)}${inRange(column.storage, range)(value)}`
    return [sql`select doc, ${value} as value from roots indexed by ${sql.raw(SORT_INDEX)} where ${where}`]
  }

  private rangeOf({ after, conditions }: Goal, end: KeyValue | undefined): Range {
    const open = (value: KeyValue | undefined): Bound | undefined =>
      value === null || value === undefined ? undefined : { value, inclusive: false }
    const [first, last] = [open(after?.[0]), open(end)]
    let range: Range = this.key.order === 'asc' ? { from: first, to: last } : { from: last, to: first }
    for (const { columnRange } of conditions) {
      if (columnRange?.column !== this.context.column) continue
      range = {
        from: tighter(range.from, columnRange.range.from, 1),
        to: tighter(range.to, columnRange.range.to, -1),
      }
    }
    return range
  }

  /** A document with a key in the range has a value there, and children that pass the nested filters. */
  private driversOf(range: Range): Driver[] {
    const { search, column } = this.context
    const filters = (this.source.nested?.levels ?? []).flatMap(({ path, filter }) =>
      filter
        ? driversOf(search.reader, { kind: 'nested', path, clause: filter, scoreMode: 'none' }, ROOT)
        : [],
    )
    return [inexact(liftToRoots(byRanges(column, [range]), column.level)), ...filters]
  }
}

function isPoint({ from, to }: Range): boolean {
  return from !== undefined && to !== undefined && Object.is(from.value, to.value)
}

function tighter(a: Bound | undefined, b: Bound | undefined, sign: 1 | -1): Bound | undefined {
  if (!a || !b) return a ?? b
  const order = sign * compareValues(a.value, b.value)
  return order > 0 || (order === 0 && !a.inclusive) ? a : b
}
