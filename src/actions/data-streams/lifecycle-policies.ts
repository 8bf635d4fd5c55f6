// Life-cycle policies are checked and kept, because a log shipper installs its own before it writes. They are never
// carried out: no index rolls over, and none is deleted.
import { contentError, illegalArgument, SortliteError } from '../../common/errors.js'
import { entriesOf, type Json, type JsonObject } from '../../common/json.js'
import { optional, readDuration, readObject, refuseUnknown } from '../../common/read.js'
import type { Entries } from '../../indices/entries.js'
import { attempt, type Folder } from '../../indices/folder.js'
import type { Action } from '../action.js'
import { ACKNOWLEDGED, names, requiredString, TIMEOUTS } from '../params.js'
import { layersOf } from '../templates/template-layers.js'
import { dataStreams } from './stream-rules.js'

/** The actions that each phase may have. */
const PHASES = new Map([
  ['hot', 'set_priority unfollow rollover readonly downsample shrink forcemerge searchable_snapshot'],
  ['warm', 'set_priority unfollow readonly downsample allocate migrate shrink forcemerge'],
  ['cold', 'set_priority unfollow readonly downsample searchable_snapshot allocate migrate freeze'],
  ['frozen', 'unfollow searchable_snapshot'],
  ['delete', 'wait_for_snapshot delete'],
])

export const putLifecycle: Action = {
  routes: ['PUT /_ilm/policy/{name}'],
  url: TIMEOUTS,
  body: {
    members: ['policy'],
    required: true,
    unknown: (key) => contentError(`[put_lifecycle_request] unknown field [${key}]`),
  },
  run({ folder }, params) {
    const name = requiredString(params, 'name')
    if (/^_|[ ,]/.test(name) || Buffer.byteLength(name) > 255) {
      throw illegalArgument(
        `invalid policy name [${name}]: must not start with '_', contain ',' or spaces, or be longer than 255 bytes`,
      )
    }
    if (params.policy === undefined) throw illegalArgument('Required [policy]')
    const policy = readPolicy(readObject(params.policy, 'policy'))
    folder.exclusively(() => {
      const version = (folder.catalog.entries('lifecycle_policy').get(name)?.version ?? 0) + 1
      folder.catalog.change('lifecycle_policy', [
        [name, { version, modified_date: new Date().toISOString(), policy }],
      ])
    })
    return ACKNOWLEDGED
  },
}

export const getLifecycle: Action = {
  routes: ['GET /_ilm/policy', 'GET /_ilm/policy/{name}'],
  url: TIMEOUTS,
  run({ folder }, params) {
    const wanted =
      params.name === undefined
        ? [...folder.catalog.entries('lifecycle_policy').keys()]
        : names(params, 'name')
    return Object.fromEntries(
      wanted.map((name) => [name, { ...findPolicy(folder, name), in_use_by: usersOf(folder, name) }]),
    )
  },
}

export const deleteLifecycle: Action = {
  routes: ['DELETE /_ilm/policy/{name}'],
  url: TIMEOUTS,
  run({ folder }, params) {
    const name = requiredString(params, 'name')
    folder.exclusively(() => {
      findPolicy(folder, name)
      const { indices } = usersOf(folder, name)
      if (indices.length > 0) {
        throw illegalArgument(
          `Cannot delete policy [${name}]. It is in use by one or more indices: [${indices.join(', ')}]`,
        )
      }
      folder.catalog.change('lifecycle_policy', [[name, undefined]])
    })
    return ACKNOWLEDGED
  },
}

function findPolicy(folder: Folder, name: string): Entries['lifecycle_policy'] {
  const found = folder.catalog.entries('lifecycle_policy').get(name)
  if (found) return found
  throw new SortliteError('resource_not_found_exception', `Lifecycle policy not found: ${name}`, {
    status: 404,
  })
}

function usersOf(folder: Folder, policy: string): JsonObject & { indices: string[] } {
  const setting = 'index.lifecycle.name'
  const indices = folder
    .indexNames()
    .filter((index) => attempt(() => folder.mapping(index).settings.get(setting)) === policy)
    .sort()
  const components = folder.catalog.entries('component_template')
  const templates = [...folder.catalog.entries('index_template')].filter(
    ([, template]) =>
      layersOf(template, components).findLast(({ settings }) => settings?.[setting] !== undefined)
        ?.settings?.[setting] === policy,
  )
  return {
    indices,
    data_streams: dataStreams(folder, indices).map(({ name }) => name),
    composable_templates: templates.map(([name]) => name),
  }
}

function readPolicy(policy: JsonObject): JsonObject {
  refuseUnknown(policy, ['phases', '_meta', 'deprecated'], (key) =>
    contentError(`[lifecycle_policy] unknown field [${key}]`),
  )
  if (policy.phases === undefined) throw illegalArgument('Required [phases]')
  const phases = entriesOf(readObject(policy.phases, 'phases')).map(([name, phase]) => [
    name,
    readPhase(name, phase),
  ])
  return { ...policy, phases: Object.fromEntries(phases) }
}

function readPhase(name: string, json: Json): JsonObject {
  const allowed = PHASES.get(name)?.split(' ')
  if (!allowed) throw illegalArgument(`Timeseries lifecycle does not support phase [${name}]`)
  const phase = readObject(json, name)
  refuseUnknown(phase, ['min_age', 'actions'], (key) => contentError(`[phase] unknown field [${key}]`))
  optional(phase.min_age, 'min_age', readDuration)
  const actions = readObject(phase.actions ?? {}, 'actions')
  refuseUnknown(actions, allowed, (key) =>
    illegalArgument(`invalid action [${key}] defined in phase [${name}]`),
  )
  return { min_age: phase.min_age ?? '0ms', actions }
}
