import { illegalArgument, validationError } from '../../common/errors.js'
import { type JsonObject, setMember } from '../../common/json.js'
import { writeMember } from '../../indices/aliases.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import type { Folder } from '../../indices/folder.js'
import { RESOLVE_PARAMS } from '../../indices/resolve.js'
import type { Action } from '../action.js'
import { ACKNOWLEDGED, CLUSTER_READ, checkParams, flag, names, requiredNames, TIMEOUTS } from '../params.js'
import { changeMappings, describeIndices, targetIndices } from '../targets.js'

const PUT_URL_PARAMS = ['write_index_only', ...TIMEOUTS, ...RESOLVE_PARAMS]
/** Whatever else the request holds is the mapping. */
const PUT_PARAMS = ['index', ...PUT_URL_PARAMS]

export const getMapping: Action = {
  routes: ['GET /_mapping', 'GET /_mappings', 'GET /{index}/_mapping', 'GET /{index}/_mappings'],
  url: [...RESOLVE_PARAMS, ...CLUSTER_READ],
  run({ folder }, params) {
    return describeIndices(folder, params, ({ mapping }) => ({ mappings: mapping.toJson() }))
  },
}

export const getFieldMapping: Action = {
  routes: ['GET /_mapping/field/{fields}', 'GET /{index}/_mapping/field/{fields}'],
  url: [...RESOLVE_PARAMS, 'include_defaults', 'local'],
  run({ folder }, params) {
    const patterns = requiredNames(params, 'fields')
    return describeIndices(folder, params, ({ mapping }) => {
      const mappings: JsonObject = {}
      for (const name of patterns.flatMap((pattern) => mapping.fieldNames(pattern))) {
        const definition = mapping.fieldJson(name)
        const leaf = name.slice(name.lastIndexOf('.') + 1)
        setMember(mappings, name, { full_name: name, mapping: definition ? { [leaf]: definition } : {} })
      }
      return { mappings }
    })
  },
}

export const putMapping: Action = {
  routes: ['PUT|POST /{index}/_mapping', 'PUT|POST /{index}/_mappings'],
  url: PUT_URL_PARAMS,
  body: { members: [], open: true, required: true },
  run({ folder }, params) {
    const members = Object.entries(params)
    const request = Object.fromEntries(members.filter(([key]) => PUT_PARAMS.includes(key)))
    const changes = Object.fromEntries(members.filter(([key]) => !PUT_PARAMS.includes(key)))
    checkParams(request, 'indices.putMapping', PUT_PARAMS)
    if (names(request, 'index').length === 0) throw validationError('index is missing')
    if (changes._doc !== undefined) throw illegalArgument('Types cannot be provided in put mapping requests')

    const index = flag(request, 'write_index_only')
      ? names(request, 'index').map((name) => writeIndexOf(folder, resolveDateMath(name)))
      : request.index
    changeMappings(
      folder,
      targetIndices(folder, { ...request, index }, { allowNoIndices: false }),
      (mapping, name) => {
        mapping.settings.assertAllows('metadata', name)
        return mapping.merge(changes)
      },
    )
    return ACKNOWLEDGED
  },
}

function writeIndexOf(folder: Folder, name: string): string {
  return writeMember(folder.aliases.members(name) ?? [])?.index ?? name
}
