import type { Rows, ValueLists } from '../../../dsl/resolved/blocks.js'
import type { DerivedSource, ExtremeSource } from '../../../dsl/resolved/sort-key.js'
import type { CodedColumn } from '../coded-column.js'
import { ClauseCompiler } from '../compile-clause.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import { childChooser } from './nested-rows.js'

/** The values that a key on a field chooses among. */
export interface SortedValues {
  /** The column whose codes `codesOf` gives. */
  column(block: IndexBlock): CodedColumn
  /** For each row: its own codes, or those of its chosen nested objects, child by child. */
  codesOf(block: IndexBlock, rows: Rows): ValueLists<Int32Array>
}

export function sortedValues(
  context: ColumnContext,
  { field, nested }: ExtremeSource | DerivedSource,
): SortedValues {
  const path = nested?.levels.at(-1)?.path
  if (!nested || path === undefined) {
    return {
      column: (block) => block.column(field),
      codesOf: (block, rows) => block.column(field).codesOf(rows),
    }
  }
  const hasValue = new ClauseCompiler(context, path).matcher({ kind: 'ranges', field, ranges: [{}] })
  const choose = childChooser(context, nested, hasValue)
  return {
    column: (block) => block.at(path).column(field),
    codesOf(block, rows) {
      const children = choose(block, rows)
      const byChild = children.block.column(field).codesOf(children.rows)
      const { starts } = children
      for (let at = 0; at < starts.length; at++) starts[at] = byChild.starts[starts[at] as number] as number
      return { values: byChild.values, starts }
    },
  }
}
