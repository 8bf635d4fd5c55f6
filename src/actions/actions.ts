import type { Json, JsonObject } from '../common/json.js'
import type { Session } from '../indices/session.js'
import type { Action } from './action.js'
import { declaredParams } from './action.js'
import { deleteAlias, existsAlias, getAlias, putAlias, updateAliases } from './aliases/aliases.js'
import { analyze } from './analyze.js'
import { BY_QUERY_ACTIONS } from './by-query/declarations.js'
import { catAliases, catCount, catHealth, catIndices } from './cluster/cat.js'
import { health, info, ping } from './cluster/cluster.js'
import { getClusterSettings, putClusterSettings } from './cluster/cluster-settings.js'
import { deleteScript, getScript, putScript } from './cluster/stored-scripts.js'
import { createDataStream, deleteDataStream, getDataStream } from './data-streams/data-streams.js'
import { deleteLifecycle, getLifecycle, putLifecycle } from './data-streams/lifecycle-policies.js'
import { bulk } from './documents/bulk.js'
import { exists, existsSource, get, getSource, mget } from './documents/get.js'
import { create, deleteDocument, index, update } from './documents/write.js'
import { createIndex } from './indices/create-index.js'
import { deleteIndex, existsIndex, flush, forcemerge, getIndex, refresh } from './indices/indices.js'
import { getFieldMapping, getMapping, putMapping } from './indices/mappings.js'
import { getSettings, putSettings } from './indices/settings.js'
import { checkParams } from './params.js'
import { SEARCH_ACTIONS } from './search/declarations.js'
import { componentTemplates, indexTemplates, legacyTemplates } from './templates/templates.js'

/** Everything a store can be asked, by the names of the official client. */
export const ACTIONS = {
  info,
  ping,

  index,
  create,
  update,
  delete: deleteDocument,
  bulk,
  ...BY_QUERY_ACTIONS,
  get,
  getSource,
  exists,
  existsSource,
  mget,

  ...SEARCH_ACTIONS,

  putScript,
  getScript,
  deleteScript,

  'indices.create': createIndex,
  'indices.get': getIndex,
  'indices.exists': existsIndex,
  'indices.delete': deleteIndex,
  'indices.refresh': refresh,
  'indices.flush': flush,
  'indices.forcemerge': forcemerge,
  'indices.analyze': analyze,
  'indices.getMapping': getMapping,
  'indices.putMapping': putMapping,
  'indices.getFieldMapping': getFieldMapping,
  'indices.getSettings': getSettings,
  'indices.putSettings': putSettings,
  'indices.updateAliases': updateAliases,
  'indices.putAlias': putAlias,
  'indices.getAlias': getAlias,
  'indices.existsAlias': existsAlias,
  'indices.deleteAlias': deleteAlias,
  'indices.putIndexTemplate': indexTemplates.put,
  'indices.getIndexTemplate': indexTemplates.get,
  'indices.existsIndexTemplate': indexTemplates.exists,
  'indices.deleteIndexTemplate': indexTemplates.delete,
  'indices.putTemplate': legacyTemplates.put,
  'indices.getTemplate': legacyTemplates.get,
  'indices.existsTemplate': legacyTemplates.exists,
  'indices.deleteTemplate': legacyTemplates.delete,
  'indices.createDataStream': createDataStream,
  'indices.getDataStream': getDataStream,
  'indices.deleteDataStream': deleteDataStream,

  'ilm.putLifecycle': putLifecycle,
  'ilm.getLifecycle': getLifecycle,
  'ilm.deleteLifecycle': deleteLifecycle,

  'cluster.health': health,
  'cluster.getSettings': getClusterSettings,
  'cluster.putSettings': putClusterSettings,
  'cluster.putComponentTemplate': componentTemplates.put,
  'cluster.getComponentTemplate': componentTemplates.get,
  'cluster.existsComponentTemplate': componentTemplates.exists,
  'cluster.deleteComponentTemplate': componentTemplates.delete,

  'cat.indices': catIndices,
  'cat.aliases': catAliases,
  'cat.count': catCount,
  'cat.health': catHealth,
} satisfies Record<string, Action>

export type ActionName = keyof typeof ACTIONS

export function isAction(name: string): name is ActionName {
  return Object.hasOwn(ACTIONS, name)
}

export function findAction(name: string): Action | undefined {
  return isAction(name) ? ACTIONS[name] : undefined
}

/**
 * Whether a call may be stopped halfway. Those that REST offers by GET or HEAD may, as they change nothing. The
 * exception is `scroll`, whose caller would lose a page.
 */
export function isAbortable(name: string): boolean {
  return name !== 'scroll' && (findAction(name)?.routes.some((route) => /^(GET|HEAD)/.test(route)) ?? false)
}

const DECLARED_PARAMS = new Map<Action, string[]>(
  Object.values(ACTIONS).map((action) => [action, declaredParams(action)]),
)

/** Checks the parameters against the action's declaration, and runs it. */
export function runAction(session: Session, name: ActionName, params: JsonObject): Json {
  const action: Action = ACTIONS[name]
  const { body, supports } = action
  if (!body?.open) {
    const unknown = body && 'unknown' in body ? body.unknown : undefined
    checkParams(params, name, DECLARED_PARAMS.get(action) ?? [], unknown, supports)
  }
  return action.run(session, params)
}
