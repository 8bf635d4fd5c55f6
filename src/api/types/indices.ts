import type { AnalyzeRequest, AnalyzeResponse } from './analysis.js'
import type {
  Acknowledged,
  ErrorDetails,
  Filtered,
  IndexOptions,
  Names,
  ShardStatistics,
  Timeouts,
  WithBody,
} from './common.js'
import type { DataStreamCalls } from './data-streams.js'
import type { Query } from './dsl.js'
import type { IndexSettings, Mappings, Property } from './mappings.js'

export interface Alias {
  /** Searches through the alias see only the documents that match. */
  filter?: Query | undefined
  /** Among several indices, the one that takes the writes. */
  is_write_index?: boolean
  is_hidden?: boolean
  routing?: string
  index_routing?: string
  search_routing?: string
}

export interface IndexDefinition {
  settings?: IndexSettings
  mappings?: Mappings
  aliases?: Record<string, Alias>
}

type AliasAction =
  | { add: Alias & { index?: string; indices?: Names; alias?: string; aliases?: Names } }
  | { remove: { index?: string; indices?: Names; alias?: string; aliases?: Names; must_exist?: boolean } }
  | { remove_index: { index?: string; indices?: Names } }

export interface AliasesResponse extends Acknowledged {
  errors: boolean
  /** Only with `errors`: some, but not all, of the aliases to remove were missing. */
  action_results?: { action: Record<string, unknown>; status: number; error?: ErrorDetails }[]
}

export interface IndexTemplate {
  index_patterns: Names
  /** `lifecycle` is kept and has no effect. */
  template?: IndexDefinition & {
    lifecycle?: { enabled?: boolean; data_retention?: string | number; downsampling?: unknown }
  }
  /** Makes each name that matches a data stream: an append-only index whose documents need a `@timestamp`. */
  data_stream?: { hidden?: boolean; allow_custom_routing?: boolean }
  /** Component templates, of which a later one wins. */
  composed_of?: readonly string[]
  ignore_missing_component_templates?: readonly string[]
  /** Of the templates that match, only the highest applies. Default: 0. */
  priority?: number
  allow_auto_create?: boolean
  version?: number
  _meta?: Record<string, unknown>
}

type LegacyTemplate = IndexDefinition & {
  index_patterns: Names
  order?: number
  version?: number
}

export type PutTemplateRequest<Template> = WithBody<Timeouts & { name: string; create?: boolean }, Template>

export interface GetTemplateRequest {
  name?: Names
  flat_settings?: boolean
}

/** Default: every index. */
interface SomeIndices extends IndexOptions, Filtered {
  index?: Names
}

interface NamedIndices extends IndexOptions, Filtered {
  index: Names
}

/** `store.indices`: indices, their mappings and settings, aliases and templates. */
export interface IndicesCalls extends DataStreamCalls {
  /**
   * Creates an index, on top of the templates that match its name.
   *
   * ```ts
   * store.indices.create({ index: 'shop', mappings: { properties: { price: { type: 'long' } } } })
   * ```
   */
  create(
    request: WithBody<Timeouts & { index: string; wait_for_active_shards?: number | 'all' }, IndexDefinition>,
  ): Acknowledged & { shards_acknowledged: boolean; index: string }
  get(
    request: NamedIndices & { features?: Names; flat_settings?: boolean },
  ): Record<string, Required<IndexDefinition>>
  /** Whether every name is an index or an alias. */
  exists(request: NamedIndices): boolean
  /** Deletes indices and their files. Wildcards need the setting `action.destructive_requires_name: false`. */
  delete(request: NamedIndices & Timeouts): Acknowledged
  /** Never needed: a write is visible when its call returns. */
  refresh(request?: SomeIndices): { _shards: ShardStatistics }
  /** Never needed: a write is durable when its call returns. */
  flush(request?: SomeIndices & { force?: boolean; wait_if_ongoing?: boolean }): { _shards: ShardStatistics }
  /** Gives back the space of deleted documents, as `store.compact()` does. */
  forcemerge(
    request?: SomeIndices & { max_num_segments?: number; only_expunge_deletes?: boolean; flush?: boolean },
  ): { _shards: ShardStatistics }
  /** The tokens that an analyzer, a normalizer or a field makes of a text. */
  analyze(request: AnalyzeRequest): AnalyzeResponse

  getMapping(request?: SomeIndices): Record<string, { mappings: Mappings }>
  /** Adds fields. A field that exists keeps its type; `reindex` into a new index changes one. */
  putMapping(
    request: WithBody<NamedIndices & Timeouts & { write_index_only?: boolean }, Mappings>,
  ): Acknowledged
  getFieldMapping(
    request: SomeIndices & { fields: Names },
  ): Record<string, { mappings: Record<string, { full_name: string; mapping: Record<string, Property> }> }>
  getSettings(
    request?: SomeIndices & { name?: Names; flat_settings?: boolean },
  ): Record<string, { settings: IndexSettings }>
  /** Changes dynamic settings. `null` restores a default. */
  putSettings(
    request: SomeIndices &
      Timeouts & { preserve_existing?: boolean } & ({ settings: IndexSettings } | { body: IndexSettings }),
  ): Acknowledged

  /**
   * Changes aliases all at once or not at all.
   *
   * ```ts
   * store.indices.updateAliases({ actions: [{ add: { index: 'logs-*', alias: 'logs' } }] })
   * ```
   */
  updateAliases(request: WithBody<Timeouts, { actions: readonly AliasAction[] }>): AliasesResponse
  putAlias(request: WithBody<Timeouts & { index: Names; name: string }, Alias>): AliasesResponse
  getAlias(request?: SomeIndices & { name?: Names }): Record<string, { aliases: Record<string, Alias> }>
  existsAlias(request: SomeIndices & { name: Names }): boolean
  deleteAlias(request: Timeouts & { index: Names; name: Names }): AliasesResponse

  /** Sets what later indices with a matching name start from, be they created by a call or by a first write. */
  putIndexTemplate(request: PutTemplateRequest<IndexTemplate>): Acknowledged
  getIndexTemplate(request?: GetTemplateRequest): {
    index_templates: { name: string; index_template: IndexTemplate }[]
  }
  existsIndexTemplate(request: { name: string }): boolean
  deleteIndexTemplate(request: Timeouts & { name: Names }): Acknowledged

  /** A legacy template: all that match apply by `order`, unless an index template matches. */
  putTemplate(request: PutTemplateRequest<LegacyTemplate>): Acknowledged
  getTemplate(request?: GetTemplateRequest): Record<string, LegacyTemplate>
  existsTemplate(request: { name: Names }): boolean
  deleteTemplate(request: Timeouts & { name: string }): Acknowledged
}
