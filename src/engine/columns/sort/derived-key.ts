// A key that is computed from a field's values: a sum, a cast, a distance or a rank.

import { scratchDoubles } from '../../../common/scratch.js'
import type { Value } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { DerivedSource, KeyValue, SortKey } from '../../../dsl/resolved/sort-key.js'
import { missingKey } from '../../sql/key-sql.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import type { BlockKey } from './block-key.js'
import { distancesOf, distanceWindow } from './distance-key.js'
import { numberKey, toDouble, valueKey } from './number-key.js'
import { sortedValues } from './sorted-values.js'
import { neededForMode, someValueReaches } from './value-window.js'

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
