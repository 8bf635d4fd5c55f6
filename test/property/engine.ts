import { sessionOf } from '../../src/api/perform.js'
import { parseQuery, resolveQuery } from '../../src/dsl/queries/parse-query.js'
import { parseSort } from '../../src/dsl/sort/sort.js'
import { findTopDocs } from '../../src/engine/plan/top-docs.js'

/** One index's page from beneath the public API, where a test can choose the plan and see which one ran. */
export function enginePage(store, index: string, { query, sort, ...request }) {
  const session = sessionOf(store)
  return session.folder.file(index).read((reader) => {
    const { mapping } = reader
    const context = { index: reader, mapping, settings: mapping.settings, now: 0, nestedPath: '' }
    const keys = parseSort(sort, session).map((spec) => spec.resolve(context, 0))
    const { rows, steps } = findTopDocs(reader, {
      query: resolveQuery(parseQuery(query, session), context),
      keys,
      seed: 1,
      ...request,
    })
    return {
      rows,
      plans: steps.flatMap(({ plan }) => plan ?? []),
      ids: rows.map(({ doc }) => reader.document(doc).id),
    }
  })
}
