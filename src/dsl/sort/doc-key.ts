import { DOC_KEY } from '../resolved/sort-key.js'
import { INT, LONG, typedKey } from './key-types.js'
import type { SortOrder, SortSpec } from './sort-spec.js'

/** `_doc`: the document's number in its index, which is the order of the last writes. */
export function docKey(order: SortOrder): SortSpec {
  const name = '_doc'
  return {
    kind: 'doc',
    name,
    order,
    resolve: () => ({ ...typedKey(name, order, INT), ...DOC_KEY, order, sortType: 'DOC' }),
  }
}

/** `_shard_doc`: that number below the index's position, so that no two hits of a point in time tie. */
export function shardDocKey(order: SortOrder): SortSpec {
  const name = '_shard_doc'
  return {
    kind: 'shard-doc',
    name,
    order,
    resolve: (_context, shardPosition) => ({
      ...typedKey(name, order, LONG),
      ...DOC_KEY,
      order,
      source: { kind: 'doc', base: shardPosition * 2 ** 32 },
    }),
  }
}
