import { sessionOf } from '../api/perform.js'
import type { Store } from '../api/store.js'
import { illegalArgument, SortliteError } from '../common/errors.js'
import { entriesOf, type Json, type JsonObject } from '../common/json.js'
import { stringifyJson } from '../common/json-writer.js'
import { readObject } from '../common/read.js'
import { checkSetting } from '../schema/mapping/setting-rules.js'
import { type Endpoint, indexPath } from './endpoint.js'

/** Settings that a cluster writes itself, or that tie an index to its nodes, pipelines and life cycle there. */
const NOT_PORTABLE = new RegExp(
  `^index\\.(${[
    'blocks',
    'creation_date',
    'creation_date_string',
    'default_pipeline',
    'final_pipeline',
    'history',
    'lifecycle',
    'provided_name',
    'replication',
    'resize',
    'routing',
    'uuid',
    'verified_before_close',
    'verified_read_only',
    'version',
  ].join('|')})(\\.|$)`,
)

/** Every index shows these, at 1 unless they were set. */
const ALWAYS_SHOWN = ['index.number_of_shards', 'index.number_of_replicas']

/** Says whether a setting of the index with this name goes into the copy. */
export type SettingFilter = (setting: string, value: Json, index: string) => boolean

/** For a push. A default that was sent along would override the cluster's templates, or be refused. */
export function setIn(store: Store): SettingFilter {
  return (setting, _, index) => {
    if (!ALWAYS_SHOWN.includes(setting)) return true
    const file = sessionOf(store).folder.file(index)
    return file.read(({ mapping }) => mapping.settings.get(setting) !== undefined)
  }
}

/** For a pull. `onNote` hears of each setting that sortlite would refuse, such as one of a plugin. */
export function knownHere(onNote?: (text: string) => void): SettingFilter {
  return (setting, value) => {
    // A cluster does not say whether these were set, and a later push must not send what nobody set.
    if (ALWAYS_SHOWN.includes(setting)) return value !== '1'
    try {
      checkSetting(setting, Array.isArray(value) ? value.map(String) : String(value))
      return true
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      onNote?.(`the setting [${setting}] is left behind, because sortlite does not take it`)
      return false
    }
  }
}

/** The body of a request that creates an index like this one. Its aliases stay behind. */
export async function readDefinition(
  from: Endpoint,
  index: string,
  keeps: SettingFilter,
): Promise<JsonObject> {
  const found = entriesOf(await from('GET', `${indexPath(index)}?flat_settings=true`))
  const [only] = found
  if (!only || found.length > 1) {
    throw illegalArgument(
      `[${index}] must stand for one index to take its mapping, but stands for ${found.length}`,
    )
  }
  const [name, definition] = only
  const { mappings, settings = {} } = readObject(definition, name)
  const portable = entriesOf(readObject(settings, 'settings')).filter(
    ([setting, value]) => value !== null && !NOT_PORTABLE.test(setting) && keeps(setting, value, name),
  )
  return { settings: Object.fromEntries(portable), mappings }
}

/** Creates an index that must be new. */
export async function createIndex(to: Endpoint, index: string, definition: JsonObject): Promise<void> {
  const wasAbsent = await to('GET', `${indexPath(index)}/_mapping`).then(
    () => false,
    (error: unknown) => error instanceof SortliteError && error.status === 404,
  )
  await to('PUT', indexPath(index), stringifyJson(definition)).catch((error: unknown) => {
    // Behind a proxy, a request that is answered with 502 or 504 may have worked, and its retry then finds the index.
    const isOurs =
      wasAbsent && error instanceof SortliteError && error.type === 'resource_already_exists_exception'
    if (!isOurs) throw error
  })
}
