// Keys that are computed as doubles: scores, document numbers, sums, distances and numeric scripts.

import { scratchDoubles } from '../../../common/scratch.js'
import { toInt } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { KeyValue, SortKey } from '../../../dsl/resolved/sort-key.js'
import { missingKey } from '../../sql/key-sql.js'
import type { IndexBlock } from '../index-block.js'
import { keepRows } from '../rows.js'
import type { BlockKey } from './block-key.js'

/** A key as a double that no other key shares; NaN where there is none such. */
export function toDouble(key: SortKey, value: KeyValue): number {
  if (typeof value === 'number') return value
  if (typeof value !== 'bigint') return Number.NaN
  // A missing value's stand-in is often the highest or lowest long. No other wide value gets a double.
  return value === missingKey(key) ? Number(value) : Number.NaN
}

interface NumberSource extends Pick<BlockKey, 'best' | 'within'> {
  /** Each row's key by `toDouble`. NaN is always allowed. */
  numbers(block: IndexBlock, rows: Rows): Float64Array
  /** The keys of the rows for which `numbers` gives NaN. */
  exact?(block: IndexBlock, rows: Rows): KeyValue[]
}

export function numberKey(key: SortKey, { numbers, exact, best, within }: NumberSource): BlockKey {
  const missing = missingKey(key)
  const wideMissing = typeof missing === 'bigint' ? Number(missing) : Number.NaN
  return {
    key,
    best,
    within,
    ranks: numbers,
    rankOf: (_, value) => toDouble(key, typeof value === 'bigint' ? toInt(value) : value),
    values(block, rows) {
      const found = numbers(block, rows)
      const others = found.includes(Number.NaN)
        ? exact?.(
            block,
            keepRows(rows, (at) => Number.isNaN(found[at])),
          )
        : undefined
      const values: KeyValue[] = []
      for (let at = 0, next = 0; at < found.length; at++) {
        const number = found[at] as number
        values.push(
          others && Number.isNaN(number)
            ? (others[next++] ?? null)
            : number === wideMissing
              ? missing
              : number,
        )
      }
      return values
    },
  }
}

/** A key that has no ranks, so that every row is compared by its value. */
export function valueKey(key: SortKey, values: BlockKey['values']): BlockKey {
  return {
    key,
    ranks: (_, rows) => scratchDoubles(rows.length).fill(Number.NaN),
    rankOf: () => Number.NaN,
    values,
  }
}
