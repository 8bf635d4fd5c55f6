// The calls that read documents by id.

import {
  illegalArgument,
  indexNotFound,
  parsingError,
  SortliteError,
  validationError,
} from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { readList, readObject, readString, refuseUnknown, tokenName } from '../../common/read.js'
import { resolveDateMath } from '../../indices/date-math-names.js'
import type { Folder } from '../../indices/folder.js'
import { storedFieldValues } from '../../search/fetch/stored-fields.js'
import {
  filterSource,
  NO_SOURCE,
  parseSourceFilter,
  SOURCE_PARAMS,
  type SourceFilter,
  WHOLE_SOURCE,
} from '../../search/source-filter.js'
import type { Action } from '../action.js'
import { checkRouting, storedMetadata } from '../indices/metadata.js'
import { isThere, names, requiredString } from '../params.js'
import { PRIMARY_TERM, readCondition, type VersionCondition, versionConflict } from './versions.js'
import { optionalString } from './write-requests.js'

const READ_PARAMS = [
  'routing',
  'preference',
  'realtime',
  'refresh',
  'force_synthetic_source',
  ...SOURCE_PARAMS,
]
const GET_SOURCE_PARAMS = [...READ_PARAMS, 'version', 'version_type']
const GET_PARAMS = [...GET_SOURCE_PARAMS, 'stored_fields']
const MGET_MEMBERS = ['_index', '_id', 'routing', 'stored_fields', 'version', 'version_type', '_source']

interface Lookup {
  readonly index: string
  readonly id: string
  readonly routing: string | undefined
  readonly version: VersionCondition['version']
  readonly source: SourceFilter
  readonly storedFields: readonly string[]
}

export const get: Action = {
  routes: ['GET /{index}/_doc/{id}'],
  url: GET_PARAMS,
  status: ({ found }) => (found ? 200 : 404),
  run({ folder }, params) {
    return fetchDocument(folder, readLookup(params))
  },
}

export const exists: Action = {
  routes: ['HEAD /{index}/_doc/{id}'],
  url: GET_PARAMS,
  run({ folder }, params) {
    return hasDocument(folder, readLookup(params))
  },
}

export const getSource: Action = {
  routes: ['GET /{index}/_source/{id}'],
  url: GET_SOURCE_PARAMS,
  run({ folder }, params) {
    const lookup = readSourceLookup(params)
    const { _index: index, _source: source, found } = fetchDocument(folder, lookup)
    if (source !== undefined) return source
    throw new SortliteError(
      'resource_not_found_exception',
      `${found ? 'Source' : 'Document'} not found [${index}]/[${lookup.id}]`,
      {
        status: 404,
      },
    )
  },
}

export const existsSource: Action = {
  routes: ['HEAD /{index}/_source/{id}'],
  url: GET_SOURCE_PARAMS,
  run({ folder }, params) {
    const lookup = readSourceLookup(params)
    return isThere(() => fetchDocument(folder, lookup)._source !== undefined)
  },
}

export const mget: Action = {
  routes: ['GET|POST /_mget', 'GET|POST /{index}/_mget'],
  url: [...READ_PARAMS, 'stored_fields'],
  body: {
    members: ['docs', 'ids'],
    required: true,
    unknown: (key, value) =>
      parsingError(`unknown key [${key}] for a ${tokenName(value)}, expected [docs] or [ids]`),
  },
  run({ folder }, params) {
    const lookups = [
      ...readList(params.docs ?? []).map((doc) => readObject(doc, 'docs')),
      ...readList(params.ids ?? []).map((id): JsonObject => ({ _id: readString(id, 'ids') })),
    ].map((doc, at) => readMgetLookup(doc, at, params))
    if (lookups.length === 0) throw validationError('no documents to get')

    const docs = lookups.map((lookup) => {
      try {
        return fetchDocument(folder, lookup)
      } catch (error) {
        if (!(error instanceof SortliteError)) throw error
        return { _index: lookup.index, _id: lookup.id, error: error.body.error }
      }
    })
    return { docs }
  },
}

function readMgetLookup(doc: JsonObject, position: number, defaults: JsonObject): Lookup {
  refuseUnknown(doc, MGET_MEMBERS, (key) =>
    parsingError(`failed to parse multi get request. unknown field [${key}]`),
  )
  const index = doc._index ?? defaults.index
  if (index === undefined) throw validationError(`index is missing for doc ${position}`)
  if (doc._id === undefined) throw validationError(`id is missing for doc ${position}`)
  const filters =
    doc._source === undefined ? {} : { _source_includes: undefined, _source_excludes: undefined }
  return readLookup({ ...defaults, ...filters, ...doc, index, id: doc._id })
}

function readLookup(params: JsonObject): Lookup {
  const stored = names(params, 'stored_fields')
  const showsSource = params.stored_fields === undefined || stored.includes('_source')
  return {
    index: requiredString(params, 'index'),
    id: requiredString(params, 'id'),
    routing: optionalString(params.routing, 'routing'),
    version: readCondition(params).version,
    source: parseSourceFilter(params) ?? (showsSource ? WHOLE_SOURCE : NO_SOURCE),
    storedFields: stored,
  }
}

function readSourceLookup(params: JsonObject): Lookup {
  const lookup = readLookup(params)
  if (!lookup.source.fetch) throw validationError('fetching source can not be disabled')
  return lookup
}

function hasDocument(folder: Folder, lookup: Lookup): boolean {
  return isThere(() => fetchDocument(folder, { ...lookup, source: NO_SOURCE }).found === true)
}

/** An alias's filter does not apply to a get, in Elasticsearch or here. */
function fetchDocument(folder: Folder, lookup: Lookup): JsonObject {
  const { id, version } = lookup
  const target = singleIndex(folder, lookup.index)
  return folder.file(target.index).read((reader) => {
    reader.mapping.settings.assertAllows('reads', target.index)
    checkRouting(reader, { id, routing: lookup.routing ?? target.routing })
    const entry = reader.lookup(id)
    if (!entry) return { _index: target.index, _id: id, found: false }
    if (version !== undefined && version !== entry.version) {
      throw versionConflict(
        reader,
        id,
        `current version [${entry.version}] is different than the one provided [${version}]`,
      )
    }
    const ignored = storedMetadata(reader, entry, '_ignored')
    return {
      _index: target.index,
      _id: id,
      _version: entry.version,
      _seq_no: entry.seqNo,
      _primary_term: PRIMARY_TERM,
      _routing: storedMetadata(reader, entry, '_routing')[0],
      _ignored: ignored.length > 0 ? ignored : undefined,
      found: true,
      _source:
        lookup.source.fetch && reader.mapping.source.enabled
          ? filterSource(reader.source(entry), lookup.source)
          : undefined,
      fields: storedFieldValues(reader, entry, lookup.storedFields),
    }
  })
}

/** The index behind a name, for a call that can take only one. */
export function singleIndex(folder: Folder, given: string): { index: string; routing?: string } {
  const name = resolveDateMath(given)
  const found = folder.find(name)
  if (found === 'index') return { index: name }
  const [member, another] = found ?? []
  if (!member) throw indexNotFound(name)
  if (!another) return { index: member.index, routing: member.definition.index_routing }
  const indices = found?.map(({ index }) => index).join(', ')
  throw illegalArgument(
    `alias [${name}] has more than one index associated with it [${indices}], can't execute a single index op`,
  )
}
