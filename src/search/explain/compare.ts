import type { Json } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import { compareKey, compareKeys } from '../../dsl/resolved/sort-key.js'
import { sortKeysOf } from '../resolve/hit-list.js'
import { checkSortTypes } from '../run/sort-types.js'
import type { Explained } from './documents.js'
import type { Comparison, Explanation } from './explanation.js'

/** Puts the documents in the order of the sort, and says what decides between each and the next. */
export function compareDocuments(
  documents: readonly Explained[],
): Pick<Explanation<Json>, 'documents' | 'comparisons'> {
  const sorted = documents.toSorted(({ found: a }, { found: b }) => {
    checkSortTypes(a.search, b.search)
    const byKeys = compareKeys(sortKeysOf(a.search), a.keys, b.keys)
    return byKeys || a.search.shard.position - b.search.shard.position || a.doc - b.doc
  })
  return {
    documents: sorted.map(({ explanation }) => explanation),
    comparisons: sorted.slice(1).map((second, at) => compare(sorted[at] as Explained, second)),
  }
}

function compare(a: Explained, b: Explained): Comparison {
  const pair = { first: a.explanation._id, second: b.explanation._id }
  const at = sortKeysOf(a.found.search).findIndex(
    (key, at) => compareKey(key, a.found.keys[at] ?? null, b.found.keys[at] ?? null) !== 0,
  )
  const [first, second] = [a.explanation.keys[at], b.explanation.keys[at]]
  if (first && second) {
    const direction = first.order === 'asc' ? 'ascending' : 'descending'
    const values = `${stringifyJson(first.sort)} comes before ${stringifyJson(second.sort)}`
    const ties = at > 0 ? `, and the ${at === 1 ? 'key before it ties' : 'keys before it tie'}` : ''
    return { ...pair, decided_by: first.name, reason: `${values} in ${direction} order${ties}` }
  }
  const [left, right] = [a.explanation._index, b.explanation._index]
  return left === right
    ? {
        ...pair,
        decided_by: '_doc',
        reason: `every key ties, and [${pair.first}] was last written before [${pair.second}]`,
      }
    : {
        ...pair,
        decided_by: '_index',
        reason: `every key ties, and the index [${left}] comes before [${right}] by name`,
      }
}
