import { illegalArgument, parseError, SortliteError } from '../../common/errors.js'
import { entriesOf, type JsonObject } from '../../common/json.js'
import { readObject } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import type { TemplateContent } from '../../indices/entries.js'
import { attempt, type Folder } from '../../indices/folder.js'
import { checkIndexName, invalidIndexName } from '../../indices/index-names.js'
import type { Session } from '../../indices/session.js'
import { assertStrictIndexSort } from '../../schema/mapping/index-sort.js'
import type { Action } from '../action.js'
import { checkAliases, readAliases } from '../aliases/alias-rules.js'
import { flag, requiredString, TIMEOUTS } from '../params.js'
import { indexRefused } from '../targets.js'
import {
  bestTemplate,
  combineLayers,
  findIndexTemplate,
  refuseTypeName,
  templateLayers,
} from '../templates/template-layers.js'

export const createIndex: Action = {
  routes: ['PUT /{index}'],
  url: [...TIMEOUTS, 'include_type_name', 'wait_for_active_shards'],
  body: {
    members: ['settings', 'mappings', 'aliases'],
    unknown: (key) => parseError(`unknown key [${key}] for create index`),
  },
  run(session, params) {
    const { folder } = session
    const index = resolveDateMath(requiredString(params, 'index'))
    checkIndexName(index)
    const request = {
      settings: readObject(params.settings ?? {}, 'settings'),
      mappings: readMappings(session, params, index),
      aliases: readObject(params.aliases ?? {}, 'aliases'),
    }
    folder.exclusively(() => {
      const found = folder.find(index)
      if (found === 'index') throw alreadyExists(folder, index)
      if (found) throw invalidIndexName(index, 'already exists as alias')
      const [name, template] = bestTemplate(folder.catalog.entries('index_template'), index) ?? []
      if (template?.data_stream) {
        throw illegalArgument(
          `cannot create index with name [${index}], because it matches with template [${name}] that creates data streams only, use create data stream api instead`,
        )
      }
      buildIndex(session, index, request)
    })
    return { acknowledged: true, shards_acknowledged: true, index }
  },
}

/** Creates an index for its first write, unless another process has just done so. */
export function autoCreateIndex(session: Session, index: string): void {
  const { folder } = session
  checkIndexName(index)
  checkAutoCreate(folder, index)
  folder.exclusively(() => {
    if (!folder.find(index)) buildIndex(session, index, {})
  })
}

/** Creates an index from its templates and the request. Call it under the folder's lock, with a name that is free. */
export function buildIndex(session: Session, index: string, request: TemplateContent): void {
  const { folder } = session
  const templates = templateLayers(folder, index)
  const mapping = combineLayers([...templates, request])
  if (session.strict)
    for (const { field } of mapping.settings.sort) assertStrictIndexSort(mapping.field(field))
  const named = [
    ...templates
      .flatMap((template) => [...readAliases(template.aliases, session)])
      .map(([alias, definition]) => [alias.replaceAll('{index}', () => index), definition] as const),
    ...readAliases(request.aliases, session),
  ]
  const aliases = new Map(named.map(([alias, definition]) => [resolveDateMath(alias), definition]))
  checkAliases(folder, [{ index, aliases }])
  folder.create(index, mapping, aliases)
}

function readMappings(session: Session, params: JsonObject, index: string): JsonObject {
  const mappings = readObject(params.mappings ?? {}, 'mappings')
  if (params.include_type_name === undefined) return refuseTypeName(mappings)
  if (session.strict)
    throw illegalArgument(`request [/${index}] contains unrecognized parameter: [include_type_name]`)
  session.deprecated(
    '[include_type_name] is an older spelling: leave it out, and put [properties] directly under [mappings]',
  )
  if (!flag(params, 'include_type_name')) return refuseTypeName(mappings)

  const types = entriesOf(mappings)
  if (types.length > 1) {
    const names = types.map(([name]) => name).join(', ')
    throw illegalArgument(
      `Rejecting mapping update to [${index}] as the final mapping would have more than 1 type: [${names}]`,
    )
  }
  const [name, definition] = types[0] ?? ['_doc', {}]
  return readObject(definition, name)
}

function checkAutoCreate(folder: Folder, index: string): void {
  const allowed = findIndexTemplate(folder, index)?.allow_auto_create
  if (allowed) return
  if (allowed === false) throw indexRefused(index, 'its index template forbids automatic creation')
  const setting = folder.setting('action.auto_create_index')
  if (setting === 'true') return
  if (setting === 'false') throw indexRefused(index, '[action.auto_create_index] is [false]')

  const rules = setting.split(',').map((rule) => rule.trim())
  const rule = rules.find((pattern) => matchesPattern(pattern.replace(/^[+-]/, ''), index))
  if (rule === undefined) throw indexRefused(index, `[action.auto_create_index] ([${setting}]) doesn't match`)
  if (rule.startsWith('-')) {
    throw indexRefused(
      index,
      `[action.auto_create_index] contains [${rule}] which forbids automatic creation of the index`,
    )
  }
}

function alreadyExists(folder: Folder, index: string): SortliteError {
  const uuid = attempt(() => folder.file(index).read((reader) => reader.uuid)) ?? '_na_'
  return new SortliteError('resource_already_exists_exception', `index [${index}/${uuid}] already exists`, {
    details: { index_uuid: uuid, index },
  })
}
