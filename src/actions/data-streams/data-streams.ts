import { illegalArgument, indexNotFound, SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import type { Folder } from '../../indices/folder.js'
import { checkIndexName, invalidIndexName } from '../../indices/index-names.js'
import type { Action } from '../action.js'
import { buildIndex } from '../indices/create-index.js'
import { ACKNOWLEDGED, names, requiredNames, requiredString, TIMEOUTS } from '../params.js'
import { targetIndices } from '../targets.js'
import { bestTemplate } from '../templates/template-layers.js'
import { type DataStream, dataStreams } from './stream-rules.js'

export const createDataStream: Action = {
  routes: ['PUT /_data_stream/{name}'],
  url: TIMEOUTS,
  run(session, params) {
    const { folder } = session
    const name = resolveDateMath(requiredString(params, 'name'))
    checkIndexName(name)
    folder.exclusively(() => {
      if (dataStreams(folder, [name]).length > 0) {
        throw new SortliteError('resource_already_exists_exception', `data_stream [${name}] already exists`)
      }
      if (folder.find(name)) throw invalidIndexName(name, 'already exists as an index or an alias')
      const [templateName, template] = bestTemplate(folder.catalog.entries('index_template'), name) ?? []
      if (!template) throw illegalArgument(`no matching index template found for data stream [${name}]`)
      if (!template.data_stream) {
        throw illegalArgument(
          `matching index template [${templateName}] for data stream [${name}] has no data stream template`,
        )
      }
      buildIndex(session, name, {})
    })
    return ACKNOWLEDGED
  },
}

export const getDataStream: Action = {
  routes: ['GET /_data_stream', 'GET /_data_stream/{name}'],
  url: ['expand_wildcards', 'include_defaults', 'master_timeout'],
  run: ({ folder }, params) => ({
    data_streams: findStreams(folder, params).map((stream) => describe(folder, stream)),
  }),
}

export const deleteDataStream: Action = {
  routes: ['DELETE /_data_stream/{name}'],
  url: ['expand_wildcards', 'master_timeout'],
  run({ folder }, params) {
    requiredNames(params, 'name')
    folder.exclusively(() => folder.delete(findStreams(folder, params).map(({ name }) => name)))
    return ACKNOWLEDGED
  },
}

/** A wildcard passes over ordinary indices. The plain name of one is not found. */
function findStreams(folder: Folder, params: JsonObject): DataStream[] {
  const indices = targetIndices(folder, { ...params, index: params.name }, { ignoreAliases: true })
  const streams = dataStreams(folder, indices)
  const ordinary = names(params, 'name').find(
    (name) => indices.includes(name) && !streams.some((stream) => stream.name === name),
  )
  if (ordinary) throw indexNotFound(ordinary)
  return streams
}

function describe(folder: Folder, { name, template, allowsRouting }: DataStream): JsonObject {
  return folder.file(name).read(({ uuid, mapping: { settings } }) => {
    const policy = settings.get('index.lifecycle.name')
    return {
      name,
      timestamp_field: { name: '@timestamp' },
      indices: [
        { index_name: name, index_uuid: uuid, prefer_ilm: true, ilm_policy: policy, managed_by: 'Unmanaged' },
      ],
      generation: 1,
      _meta: folder.catalog.entries('index_template').get(template)?._meta,
      status: 'GREEN',
      template,
      ilm_policy: policy,
      next_generation_managed_by: 'Unmanaged',
      prefer_ilm: true,
      hidden: settings.hidden,
      system: false,
      allow_custom_routing: allowsRouting,
      replicated: false,
      rollover_on_write: false,
    }
  })
}
