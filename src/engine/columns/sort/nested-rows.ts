// Which nested objects give their values to a key, as `chooseChildren` of `key-sql.ts` says in SQL.

import { scratchInts } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import { ALL } from '../../../dsl/resolved/clause.js'
import type { NestedChoice } from '../../../dsl/resolved/sort-key.js'
import { ClauseCompiler } from '../compile-clause.js'
import type { ColumnContext } from '../context.js'
import type { IndexBlock } from '../index-block.js'
import type { Matcher } from '../match/matcher.js'
import { expand, firstRows, groupStarts } from '../rows.js'

/** Those of the `i`th parent run from `starts[i]` up to `starts[i + 1]` in `rows`. */
export interface Children {
  readonly block: IndexBlock
  readonly rows: Rows
  readonly starts: Int32Array
}

export type ChooseChildren = (block: IndexBlock, rows: Rows) => Children

/** `counted` says which children count towards `max_children`. */
export function childChooser(
  context: ColumnContext,
  { levels, maxChildren }: NestedChoice,
  counted: Matcher,
): ChooseChildren {
  const steps = levels.map(({ path, filter = ALL }) => ({
    path,
    matcher: new ClauseCompiler(context, path).matcher(filter),
  }))
  return (parents, parentRows) => {
    let [block, rows] = [parents, parentRows]
    for (const { path, matcher } of steps) {
      const all = expand(rows, block.childStarts(path))
      block = block.at(path)
      rows = matcher.filter(block, all)
    }
    if (maxChildren !== undefined) rows = counted.filter(block, rows)
    const starts = groupStarts(parentRows, parents.childStarts(block.path), rows)
    return maxChildren === undefined
      ? { block, rows, starts }
      : firstOfEach({ block, rows, starts }, maxChildren)
  }
}

function firstOfEach({ block, rows, starts }: Children, most: number): Children {
  const [kept, keptStarts] = [scratchInts(rows.length), scratchInts(starts.length)]
  let count = 0
  for (let parent = 0; parent + 1 < starts.length; parent++) {
    keptStarts[parent] = count
    const start = starts[parent] as number
    const end = Math.min(start + most, starts[parent + 1] as number)
    for (let child = start; child < end; child++) kept[count++] = rows[child] as number
  }
  keptStarts[starts.length - 1] = count
  return { block, rows: firstRows(kept, count), starts: keptStarts }
}
