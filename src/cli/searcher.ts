import { scanPages } from '../actions/search/scan.js'
import { sessionOf } from '../api/perform.js'
import type { Store } from '../api/store.js'
import { SortliteError } from '../common/errors.js'
import type { JsonObject } from '../common/json.js'
import type { Cluster } from '../remote/cluster.js'
import { CliError, errorLines } from './failure.js'
import { fieldsByIndex, type ListedField } from './field-list.js'
import { hintFor } from './hints.js'
import { interruptibly } from './interruption.js'
import { ask } from './stores.js'

export type HitBatches = Iterable<JsonObject[]> | AsyncIterable<JsonObject[]>

/** The indices that a command names, in a store or in a cluster. */
export abstract class Searcher {
  protected readonly index: string
  private known: Promise<Map<string, ListedField[]>> | undefined

  constructor(index: string) {
    this.index = index
  }

  abstract search(params: JsonObject): Promise<JsonObject>
  /** Every hit in order. */
  abstract scan(params: JsonObject): HitBatches
  protected abstract mappings(): Promise<JsonObject>

  fieldsByIndex(): Promise<Map<string, ListedField[]>> {
    // They serve hints and layout. Where they cannot be had, the search itself says why, or does without.
    this.known ??= this.mappings().then(fieldsByIndex, (error) => {
      if (error instanceof SortliteError && error.type !== 'index_not_found_exception') return new Map()
      throw error
    })
    return this.known
  }

  async fields(): Promise<ListedField[]> {
    return [...(await this.fieldsByIndex()).values()].flat()
  }

  /** A failure in the CLI's words, with the hint that the mappings give. */
  async hinted(error: SortliteError | JsonObject): Promise<CliError> {
    const lines = errorLines(error)
    return new CliError(lines, hintFor(lines.join('\n'), await this.fields()))
  }

  async withHints(work: () => Promise<void>): Promise<void> {
    try {
      await work()
    } catch (error) {
      throw error instanceof SortliteError && error.status === 400 ? await this.hinted(error) : error
    }
  }
}

export class StoreSearcher extends Searcher {
  private readonly store: Store

  constructor(store: Store, index: string) {
    super(index)
    this.store = store
  }

  async search(params: JsonObject): Promise<JsonObject> {
    return interruptibly(() => ask(this.store, 'search', { ...params, index: this.index }))
  }

  async *scan(params: JsonObject): HitBatches {
    const pages = scanPages(sessionOf(this.store), { ...params, index: this.index })
    const next = (): Promise<IteratorResult<JsonObject[]>> => interruptibly(() => pages.next())
    try {
      for (let page = await next(); !page.done; page = await next()) yield page.value
    } finally {
      pages.return()
    }
  }

  protected async mappings(): Promise<JsonObject> {
    return ask(this.store, 'indices.getMapping', { index: this.index })
  }
}

export class ClusterSearcher extends Searcher {
  private readonly cluster: Cluster

  constructor(cluster: Cluster, index: string) {
    super(index)
    this.cluster = cluster
  }

  async search(params: JsonObject): Promise<JsonObject> {
    const { remoteSearch } = await import('../remote/remote-search.js')
    return remoteSearch(this.cluster, { ...params, index: this.index })
  }

  async *scan(params: JsonObject): HitBatches {
    const { remoteScan } = await import('../remote/remote-search.js')
    yield* remoteScan(this.cluster, this.index, params)
  }

  protected async mappings(): Promise<JsonObject> {
    const { remoteMappings } = await import('../remote/remote-search.js')
    return remoteMappings(this.cluster, this.index)
  }
}
