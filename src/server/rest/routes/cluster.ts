import type { JsonObject } from '../../../common/json.js'
import { members, required } from '../bodies.js'
import { CLUSTER_READ, TIMEOUTS } from '../parameters.js'
import type { Route } from '../route.js'

const CAT = [...CLUSTER_READ, 'bytes', 'h', 's']

const TEMPLATE_KINDS = [
  ['/_index_template', 'indices', 'IndexTemplate'],
  ['/_template', 'indices', 'Template'],
  ['/_component_template', 'cluster', 'ComponentTemplate'],
] as const

/** Older templates are listed by name, so asking for one that does not exist gives an empty object. */
function templateStatus(answer: JsonObject, { name }: JsonObject): number {
  return name !== undefined && Object.keys(answer).length === 0 ? 404 : 200
}

type TemplateAction<Verb extends string> =
  `indices.${Verb}${'IndexTemplate' | 'Template'}` | `cluster.${Verb}ComponentTemplate`

function templateRoutes([path, group, kind]: (typeof TEMPLATE_KINDS)[number]): Route[] {
  const action = <Verb extends string>(verb: Verb): TemplateAction<Verb> =>
    `${group}.${verb}${kind}` as TemplateAction<Verb>
  const read = [...CLUSTER_READ, 'flat_settings', 'include_defaults']
  return [
    {
      at: [`PUT|POST ${path}/{name}`],
      action: action('put'),
      url: [...TIMEOUTS, 'cause', 'create'],
      body: required(members()),
    },
    { at: [`GET ${path}`, `GET ${path}/{name}`], action: action('get'), url: read, status: templateStatus },
    { at: [`HEAD ${path}/{name}`], action: action('exists'), url: read },
    { at: [`DELETE ${path}/{name}`], action: action('delete'), url: TIMEOUTS },
  ]
}

export const CLUSTER_ROUTES: readonly Route[] = [
  { at: ['GET /'], action: 'info' },
  { at: ['HEAD /'], action: 'ping' },
  {
    at: ['GET /_cluster/health', 'GET /_cluster/health/{index}'],
    action: 'cluster.health',
    url: [
      ...TIMEOUTS,
      'expand_wildcards',
      'level',
      'local',
      'wait_for_active_shards',
      'wait_for_events',
      'wait_for_no_initializing_shards',
      'wait_for_no_relocating_shards',
      'wait_for_nodes',
      'wait_for_status',
    ],
    status: ({ timed_out }) => (timed_out ? 408 : 200),
  },
  {
    at: ['GET /_cluster/settings'],
    action: 'cluster.getSettings',
    url: [...TIMEOUTS, 'flat_settings', 'include_defaults'],
  },
  {
    at: ['PUT /_cluster/settings'],
    action: 'cluster.putSettings',
    url: [...TIMEOUTS, 'flat_settings'],
    body: required(members()),
  },

  {
    at: ['PUT|POST /_scripts/{id}', 'PUT|POST /_scripts/{id}/{context}'],
    action: 'putScript',
    url: [...TIMEOUTS, 'context'],
    body: required(members()),
  },
  {
    at: ['GET /_scripts/{id}'],
    action: 'getScript',
    url: ['master_timeout'],
    status: ({ found }) => (found ? 200 : 404),
  },
  { at: ['DELETE /_scripts/{id}'], action: 'deleteScript', url: TIMEOUTS },

  ...TEMPLATE_KINDS.flatMap(templateRoutes),

  {
    at: ['GET /_cat/indices', 'GET /_cat/indices/{index}'],
    action: 'cat.indices',
    url: [...CAT, 'expand_wildcards', 'health', 'include_unloaded_segments', 'pri'],
    table: true,
  },
  {
    at: ['GET /_cat/aliases', 'GET /_cat/aliases/{name}'],
    action: 'cat.aliases',
    url: [...CAT, 'expand_wildcards'],
    table: true,
  },
  { at: ['GET /_cat/count', 'GET /_cat/count/{index}'], action: 'cat.count', url: CAT, table: true },
]
