import { parseError } from '../../../common/errors.js'
import { members, required, settingsBody } from '../bodies.js'
import { CLUSTER_READ, RESOLVE_PARAMS, TIMEOUTS } from '../parameters.js'
import type { Route } from '../route.js'

const READ = [...RESOLVE_PARAMS, ...CLUSTER_READ]
const READ_SETTINGS = [...READ, 'flat_settings', 'include_defaults']
const CHANGE = [...RESOLVE_PARAMS, ...TIMEOUTS]

export const INDEX_ROUTES: readonly Route[] = [
  {
    at: ['PUT /{index}'],
    action: 'indices.create',
    url: [...TIMEOUTS, 'include_type_name', 'wait_for_active_shards'],
    body: members((key) => parseError(`unknown key [${key}] for create index`)),
  },
  { at: ['GET /{index}'], action: 'indices.get', url: [...READ_SETTINGS, 'features'] },
  { at: ['HEAD /{index}'], action: 'indices.exists', url: READ_SETTINGS },
  { at: ['DELETE /{index}'], action: 'indices.delete', url: CHANGE },
  {
    at: ['GET|POST /_refresh', 'GET|POST /{index}/_refresh'],
    action: 'indices.refresh',
    url: RESOLVE_PARAMS,
  },
  {
    at: ['GET|POST /_flush', 'GET|POST /{index}/_flush'],
    action: 'indices.flush',
    url: [...RESOLVE_PARAMS, 'force', 'wait_if_ongoing'],
  },
  {
    at: ['POST /_forcemerge', 'POST /{index}/_forcemerge'],
    action: 'indices.forcemerge',
    url: [...RESOLVE_PARAMS, 'flush', 'max_num_segments', 'only_expunge_deletes', 'wait_for_completion'],
  },
  {
    at: ['GET|POST /_analyze', 'GET|POST /{index}/_analyze'],
    action: 'indices.analyze',
    body: required(members()),
  },

  {
    at: ['GET /_mapping', 'GET /_mappings', 'GET /{index}/_mapping', 'GET /{index}/_mappings'],
    action: 'indices.getMapping',
    url: READ,
  },
  {
    at: ['PUT|POST /{index}/_mapping', 'PUT|POST /{index}/_mappings'],
    action: 'indices.putMapping',
    url: [...CHANGE, 'write_index_only'],
    body: required(members()),
  },
  {
    at: ['GET /_mapping/field/{fields}', 'GET /{index}/_mapping/field/{fields}'],
    action: 'indices.getFieldMapping',
    url: [...RESOLVE_PARAMS, 'include_defaults', 'local'],
  },
  {
    at: [
      'GET /_settings',
      'GET /_settings/{name}',
      'GET /{index}/_settings',
      'GET /{index}/_settings/{name}',
    ],
    action: 'indices.getSettings',
    url: READ_SETTINGS,
  },
  {
    at: ['PUT /_settings', 'PUT /{index}/_settings'],
    action: 'indices.putSettings',
    url: [...CHANGE, 'flat_settings', 'preserve_existing', 'reopen'],
    body: settingsBody,
  },

  { at: ['POST /_aliases'], action: 'indices.updateAliases', url: TIMEOUTS, body: required(members()) },
  {
    at: ['PUT|POST /{index}/_alias/{name}', 'PUT|POST /{index}/_aliases/{name}'],
    action: 'indices.putAlias',
    url: TIMEOUTS,
    body: members(),
  },
  {
    at: [
      'GET /_alias',
      'GET /_aliases',
      'GET /_alias/{name}',
      'GET /{index}/_alias',
      'GET /{index}/_aliases',
      'GET /{index}/_alias/{name}',
    ],
    action: 'indices.getAlias',
    url: READ,
    status: ({ status }) => (status === 404 ? 404 : 200),
  },
  { at: ['HEAD /_alias/{name}', 'HEAD /{index}/_alias/{name}'], action: 'indices.existsAlias', url: READ },
  {
    at: ['DELETE /{index}/_alias/{name}', 'DELETE /{index}/_aliases/{name}'],
    action: 'indices.deleteAlias',
    url: TIMEOUTS,
  },
]
