import { sessionOf } from '../../src/api/perform.js'
import { parseQuery, resolveQuery } from '../../src/dsl/queries/parse-query.js'
import { parseSort } from '../../src/dsl/sort/sort.js'
import { findTopDocs } from '../../src/engine/plan/top-docs.js'
import { IndexDictionary } from '../../src/engine/sql/dictionary.js'

export const indexFile = (store, index: string) => sessionOf(store).folder.file(index)

/** A request as the engine takes it. */
export function resolved(store, reader, { query, sort, ...request }) {
  const session = sessionOf(store)
  const { mapping } = reader
  const dictionary = new IndexDictionary(reader)
  const context = { index: reader, mapping, settings: mapping.settings, now: 0, nestedPath: '', dictionary }
  const keys = parseSort(sort, session).map((spec) => spec.resolve(context, 0))
  const scores = keys.some(({ source }) => source.kind === 'score')
  return { query: resolveQuery(parseQuery(query, session), context), keys, scores, seed: 1, ...request }
}

/** One index's page from beneath the public API, where a test can choose the plan and see which one ran. */
export function enginePage(store, index: string, request) {
  return indexFile(store, index).read((reader) => {
    const { rows, steps } = findTopDocs(reader, resolved(store, reader, request))
    return {
      rows,
      plans: steps.flatMap(({ plan }) => plan ?? []),
      ids: rows.map(({ doc }) => reader.document(doc).id),
    }
  })
}

export const shown = (request): string =>
  JSON.stringify(request, (_, value) => (typeof value === 'bigint' ? `${value}n` : value))
