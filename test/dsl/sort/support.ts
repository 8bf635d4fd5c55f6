import { expect } from 'vitest'
import { type OpenOptions, SortliteError, type Store } from '../../../src/index.js'
import { testStore } from '../../support/store.js'

type Hit = [id: string, ...sort: unknown[]]

/** A throw-away store that also takes malformed sorts, and keeps its deprecation warnings. */
export class Sorter {
  readonly warnings: string[] = []
  readonly store: Store

  constructor(options: OpenOptions = {}) {
    this.store = testStore({ ...options, onDeprecation: (message) => this.warnings.push(message) })
  }

  /** A field's mapping may be just its type. */
  load(index: string, fields: Record<string, string | object>, documents: Record<string, object>): this {
    const properties = Object.fromEntries(
      Object.entries(fields).map(([name, type]) => [name, typeof type === 'string' ? { type } : type]),
    )
    this.store.indices.create({ index, mappings: { properties } })
    for (const [id, document] of Object.entries(documents)) this.store.index({ index, id, document })
    return this
  }

  /** Each hit's id and sort values, over all indices. */
  hits(sort: unknown, rest: object = {}): Hit[] {
    const response = this.store.search({ sort: sort as never, size: 100, ...rest })
    expect(response._shards.failures).toBeUndefined()
    return response.hits.hits.map((hit) => [hit._id, ...(hit.sort ?? [])])
  }

  ids(sort: unknown): string {
    return this.hits(sort)
      .map(([id]) => id)
      .join(' ')
  }

  /** The hits, fetched one by one through `search_after`. */
  paged(sort: unknown): Hit[] {
    const hits = this.hits(sort, { size: 1 })
    for (const [, ...after] of hits) {
      if (hits.length <= 100) hits.push(...this.hits(sort, { size: 1, search_after: after }))
    }
    return hits
  }

  /** The error's message, which names the type and reason of each cause. */
  refusal(sort: unknown, rest: object = {}): string {
    try {
      return `no error, but ${this.hits(sort, rest).length} hits`
    } catch (error) {
      if (error instanceof SortliteError) return error.message
      throw error
    }
  }
}
