import type { Acknowledged, IndexOptions, Names, Timeouts, WithBody } from './common.js'

interface DataStream {
  name: string
  timestamp_field: { name: string }
  /** Always one, which has the stream's name. */
  indices: { index_name: string; index_uuid: string }[]
  generation: number
  status: string
  /** The name of its index template. */
  template: string
  ilm_policy?: string
  hidden: boolean
  allow_custom_routing: boolean
  _meta?: Record<string, unknown>
}

type Wildcards = Pick<IndexOptions, 'expand_wildcards'>

export interface DataStreamCalls {
  /** Creates a data stream from the template with `data_stream` that matches. A first write does so too. */
  createDataStream(request: Timeouts & { name: string }): Acknowledged
  getDataStream(request?: Wildcards & { name?: Names }): { data_streams: DataStream[] }
  deleteDataStream(request: Wildcards & { name: Names }): Acknowledged
}

interface LifecyclePolicy {
  phases: {
    [Phase in 'hot' | 'warm' | 'cold' | 'frozen' | 'delete']?: { min_age?: string | number; actions?: object }
  }
  _meta?: Record<string, unknown>
}

interface StoredPolicy {
  version: number
  modified_date: string
  policy: LifecyclePolicy
  in_use_by: { indices: string[]; data_streams: string[]; composable_templates: string[] }
}

/** `store.ilm`: life-cycle policies. They are kept for the clients that install them, and never carried out. */
export interface LifecycleCalls {
  putLifecycle(request: WithBody<Timeouts & { name: string }, { policy: LifecyclePolicy }>): Acknowledged
  getLifecycle(request?: Timeouts & { name?: Names }): Record<string, StoredPolicy>
  deleteLifecycle(request: Timeouts & { name: string }): Acknowledged
}
