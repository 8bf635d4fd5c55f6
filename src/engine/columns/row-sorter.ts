import { DOC_KEY, type SortKey } from '../../dsl/resolved/sort-key.js'
import type { ColumnContext } from './context.js'
import { compileKey, type SortedRows } from './sort/compile-key.js'
import { TopRows } from './sort/top-rows.js'

/** Returns what makes a collector of the first `size` rows, such as one for each bucket. Ties go by document number. */
export function rowSorter(
  context: ColumnContext,
  request: SortedRows & { readonly keys: readonly SortKey[]; readonly size: number },
): () => Pick<TopRows, 'add' | 'docs'> {
  const keys = [...request.keys, DOC_KEY].map((key) => compileKey(context, key, request))
  return () => new TopRows(keys, request.size)
}
