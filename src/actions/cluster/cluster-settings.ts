import { validationError } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readObject, readString } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'
import { CLUSTER_DEFAULTS, checkClusterSetting } from '../../indices/cluster-settings.js'
import type { Folder } from '../../indices/folder.js'
import { nest } from '../../schema/mapping/settings.js'
import type { Action } from '../action.js'
import { flag, TIMEOUTS } from '../params.js'

export const getClusterSettings: Action = {
  routes: ['GET /_cluster/settings'],
  url: [...TIMEOUTS, 'flat_settings', 'include_defaults'],
  supports: ['include_defaults'],
  run({ folder }, params) {
    const persistent = folder.catalog.entries('setting')
    const defaults = (Object.keys(CLUSTER_DEFAULTS) as (keyof typeof CLUSTER_DEFAULTS)[])
      .filter((name) => !persistent.has(name) && !folder.transientSettings.has(name))
      .map((name): [string, Json] => [name, folder.setting(name)])
    return {
      persistent: show([...persistent], params),
      transient: show([...folder.transientSettings], params),
      defaults: flag(params, 'include_defaults') ? show(defaults, params) : undefined,
    }
  },
}

export const putClusterSettings: Action = {
  routes: ['PUT /_cluster/settings'],
  url: [...TIMEOUTS, 'flat_settings'],
  body: { members: ['persistent', 'transient'], required: true },
  run({ folder }, params) {
    const persistent = readSettings(params, 'persistent')
    const transient = readSettings(params, 'transient')
    if (persistent.length + transient.length === 0) throw validationError('no settings to update')
    if (persistent.length > 0) storePersistent(folder, persistent)
    for (const [name, value] of expandResets(transient, folder.transientSettings)) {
      if (value === undefined) folder.transientSettings.delete(name)
      else folder.transientSettings.set(name, value)
    }
    const isSet = ([, value]: [string, Json]): boolean => value !== null
    return {
      acknowledged: true,
      persistent: show(persistent.filter(isSet), params),
      transient: show(transient.filter(isSet), params),
    }
  },
}

function storePersistent(folder: Folder, changes: [string, Json][]): void {
  const { catalog } = folder
  folder.exclusively(() => catalog.change('setting', expandResets(changes, catalog.entries('setting'))))
}

/** `null` resets a setting, or all that fit a pattern. */
function expandResets(
  changes: [string, Json][],
  current: ReadonlyMap<string, Json>,
): [string, Json | undefined][] {
  return changes.flatMap(([pattern, value]): [string, Json | undefined][] =>
    value === null
      ? [...current.keys()].filter((name) => matchesPattern(pattern, name)).map((name) => [name, undefined])
      : [[pattern, value]],
  )
}

function readSettings(params: JsonObject, section: string): [string, Json][] {
  const flat = (object: JsonObject, prefix: string): [string, Json][] =>
    entriesOf(object).flatMap(([key, value]): [string, Json][] =>
      isObject(value)
        ? flat(value, `${prefix}${key}.`)
        : [[prefix + key, value === null ? null : readString(value, key)]],
    )
  const settings = flat(readObject(params[section] ?? {}, section), '')
  for (const [name, value] of settings) checkClusterSetting(section, name, value)
  return settings
}

function show(settings: [string, Json][], params: JsonObject): JsonObject {
  return flag(params, 'flat_settings') ? Object.fromEntries(settings) : nest(settings)
}
