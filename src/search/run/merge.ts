import { compareKeys, type KeyValue } from '../../dsl/resolved/sort-key.js'
import { sortKeysOf } from '../resolve/hit-list.js'
import type { IndexSearch } from '../resolve/index-search.js'
import type { FoundDoc } from './find.js'
import { checkSortTypes, checkUnsigned } from './sort-types.js'

/** Keeps the first `limit` matches of the indices, which are added one by one in the order of their names. */
export class Merger {
  docs: FoundDoc[] = []
  private readonly limit: number
  private readonly backwards: boolean
  private first: IndexSearch | undefined
  private firstWithDocs: IndexSearch | undefined

  constructor(limit: number, backwards: boolean) {
    this.limit = limit
    this.backwards = backwards
  }

  add(search: IndexSearch, docs: FoundDoc[]): void {
    if (this.limit === 0) return
    this.first ??= search
    checkUnsigned(this.first, search)
    if (docs.length === 0) return
    if (this.firstWithDocs) {
      checkSortTypes(this.firstWithDocs, search)
      this.docs = this.merge(this.docs, docs, this.firstWithDocs)
    } else {
      this.firstWithDocs = search
      this.docs = docs
    }
  }

  /** A tie goes to the earlier index, or when paging backwards to the later. */
  private merge(earlier: readonly FoundDoc[], later: readonly FoundDoc[], model: IndexSearch): FoundDoc[] {
    const keys = sortKeysOf(model)
    const merged: FoundDoc[] = []
    const groups = new Set<KeyValue>()
    let left = 0
    let right = 0
    while (merged.length < this.limit) {
      const a = earlier[left]
      const b = later[right]
      const takesEarlier =
        !b || (a !== undefined && compareKeys(keys, a.keys, b.keys) <= 0 !== this.backwards)
      const next = takesEarlier ? earlier[left++] : later[right++]
      if (!next) break
      if (next.group !== undefined) {
        if (groups.has(next.group)) continue
        groups.add(next.group)
      }
      merged.push(next)
    }
    return merged
  }
}
