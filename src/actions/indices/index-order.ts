import { ALL } from '../../dsl/resolved/clause.js'
import { parseSort } from '../../dsl/sort/sort.js'
import { findTopDocs } from '../../engine/plan/top-docs.js'
import { reorderIndex } from '../../engine/storage/check/rebuild.js'
import type { Session } from '../../indices/session.js'
import { resolveContext } from '../../search/resolve/task.js'

/**
 * Numbers the documents in the order of `index.sort.*`, as Lucene does when it merges a sorted index into one
 * segment. `_doc` and all ties follow that order from then on.
 */
export function applyIndexSort(session: Session, index: string): void {
  const { sort } = session.folder.mapping(index).settings
  if (sort.length === 0) return
  const specs = parseSort(
    sort.map(({ field, ...options }) => ({ [field]: options })),
    session,
  )
  reorderIndex(session.folder.file(index), (reader) => {
    const context = resolveContext({ session, now: Date.now() }, reader)
    const keys = specs.map((spec) => spec.resolve(context, 0))
    const { rows } = findTopDocs(reader, {
      query: ALL,
      seed: 0,
      scores: false,
      keys,
      size: reader.docCount,
      plan: 'general',
    })
    return rows.map(({ doc }) => doc)
  })
}
