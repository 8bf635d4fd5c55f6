import type { Acknowledged, IndexOptions, Names, Timeouts, WithBody } from './common.js'
import type { GetTemplateRequest, IndexDefinition, PutTemplateRequest } from './indices.js'

export interface InfoResponse {
  name: string
  cluster_name: string
  cluster_uuid: string
  /** The Elasticsearch whose answers a store gives. */
  version: { number: string } & Record<string, string | boolean>
  tagline: string
}

type Health = 'green' | 'yellow' | 'red'

interface HealthRequest extends Timeouts, Pick<IndexOptions, 'expand_wildcards'> {
  index?: Names
  level?: 'cluster' | 'indices' | 'shards'
  wait_for_status?: Health
  wait_for_nodes?: number | string
  wait_for_active_shards?: number | 'all'
}

type ShardHealth = {
  status: Health
  active_shards: number
  unassigned_shards: number
  [detail: string]: unknown
}

export interface HealthResponse extends ShardHealth {
  cluster_name: string
  timed_out: boolean
  indices?: Record<string, ShardHealth>
}

type ClusterSettings = {
  /** Kept in the store's catalog. */
  persistent?: Record<string, unknown>
  /** Kept until this store is closed. */
  transient?: Record<string, unknown>
}

type ComponentTemplate = {
  template: IndexDefinition
  version?: number
  _meta?: Record<string, unknown>
}

/** `store.cluster`: what concerns the whole store. */
export interface ClusterCalls {
  /** `red` if the file of some index cannot be read, else `green`. */
  health(request?: HealthRequest): HealthResponse
  getSettings(
    request?: Timeouts & { flat_settings?: boolean; include_defaults?: boolean },
  ): Required<ClusterSettings> & { defaults?: Record<string, unknown> }
  /**
   * ```ts
   * store.cluster.putSettings({ persistent: { 'action.auto_create_index': false } })
   * ```
   */
  putSettings(
    request: WithBody<Timeouts & { flat_settings?: boolean }, ClusterSettings>,
  ): Acknowledged & Required<ClusterSettings>
  putComponentTemplate(request: PutTemplateRequest<ComponentTemplate>): Acknowledged
  getComponentTemplate(request?: GetTemplateRequest): {
    component_templates: { name: string; component_template: ComponentTemplate }[]
  }
  existsComponentTemplate(request: { name: Names }): boolean
  deleteComponentTemplate(request: Timeouts & { name: Names }): Acknowledged
}

interface CatRequest {
  format?: 'json'
  /** The columns to show. */
  h?: Names
  /** The columns to sort by, such as `docs.count:desc`. */
  s?: Names
}

type CatRow<Column extends string> = { [column in Column]?: string | null }

/** `store.cat`: tables in which every cell is text. */
export interface CatCalls {
  health(request?: CatRequest): CatRow<'epoch' | 'timestamp' | 'cluster' | 'status' | 'shards' | 'unassign'>[]
  indices(
    request?: CatRequest &
      Pick<IndexOptions, 'expand_wildcards'> & {
        index?: Names
        health?: Health
        bytes?: 'b' | 'kb' | 'mb' | 'gb' | 'tb' | 'pb'
      },
  ): CatRow<
    | 'health'
    | 'status'
    | 'index'
    | 'uuid'
    | 'pri'
    | 'rep'
    | 'docs.count'
    | 'docs.deleted'
    | 'store.size'
    | 'pri.store.size'
    | 'dataset.size'
  >[]
  aliases(
    request?: CatRequest & { name?: Names },
  ): CatRow<'alias' | 'index' | 'filter' | 'routing.index' | 'routing.search' | 'is_write_index'>[]
  count(request?: CatRequest & { index?: Names }): CatRow<'epoch' | 'timestamp' | 'count'>[]
}

export interface StoredScript {
  lang: 'painless'
  source: string
}
