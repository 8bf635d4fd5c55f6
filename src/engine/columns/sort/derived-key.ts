// A key that is computed from a field's values: a sum, a cast, a distance or a rank.

import { scratchDoubles } from '../../../common/scratch.js'
import type { Value } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import {
  compareKey,
  type DerivedSource,
  type KeyValue,
  type Shortcut,
  type SortKey,
} from '../../../dsl/resolved/sort-key.js'
import { missingKey } from '../../sql/key-sql.js'
import type { Column } from '../../storage/layout.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import { distanceMatcher } from '../match/geo-matchers.js'
import { allOf, anyOf } from '../match/logic.js'
import { EVERY_ROW, type Matcher } from '../match/matcher.js'
import { missingMatcher } from '../match/value-matchers.js'
import type { BlockKey, KeyWindow } from './block-key.js'
import { numberKey, toDouble, valueKey } from './number-key.js'
import { sortedValues } from './sorted-values.js'
import { neededForMode, someValueReaches } from './value-window.js'

/** In metres: more than the rounding of any distance, so that no bound cuts off a point. */
const SLACK = 1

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

  const numbers = (block: IndexBlock, rows: Rows): Float64Array => {
    const column = chosen.column(block)
    const results = scratchDoubles(rows.length)
    if (source.reduceLists && !column.dictionary.isWide) {
      const { values: codes, starts } = chosen.codesOf(block, rows)
      source.reduceLists({ values: column.numbers(codes), starts }, toDouble(key, missing), results)
    } else {
      for (const [at, value] of values(block, rows).entries()) results[at] = toDouble(key, value)
    }
    return results
  }
  return { ...numberKey(key, { numbers, exact: values }), within: windowOf(context, key, source, path) }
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
    ? (window) => distanceWindow(key, column, shortcut, window)
    : undefined
}

/** Whatever the mode, a row whose key is at most some distance has a point within it; and likewise beyond. */
function distanceWindow(
  key: SortKey,
  column: Column,
  { origins, metres }: Extract<Shortcut, { kind: 'distance' }>,
  { first, last }: KeyWindow,
): Matcher {
  const around = (bound: KeyValue | undefined, side: 'within' | 'beyond'): Matcher => {
    if (typeof bound !== 'number' || Number.isNaN(bound)) return EVERY_ROW
    const distance = Math.max(0, bound * metres + (side === 'within' ? SLACK : -SLACK))
    return anyOf(origins.map((origin) => distanceMatcher(column, origin, distance, side)))
  }
  const [nearest, farthest] = key.order === 'asc' ? [first, last] : [last, first]
  const points = allOf([around(farthest, 'within'), around(nearest, 'beyond')])
  const missing = missingKey(key)
  const hasMissing =
    (first === undefined || compareKey(key, missing, first) >= 0) &&
    (last === undefined || compareKey(key, missing, last) <= 0)
  return hasMissing ? anyOf([points, missingMatcher(column)]) : points
}
