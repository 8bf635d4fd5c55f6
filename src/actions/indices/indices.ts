import { illegalArgument, SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { attempt } from '../../indices/folder.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import type { Action } from '../action.js'
import { ACKNOWLEDGED, flag, isThere, names, requiredNames, TIMEOUTS } from '../params.js'
import { describeIndices, targetIndices } from '../targets.js'
import { applyIndexSort } from './index-order.js'
import { READ_SETTINGS_PARAMS, settingsJson } from './settings.js'

const FEATURES = ['aliases', 'mappings', 'settings']

export const getIndex: Action = {
  routes: ['GET /{index}'],
  url: [...READ_SETTINGS_PARAMS, 'features'],
  run({ folder }, params) {
    requiredNames(params, 'index')
    const features = params.features === undefined ? FEATURES : names(params, 'features')
    const unknown = features.filter((feature) => !FEATURES.includes(feature))
    if (unknown.length > 0) throw illegalArgument(`Invalid features specified [${unknown}]`)
    return describeIndices(folder, params, (reader) => ({
      aliases: features.includes('aliases') ? Object.fromEntries(folder.aliases.of(reader.name).aliases) : {},
      mappings: features.includes('mappings') ? reader.mapping.toJson() : {},
      settings: features.includes('settings') ? settingsJson(reader, flag(params, 'flat_settings')) : {},
    }))
  },
}

/** As in Elasticsearch 8, a wildcard that matches nothing gives true, unless `allow_no_indices` is false. */
export const existsIndex: Action = {
  routes: ['HEAD /{index}'],
  url: READ_SETTINGS_PARAMS,
  run({ folder }, params) {
    requiredNames(params, 'index')
    return isThere(() => Array.isArray(targetIndices(folder, params)))
  },
}

export const deleteIndex: Action = {
  routes: ['DELETE /{index}'],
  url: [...RESOLVE_PARAMS, ...TIMEOUTS],
  run({ folder }, params) {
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
  },
}

/** Every write is visible already, so all there is to do is to count the indices. */
export const refresh: Action = {
  routes: ['GET|POST /_refresh', 'GET|POST /{index}/_refresh'],
  url: RESOLVE_PARAMS,
  run({ folder }, params) {
    return broadcast(targetIndices(folder, params))
  },
}

/** Every write is committed already. */
export const flush: Action = {
  routes: ['GET|POST /_flush', 'GET|POST /{index}/_flush'],
  url: [...RESOLVE_PARAMS, 'force', 'wait_if_ongoing'],
  run({ folder }, params) {
    return broadcast(targetIndices(folder, params))
  },
}

/** Compacts each file as far as it goes, which meets any `max_num_segments` and `only_expunge_deletes`. */
export const forcemerge: Action = {
  routes: ['POST /_forcemerge', 'POST /{index}/_forcemerge'],
  url: [...RESOLVE_PARAMS, 'flush', 'max_num_segments', 'only_expunge_deletes', 'wait_for_completion'],
  run(session, params) {
    const { folder } = session
    folder.assertWritable()
    return broadcast(targetIndices(folder, params), (index) => {
      if (!flag(params, 'only_expunge_deletes')) applyIndexSort(session, index)
      folder.file(index).compact()
    })
  },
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
