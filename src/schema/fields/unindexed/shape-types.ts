import { illegalArgument, parseError, SortliteError } from '../../../common/errors.js'
import { isNumber, isObject, type Json } from '../../../common/json.js'
import { readBoolean, readList, readNumber, readObject, readString } from '../../../common/read.js'
import {
  flag,
  INHERITED_FLAG,
  type Parameters,
  quote,
  SCRIPTED_PARAMETERS,
  VALUE_PARAMETERS,
} from '../parameters.js'
import { type UnindexedField, unindexedType, type ValueShape } from './unindexed-field.js'
import { parseWkt } from './wkt.js'

type Check = (coordinates: Json, field: UnindexedField) => void

const position: Check = (coordinates, { definition }) => {
  if (
    !Array.isArray(coordinates) ||
    coordinates.length < 2 ||
    coordinates.length > 3 ||
    !coordinates.every(isNumber)
  )
    throw parseError(
      `a position must be two or three numbers, but found [${quote(coordinates).slice(0, 100)}]`,
    )
  if (coordinates.length === 3 && definition.ignore_z_value === false)
    throw illegalArgument(`found Z value [${coordinates[2]}] but [ignore_z_value] parameter is [false]`)
}

function listOf(item: Check, least = 0): Check {
  return (coordinates, field) => {
    const items = readList(coordinates)
    for (const each of items) item(each, field)
    if (items.length < least)
      throw illegalArgument(`at least ${least} points are required, but found ${items.length}`)
  }
}

/** With `coerce`, Elasticsearch closes an open ring itself. */
const ring: Check = (coordinates, field) => {
  const closes = field.definition.coerce === true
  listOf(position, closes ? 3 : 4)(coordinates, field)
  const points = coordinates as Json[][]
  const [first, last] = [points[0], points.at(-1)].map((point) => point?.map(Number).join())
  if (!closes && first !== last)
    throw illegalArgument('first and last points of the linear ring must be the same (it must close itself)')
}

const COORDINATES = new Map<string, Check>([
  ['point', position],
  ['multipoint', listOf(position)],
  ['linestring', listOf(position, 2)],
  ['multilinestring', listOf(listOf(position, 2))],
  ['polygon', listOf(ring)],
  ['multipolygon', listOf(listOf(ring))],
  ['envelope', listOf(position, 2)],
  ['bbox', listOf(position, 2)],
])

function checkGeometry(value: Json, field: UnindexedField): void {
  const { type, coordinates, geometries } =
    typeof value === 'string' ? parseWkt(value) : readObject(value, field.name)
  const name = readString(type, 'type').toLowerCase()
  if (name === 'geometrycollection') {
    if (!Array.isArray(geometries)) throw parseError('geometries not included')
    for (const geometry of geometries) checkGeometry(geometry, field)
    return
  }
  const check = COORDINATES.get(name)
  if (!check) throw parseError(`unknown or unsupported shape type [${type}]`)
  if (!Array.isArray(coordinates)) throw parseError('coordinates not included')
  if (coordinates.length > 0) check(coordinates, field)
}

/** Only a value that `ignore_malformed` let pass can fail here, and it is shown as it was written. */
function asGeoJson(value: Json): Json {
  try {
    return typeof value === 'string' ? parseWkt(value) : value
  } catch (error) {
    if (error instanceof SortliteError) return value
    throw error
  }
}

const GEOMETRY: ValueShape = { check: checkGeometry, takesObjects: true, show: asGeoJson }

/** `[x, y]`, `"x,y"`, `{"x": ..., "y": ...}`, or a point as a geometry. */
const CARTESIAN_POINT: ValueShape = {
  takesObjects: true,
  isOneValue: (array) => isNumber(array[0]),
  check(value, field) {
    const numbers = (parts: (Json | undefined)[]): Json => parts.map((part) => readNumber(part, field.name))
    if (Array.isArray(value)) position(value, field)
    else if (isObject(value) && value.type === undefined) numbers([value.x, value.y])
    else if (typeof value === 'string' && !value.includes('(')) position(numbers(value.split(',')), field)
    else checkGeometry(value, field)
  },
}

const POINT_PARAMETERS: Parameters = {
  index: flag(true),
  doc_values: flag(true),
  store: flag(false),
  ignore_malformed: INHERITED_FLAG,
  ignore_z_value: { read: readBoolean, updatable: true },
}

function readOrientation(value: Json, name: string): Json {
  const word = readString(value, name).toLowerCase()
  if (['right', 'counterclockwise', 'ccw'].includes(word)) return 'RIGHT'
  if (['left', 'clockwise', 'cw'].includes(word)) return 'LEFT'
  throw illegalArgument(`Unknown orientation [${word}]`)
}

const SHAPE_PARAMETERS: Parameters = {
  ...POINT_PARAMETERS,
  coerce: INHERITED_FLAG,
  orientation: { read: readOrientation, updatable: true },
}

export const SHAPE_TYPES = {
  geo_shape: unindexedType({ ...SHAPE_PARAMETERS, ...SCRIPTED_PARAMETERS }, GEOMETRY),
  shape: unindexedType(SHAPE_PARAMETERS, GEOMETRY),
  point: unindexedType({ ...VALUE_PARAMETERS, ...POINT_PARAMETERS }, CARTESIAN_POINT),
}
