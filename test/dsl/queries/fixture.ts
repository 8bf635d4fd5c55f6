import { afterAll } from 'vitest'
import { open, SortliteError } from '../../../src/index.js'

type Store = ReturnType<typeof open>

export interface Fixture {
  readonly store: Store
  /** The ids of the matches, in the order of the documents. */
  ids(query: unknown): string
  scores(query: unknown): Record<string, number>
  /** The root cause of the query's failure, as `type: reason`, and then the errors around it. */
  failure(query: unknown): string
}

/** An index `test` whose documents have the ids `a`, `b`, `c` and so on. */
export function fixture(properties: object, documents: object[], settings: object = {}): Fixture {
  const store = open()
  afterAll(() => store.close())
  store.indices.create({ index: 'test', settings, mappings: { properties } } as never)
  for (const [at, document] of documents.entries())
    store.index({ index: 'test', id: String.fromCharCode(97 + at), document })
  const search = (query: unknown, more: object = {}) =>
    store.search({ index: 'test', query, size: 100, ...more } as never).hits.hits

  return {
    store,
    ids(query) {
      const [unscored, scored] = [search(query, { sort: ['_doc'] }), search(query)].map((hits) =>
        hits
          .map((hit) => hit._id)
          .sort()
          .join(''),
      )
      return unscored === scored ? String(scored) : `${unscored} without scores, but ${scored} with them`
    },
    scores: (query) => Object.fromEntries(search(query).map((hit) => [hit._id, Number(hit._score)])),
    failure(query) {
      try {
        search(query)
      } catch (error) {
        if (!(error instanceof SortliteError)) throw error
        const [root] = error.body.error.root_cause
        return `${root?.type}: ${root?.reason} | ${error.message}`
      }
      return 'no failure'
    },
  }
}
