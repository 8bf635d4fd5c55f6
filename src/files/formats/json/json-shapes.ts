// What one JSON value of a file stands for: a document, a search hit, a GeoJSON feature, a bulk action or a row.
import {
  entriesOf,
  isNumber,
  isObject,
  type Json,
  type JsonObject,
  setMember,
  writtenOrder,
} from '../../../common/json.js'
import { stringifyJson } from '../../../common/json-writer.js'
import { quote, rowError } from '../../problems.js'
import type { Operation } from '../record-reader.js'
import type { ParsedObject } from './json-dialects.js'

/** An id or a routing key as text. MongoDB writes its ids as `{"$oid": "..."}`. */
export function readId(value: Json | undefined, field: string): string | undefined {
  const id = isObject(value) ? (value.$oid ?? value) : value
  if (id === undefined || id === null) return undefined
  if (typeof id === 'string' || isNumber(id)) return String(id)
  throw rowError(`an id must be text or a number, not ${quote(stringifyJson(id))}`, field)
}

/** A document may not hold `_id`, so one that does is stored under that id, without it. */
export function documentOperation(source: JsonObject, text?: string): Operation {
  if (source._id === undefined) return { action: 'index', source, text }
  const { _id, ...rest } = source
  return { action: 'index', id: readId(_id, '_id'), source: rest }
}

export function isHit(value: Json | undefined): boolean {
  return isObject(value) && ('_index' in value || '_id' in value) && ('_source' in value || '_score' in value)
}

export function hitOperation(hit: JsonObject): Operation {
  const source = hit._source
  if (!isObject(source)) throw rowError('a hit must have an object here', '_source')
  return { action: 'index', id: readId(hit._id, '_id'), routing: readId(hit._routing, '_routing'), source }
}

export function isFeature(value: Json | undefined): boolean {
  return isObject(value) && value.type === 'Feature' && 'geometry' in value
}

/** A feature's properties, with its `geometry` beside them. */
export function featureOperation(feature: JsonObject): Operation {
  if (!isFeature(feature)) throw rowError('expected a GeoJSON feature')
  const properties = feature.properties ?? {}
  if (!isObject(properties)) throw rowError('must be an object', 'properties')
  if ('geometry' in properties)
    throw rowError("this name is needed for the feature's geometry", 'properties.geometry')
  const operation = documentOperation({ ...properties, geometry: geometryOf(feature.geometry) })
  return { ...operation, id: readId(feature.id, 'id') ?? operation.id }
}

/** Points come in the form that a `geo_point` takes. Any other geometry stays as it is written. */
function geometryOf(geometry: Json | undefined): Json | undefined {
  if (geometry === null) return undefined
  if (!isObject(geometry)) throw rowError('must be an object', 'geometry')
  const { type, coordinates } = geometry
  if (type === 'Point') return { type, coordinates }
  if (type === 'MultiPoint' && Array.isArray(coordinates)) {
    return coordinates.map((position) => ({ type: 'Point', coordinates: position }))
  }
  return geometry
}

const BULK_ACTIONS = ['index', 'create', 'update', 'delete'] as const
/** The import names the index, types are gone, and nothing conflicts within one transaction. */
const BULK_METADATA = ['_id', 'routing', '_routing', '_index', '_type', 'retry_on_conflict']

export interface BulkAction {
  readonly action: Operation['action']
  readonly metadata: JsonObject
}

export function bulkActionOf(value: Json | undefined): BulkAction | undefined {
  const [member, another] = isObject(value) ? entriesOf(value) : []
  const action = BULK_ACTIONS.find((name) => name === member?.[0])
  const metadata = member?.[1]
  if (!action || another || !isObject(metadata)) return undefined
  const keys = Object.keys(metadata)
  return keys.length === 0 || keys.some((key) => BULK_METADATA.includes(key))
    ? { action, metadata }
    : undefined
}

export function bulkOperation(bulk: BulkAction | undefined, document: ParsedObject | undefined): Operation {
  if (!bulk) throw rowError('expected a bulk action: index, create, update or delete')
  const { action, metadata } = bulk
  const unknown = Object.keys(metadata).find((key) => !BULK_METADATA.includes(key))
  if (unknown)
    throw rowError(
      `import does not support [${unknown}]; send the file with: sortlite request POST /_bulk @FILE`,
    )
  if (!document && action !== 'delete') throw rowError(`the [${action}] action has no document after it`)
  const id = readId(metadata._id, '_id')
  const routing = readId(metadata.routing ?? metadata._routing, 'routing')
  return { action, id, routing, source: document?.object ?? {}, text: document?.text }
}

/** A row of an array of arrays, as an object. */
export function rowObject(values: Json, names: readonly string[]): JsonObject {
  if (!Array.isArray(values)) throw rowError('expected an array, like the other rows')
  if (values.length > names.length)
    throw rowError(`expected ${names.length} values, but found ${values.length}`)
  const object: JsonObject = {}
  for (const [column, name] of names.entries())
    if (column < values.length) setMember(object, name, values[column])
  writtenOrder.set(object, [...names])
  return object
}
