import { scratchInts } from '../../../common/scratch.js'
import type { Rows } from '../../../dsl/resolved/blocks.js'
import type { IndexBlock } from '../index-block.js'
import { expand, firstRows } from '../rows.js'
import { COST, type Matcher } from './matcher.js'

/** The rows that contain a nested object at `path` which matches. */
export function nestedMatcher(path: string, children: Matcher): Matcher {
  const filter = (block: IndexBlock, rows: Rows): Rows =>
    parentsOf(block, path, children.filter(block.at(path), expand(rows, block.childStarts(path))))
  return {
    cost: Math.max(children.cost, COST.lists),
    estimate: (block) => Math.min(block.size, children.estimate(block.at(path))),
    select: (block) =>
      children.cost === COST.script
        ? filter(block, block.allRows())
        : parentsOf(block, path, children.select(block.at(path))),
    filter,
  }
}

function parentsOf(block: IndexBlock, path: string, children: Rows): Rows {
  if (children.length === 0) return children
  const ancestors = block.at(path).ancestors(block.path)
  const parents = scratchInts(children.length)
  let count = 0
  for (let at = 0, last = -1; at < children.length; at++) {
    const parent = ancestors[children[at] as number] as number
    parents[count] = parent
    count += (last - parent) >>> 31
    last = parent
  }
  return firstRows(parents, count)
}
