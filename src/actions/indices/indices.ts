import { illegalArgument, SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { attempt } from '../../indices/folder.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import type { Session } from '../../indices/session.js'
import { ACKNOWLEDGED, checkParams, flag, isThere, names, requiredNames, TIMEOUTS } from '../params.js'
import { describeIndices, targetIndices } from '../targets.js'
import { READ_SETTINGS_PARAMS, settingsJson } from './settings.js'

const FEATURES = ['aliases', 'mappings', 'settings']

export function getIndex({ folder }: Session, params: JsonObject): JsonObject {
  checkParams(params, 'indices.get', ['features', ...READ_SETTINGS_PARAMS])
  requiredNames(params, 'index')
  const features = params.features === undefined ? FEATURES : names(params, 'features')
  const unknown = features.filter((feature) => !FEATURES.includes(feature))
  if (unknown.length > 0) throw illegalArgument(`Invalid features specified [${unknown}]`)
  return describeIndices(folder, params, (reader) => ({
    aliases: features.includes('aliases') ? Object.fromEntries(folder.aliases.of(reader.name).aliases) : {},
    mappings: features.includes('mappings') ? reader.mapping.toJson() : {},
    settings: features.includes('settings') ? settingsJson(reader, flag(params, 'flat_settings')) : {},
  }))
}

/** As in Elasticsearch 8, a wildcard that matches nothing gives true, unless `allow_no_indices` is false. */
export function existsIndex({ folder }: Session, params: JsonObject): boolean {
  checkParams(params, 'indices.exists', READ_SETTINGS_PARAMS)
  requiredNames(params, 'index')
  return isThere(() => Array.isArray(targetIndices(folder, params)))
}

export function deleteIndex({ folder }: Session, params: JsonObject): JsonObject {
  checkParams(params, 'indices.delete', ['index', ...TIMEOUTS, ...RESOLVE_PARAMS])
  const isSweeping = requiredNames(params, 'index').some((name) => name === '_all' || name.includes('*'))
  if (isSweeping && folder.setting('action.destructive_requires_name') === 'true') {
    throw illegalArgument('Wildcard expressions or all indices are not allowed')
  }
  folder.exclusively(() => {
    const indices = targetIndices(folder, params, { ignoreAliases: true })
    for (const index of indices)
      attempt(() => folder.mapping(index))?.settings.assertAllows('deletion', index)
    folder.delete(indices)
  })
  return ACKNOWLEDGED
}

/** Every write is visible already, so all there is to do is to count the indices. */
export function refresh({ folder }: Session, params: JsonObject): JsonObject {
  checkParams(params, 'indices.refresh', ['index', ...RESOLVE_PARAMS])
  return broadcast(targetIndices(folder, params))
}

/** Every write is committed already. */
export function flush({ folder }: Session, params: JsonObject): JsonObject {
  checkParams(params, 'indices.flush', ['index', 'force', 'wait_if_ongoing', ...RESOLVE_PARAMS])
  return broadcast(targetIndices(folder, params))
}

/** Compacts each file as far as it goes, which meets any `max_num_segments` and `only_expunge_deletes`. */
export function forcemerge({ folder }: Session, params: JsonObject): JsonObject {
  checkParams(params, 'indices.forcemerge', [
    'index',
    'flush',
    'max_num_segments',
    'only_expunge_deletes',
    'wait_for_completion',
    ...RESOLVE_PARAMS,
  ])
  folder.assertWritable()
  return broadcast(targetIndices(folder, params), (index) => folder.file(index).compact())
}

function broadcast(indices: readonly string[], work?: (index: string) => void): JsonObject {
  const failures: JsonObject[] = []
  for (const index of indices) {
    try {
      work?.(index)
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      failures.push({ shard: 0, index, reason: error.toJSON() })
    }
  }
  const failed = failures.length
  return {
    _shards: {
      total: indices.length,
      successful: indices.length - failed,
      failed,
      failures: failed > 0 ? failures : undefined,
    },
  }
}
