import { validationError } from '../../common/errors.js'
import { entriesOf, isObject, type JsonObject } from '../../common/json.js'
import { readObject } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { IndexReader } from '../../engine/storage/index-reader.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import { flatten, nest } from '../../schema/mapping/settings.js'
import type { Action } from '../action.js'
import { ACKNOWLEDGED, CLUSTER_READ, flag, names, TIMEOUTS } from '../params.js'
import { changeMappings, describeIndices, targetIndices } from '../targets.js'

export const READ_SETTINGS_PARAMS = [...RESOLVE_PARAMS, ...CLUSTER_READ, 'flat_settings', 'include_defaults']

/** The index version of Elasticsearch 8.19.0. */
const VERSION_CREATED = '8532000'

export const getSettings: Action = {
  routes: [
    'GET /_settings',
    'GET /_settings/{name}',
    'GET /{index}/_settings',
    'GET /{index}/_settings/{name}',
  ],
  url: READ_SETTINGS_PARAMS,
  run({ folder }, params) {
    const patterns = names(params, 'name').filter((name) => name !== '_all')
    return describeIndices(folder, params, (reader) => {
      const settings = settingsJson(reader, flag(params, 'flat_settings'), patterns)
      return Object.keys(settings).length > 0 ? { settings } : undefined
    })
  },
}

/** With `patterns`, only the settings whose full names fit one. */
export function settingsJson(
  { name, uuid, mapping, definition }: IndexReader,
  flat: boolean,
  patterns: readonly string[] = [],
): JsonObject {
  const extra = {
    'index.creation_date': String(definition.created),
    'index.provided_name': name,
    'index.uuid': uuid,
    'index.version.created': VERSION_CREATED,
  }
  const entries = entriesOf(mapping.settings.toJson(extra)).filter(
    ([setting]) => patterns.length === 0 || patterns.some((pattern) => matchesPattern(pattern, setting)),
  )
  return flat ? Object.fromEntries(entries) : nest(entries)
}

export const putSettings: Action = {
  routes: ['PUT /_settings', 'PUT /{index}/_settings'],
  url: [...RESOLVE_PARAMS, ...TIMEOUTS, 'flat_settings', 'preserve_existing', 'reopen'],
  body: { parameter: 'settings' },
  run({ folder }, params) {
    const body = readObject(params.settings ?? {}, 'settings')
    const changes = [...flatten(isObject(body.settings) ? body.settings : body)]
    if (changes.length === 0) throw validationError('no settings to update')
    const preserves = flag(params, 'preserve_existing')
    const changesOnlyBlocks = changes.every(([name]) => name.startsWith('index.blocks.'))

    changeMappings(folder, targetIndices(folder, params), (mapping, index) => {
      const { settings } = mapping
      if (!changesOnlyBlocks) settings.assertAllows('metadata', index)
      const wanted = changes.filter(([name]) => !preserves || settings.get(name) === undefined)
      return mapping.withSettings(settings.merge(Object.fromEntries(wanted), index))
    })
    return ACKNOWLEDGED
  },
}
