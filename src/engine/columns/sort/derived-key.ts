// A key that is computed from a field's values: a sum, a cast, a distance or a rank.

import { arcDistance } from '../../../common/geo/distance.js'
import type { Point } from '../../../common/geo/point.js'
import { scratchDoubles } from '../../../common/scratch.js'
import type { Value } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { DerivedSource, KeyValue, Shortcut, SortKey } from '../../../dsl/resolved/sort-key.js'
import { missingKey } from '../../sql/key-sql.js'
import type { Column } from '../../storage/layout.js'
import type { CodedColumn } from '../coded-column.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import { distanceMatcher, missingPoints } from '../match/geo-matchers.js'
import { allOf, anyOf } from '../match/logic.js'
import { COST, EVERY_ROW, type Matcher } from '../match/matcher.js'
import { type BlockKey, isInWindow, type KeyWindow } from './block-key.js'
import { numberKey, toDouble, valueKey } from './number-key.js'
import { sortedValues } from './sorted-values.js'
import { neededForMode, someValueReaches } from './value-window.js'

type Distance = Extract<Shortcut, { kind: 'distance' }>

/** In metres: more than the rounding of any distance, so that no bound cuts off a point. */
const SLACK = 1
const FEW_ROWS = 12

/** The key of a lone value is remembered by its code in dictionaries up to this size. */
const MAX_REMEMBERED_CODES = 1024

/** `path` is that of the rows that are sorted. */
export function derivedKey(
  context: ColumnContext,
  key: SortKey,
  source: DerivedSource,
  path: string,
): BlockKey {
  const chosen = sortedValues(context, source)
  const missing = missingKey(key)

  const values = (block: IndexBlock, rows: Rows): KeyValue[] => {
    const column = chosen.column(block)
    const { values: codes, starts } = chosen.codesOf(block, rows)
    const byCode: KeyValue[] | undefined = column.maxCode <= MAX_REMEMBERED_CODES ? [] : undefined
    return Array.from(rows, (_, at) => {
      const [start, end] = [starts[at] as number, starts[at + 1] as number]
      if (start === end) return missing
      const lone = end - start === 1 ? (codes[start] as number) : undefined
      const known = lone === undefined ? undefined : byCode?.[lone]
      if (known !== undefined) return known
      const list: Value[] = []
      for (let place = start; place < end; place++) list.push(column.value(codes[place] as number))
      const value = source.reduce(list) ?? missing
      if (byCode && lone !== undefined) byCode[lone] = value
      return value
    })
  }
  if (key.storage === 'text') return valueKey(key, values)

  const { shortcut, nested } = source
  const distance =
    shortcut?.kind === 'distance' && shortcut.origins.length === 1 && !nested ? shortcut : undefined
  const numbers = (block: IndexBlock, rows: Rows): Float64Array => {
    const column = chosen.column(block)
    if (distance && !column.starts) return distancesOf(column, rows, distance, toDouble(key, missing))
    const results = scratchDoubles(rows.length)
    if (source.reduceLists && !column.dictionary.isWide) {
      const { values: codes, starts } = chosen.codesOf(block, rows)
      source.reduceLists({ values: column.numbers(codes), starts }, toDouble(key, missing), results)
    } else {
      for (const [at, value] of values(block, rows).entries()) results[at] = toDouble(key, value)
    }
    return results
  }
  return numberKey(key, { numbers, exact: values, within: windowOf(context, key, source, path) })
}

/** With one origin and one point in each row, every mode gives the same distance. */
function distancesOf(
  column: CodedColumn,
  rows: Rows,
  { origins, metres }: Distance,
  missing: number,
): Float64Array {
  const { lat, lon } = origins[0] as Point
  const { lats, lons } = column.points(column.codeOfEach(rows))
  const distances = scratchDoubles(rows.length)
  for (let at = 0; at < distances.length; at++) {
    const own = lats[at] as number
    distances[at] = Number.isNaN(own) ? missing : arcDistance(lat, lon, own, lons[at] as number) / metres
  }
  return distances
}

function windowOf(
  context: ColumnContext,
  key: SortKey,
  source: DerivedSource,
  path: string,
): BlockKey['within'] {
  const { field, nested, shortcut } = source
  if (shortcut?.kind === 'mode') {
    return (window) => someValueReaches(key, source, window, neededForMode(key, shortcut.mode))
  }
  const { layout } = context.reader
  const column = nested ? undefined : layout.column(field.name, layout.level(path) ?? -1)
  return column && shortcut?.kind === 'distance'
    ? (window) => unlessFew(() => distanceWindow(key, column, shortcut, window))
    : undefined
}

/** Lets a few rows pass untested, since measuring them costs less than making the window does. */
function unlessFew(make: () => Matcher): Matcher {
  let window: Matcher | undefined
  const made = (): Matcher => {
    window ??= make()
    return window
  }
  return {
    cost: COST.arithmetic,
    estimate: (block) => made().estimate(block),
    select: (block) => made().select(block),
    filter: (block, rows) => (rows.length <= FEW_ROWS ? rows : made().filter(block, rows)),
  }
}

/** Whatever the mode, a row whose key is at most some distance has a point within it; and likewise beyond. */
function distanceWindow(
  key: SortKey,
  column: Column,
  { origins, metres }: Distance,
  window: KeyWindow,
): Matcher {
  const { first, last } = window
  const around = (bound: KeyValue | undefined, side: 'within' | 'beyond'): Matcher => {
    if (typeof bound !== 'number' || Number.isNaN(bound)) return EVERY_ROW
    const distance = Math.max(0, bound * metres + (side === 'within' ? SLACK : -SLACK))
    return anyOf(origins.map((origin) => distanceMatcher(column, origin, distance, side)))
  }
  const [nearest, farthest] = key.order === 'asc' ? [first, last] : [last, first]
  const points = allOf([around(farthest, 'within'), around(nearest, 'beyond')])
  return isInWindow(key, missingKey(key), window) ? anyOf([points, missingPoints(column)]) : points
}
