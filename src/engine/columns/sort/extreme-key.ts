// A key that is a field's lowest or highest value. Codes are in the order of the values, so they are the ranks.

import { scratchDoubles, scratchInts } from '../../../common/scratch.js'
import { type Bound, compareValues } from '../../../common/values.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import {
  compareKey,
  type ExtremeSource,
  type KeyValue,
  type SortKey,
} from '../../../dsl/resolved/sort-key.js'
import { missingKey } from '../../sql/key-sql.js'
import type { CodedColumn } from '../coded-column.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import { CodeMatcher, rangeWithGaps } from '../match/code-matcher.js'
import type { Matcher } from '../match/matcher.js'
import { endCode, startCode } from '../match/value-matchers.js'
import { type BlockKey, isInWindow, type KeyWindow, nullRank } from './block-key.js'
import { type SortedValues, sortedValues } from './sorted-values.js'
import { someValueReaches } from './value-window.js'

export class ExtremeKey implements BlockKey {
  readonly key: SortKey
  readonly within: (window: KeyWindow) => Matcher
  private readonly source: ExtremeSource
  private readonly chosen: SortedValues
  private readonly missing: KeyValue
  private block: IndexBlock | undefined
  private column!: CodedColumn

  constructor(context: ColumnContext, key: SortKey, source: ExtremeSource) {
    this.key = key
    this.source = source
    this.chosen = sortedValues(context, source)
    this.missing = missingKey(key)
    this.within = source.nested
      ? (window) => someValueReaches(key, source, window, (last) => last)
      : (window) => this.windowMatcher(window)
  }

  ranks(block: IndexBlock, rows: Rows): Float64Array {
    const codes = this.codes(block, rows)
    const missing = this.rankOf(block, this.missing)
    const ranks = scratchDoubles(rows.length)
    for (let at = 0; at < ranks.length; at++) {
      const code = codes[at] as number
      ranks[at] = code === 0 ? missing : code
    }
    return ranks
  }

  rankOf(block: IndexBlock, value: KeyValue): number {
    if (value === null) return nullRank(this.key)
    const column = this.extremes(block)
    const code = column.ceiling(value)
    if (column.isCodeOf(code, value)) return code
    // Values between two codes share a place, where the stand-in of the missing ones may lie too.
    const offset = this.missing === null ? 0 : Math.sign(compareValues(value, this.missing)) / 4
    return code - 0.5 + offset
  }

  values(block: IndexBlock, rows: Rows): KeyValue[] {
    const column = this.extremes(block)
    const values: KeyValue[] = []
    const codes = this.codes(block, rows)
    for (let at = 0; at < codes.length; at++) {
      const code = codes[at] as number
      values.push(code === 0 ? this.missing : column.value(code))
    }
    return values
  }

  best(block: IndexBlock): KeyValue {
    const { key, missing } = this
    const column = this.extremes(block)
    if (column.maxCode === 0) return missing
    const first = column.value(key.order === 'asc' ? 1 : column.maxCode)
    const mayBeMissing = this.source.nested !== undefined || column.hasGaps()
    return mayBeMissing && compareKey(key, missing, first) < 0 ? missing : first
  }

  /** The code that each row of the field's own level would give. */
  private extremes(block: IndexBlock): CodedColumn {
    if (block !== this.block) this.column = this.chosen.column(block).extreme(this.source.pick)
    this.block = block
    return this.column
  }

  /** Each row's code, or 0. */
  private codes(block: IndexBlock, rows: Rows): Int32Array {
    if (!this.source.nested) return this.extremes(block).codeOfEach(rows)
    const { values, starts } = this.chosen.codesOf(block, rows)
    const picksLowest = this.source.pick === 'min'
    const codes = scratchInts(rows.length)
    for (let at = 0; at < codes.length; at++) {
      const start = starts[at] as number
      const end = starts[at + 1] as number
      let code = start < end ? (values[start] as number) : 0
      for (let place = start + 1; place < end; place++) {
        const other = values[place] as number
        code = picksLowest ? Math.min(code, other) : Math.max(code, other)
      }
      codes[at] = code
    }
    return codes
  }

  private windowMatcher(window: KeyWindow): Matcher {
    const { key } = this
    const { first, last, includesLast } = window
    const hasMissing = isInWindow(key, this.missing, window)
    // A bound of `null` lies before all values or after them, so it leaves the range open or empty.
    const hasValues = !(key.missing === 'first' ? last === null : first === null)
    const boundOf = (value: KeyValue | undefined, inclusive: boolean): Bound | undefined =>
      value === null || value === undefined ? undefined : { value, inclusive }
    const start = boundOf(first, true)
    const end = boundOf(last, includesLast)
    const from = key.order === 'asc' ? start : end
    const to = key.order === 'asc' ? end : start
    return new CodeMatcher(
      (block) => this.extremes(block),
      (column) => {
        const high = hasValues ? endCode(column, to) : 0
        return rangeWithGaps(startCode(column, from), high, hasMissing && column.hasGaps())
      },
    )
  }
}
