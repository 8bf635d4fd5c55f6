import type { Json, JsonObject } from '../common/json.js'
import type { Session } from '../indices/session.js'
import { deleteAlias, existsAlias, getAlias, putAlias, updateAliases } from './aliases/aliases.js'
import { analyze } from './analyze.js'
import { deleteByQuery, reindex } from './by-query.js'
import { catAliases, catCount, catIndices } from './cluster/cat.js'
import { health, info, ping } from './cluster/cluster.js'
import { getClusterSettings, putClusterSettings } from './cluster/cluster-settings.js'
import { deleteScript, getScript, putScript } from './cluster/stored-scripts.js'
import { bulk } from './documents/bulk.js'
import { exists, existsSource, get, getSource, mget } from './documents/get.js'
import { create, deleteDocument, index, update } from './documents/write.js'
import { createIndex } from './indices/create-index.js'
import { deleteIndex, existsIndex, flush, forcemerge, getIndex, refresh } from './indices/indices.js'
import { getFieldMapping, getMapping, putMapping } from './indices/mappings.js'
import { getSettings, putSettings } from './indices/settings.js'
import { count } from './search/count.js'
import { explainSort } from './search/explain-sort.js'
import { msearch } from './search/msearch.js'
import { closePointInTime, openPointInTime } from './search/point-in-time.js'
import { clearScroll, scroll } from './search/scroll.js'
import { search } from './search/search.js'
import { componentTemplates, indexTemplates, legacyTemplates } from './templates/templates.js'

/**
 * `params` is flat, as the official client takes it, and may hold a URL's strings for numbers, booleans and
 * lists. A body without named members is `document`, `operations`, `searches` or `settings`.
 */
type Action = (session: Session, params: JsonObject) => Json

/** Everything a store can be asked, by the names of the official client. */
export const ACTIONS = {
  info,
  ping,

  index,
  create,
  update,
  delete: deleteDocument,
  bulk,
  deleteByQuery,
  reindex,
  get,
  getSource,
  exists,
  existsSource,
  mget,

  search,
  count,
  msearch,
  scroll,
  clearScroll,
  openPointInTime,
  closePointInTime,
  explainSort,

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

  'cluster.health': health,
  'cluster.getSettings': getClusterSettings,
  'cluster.putSettings': putClusterSettings,
  'cluster.putComponentTemplate': componentTemplates.put,
  'cluster.getComponentTemplate': componentTemplates.get,
  'cluster.existsComponentTemplate': componentTemplates.exists,
  'cluster.deleteComponentTemplate': componentTemplates.delete,

  // Each gives an array of rows, after `h`, `s` and `bytes`. Laying them out as text is left to REST.
  'cat.indices': catIndices,
  'cat.aliases': catAliases,
  'cat.count': catCount,
} satisfies Record<string, Action>

export type ActionName = keyof typeof ACTIONS
