import { compareValues, type Value } from '../../../common/values.js'
import type { DerivedSource, ExtremeSource, KeyValue, SortKey } from '../../../dsl/resolved/sort-key.js'
import { columnOf, missingKey } from '../../sql/key-sql.js'
import { constantScore } from '../constant-score.js'
import type { Search } from '../search.js'
import { type BlockCursor, NotPacked } from './block-cursor.js'

const NO_FILTERS: readonly boolean[] = []

/** Computes a key for the cursor's document. */
export type PackedKey = () => KeyValue

/** The keys from the first on, for as long as the blocks hold what they read. */
export function packedKeys(search: Search, cursor: BlockCursor, keys: readonly SortKey[]): PackedKey[] {
  const packed: PackedKey[] = []
  try {
    for (const key of keys) packed.push(packedKey(search, cursor, key))
  } catch (error) {
    if (!(error instanceof NotPacked)) throw error
  }
  return packed
}

function packedKey(search: Search, cursor: BlockCursor, key: SortKey): PackedKey {
  const { source } = key
  const missing = missingKey(key)
  switch (source.kind) {
    case 'doc':
      return () => cursor.doc() + source.base
    case 'constant':
      return () => source.value ?? missing
    case 'score':
      return scoreKey(search, cursor)
    case 'script': {
      if (source.nested) throw new NotPacked()
      const run = source.run(cursor)
      return () => {
        cursor.randoms.reset()
        return run() ?? missing
      }
    }
    default:
      return fieldKey(search, cursor, source, missing)
  }
}

/** A score function without filters, around a query whose matches all score alike. */
function scoreKey(search: Search, cursor: BlockCursor): PackedKey {
  const { query } = search.scope
  if (query.kind !== 'function-score' || !query.score || query.filters.length > 0) throw new NotPacked()
  const inner = constantScore(search, query.clause)
  if (inner === undefined) throw new NotPacked()
  const run = query.score(cursor.scoring(inner))
  return () => {
    cursor.randoms.reset()
    return Math.fround(run(NO_FILTERS))
  }
}

function fieldKey(
  search: Search,
  cursor: BlockCursor,
  source: ExtremeSource | DerivedSource,
  missing: KeyValue,
): PackedKey {
  const { nested } = source
  const allChildren =
    nested?.levels.length === 1 && !nested.levels[0]?.filter && nested.maxChildren === undefined
  if (nested && !allChildren) throw new NotPacked()
  const values = cursor.column(columnOf(search, source, search.row))

  if (source.kind === 'extreme') {
    const sign = source.pick === 'min' ? -1 : 1
    return () => {
      const size = values.size()
      if (size === 0) return missing
      let best = values.get(0)
      for (let at = 1; at < size; at++)
        if (sign * compareValues(values.get(at), best) > 0) best = values.get(at)
      return best
    }
  }

  // An array for each length, since changing an array's length is slow.
  const lists: Value[][] = []
  const { reduce } = source
  return () => {
    const size = values.size()
    if (size === 0) return missing
    lists[size] ??= []
    const list = lists[size]
    for (let at = 0; at < size; at++) list[at] = values.get(at)
    return reduce(list) ?? missing
  }
}
