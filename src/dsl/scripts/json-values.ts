// Between JSON and the values of a script.

import { dateFormat } from '../../common/dates/date-format.js'
import { illegalArgument } from '../../common/errors.js'
import { doubleJson, floatJson } from '../../common/java-numbers.js'
import { Decimal, entriesOf, type Json, type JsonObject, RawJson, setMember } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { LIMITS } from '../../common/limits.js'
import { toInt } from '../../common/values.js'
import { allocateCharacters, allocateElements } from '../../painless/runtime/budget.js'
import { ArrayList, JavaArray, JavaCollection } from '../../painless/runtime/collections.js'
import { limitReached } from '../../painless/runtime/exception.js'
import { HashMap, JavaMap } from '../../painless/runtime/maps.js'
import { Box, EnumConstant, type Value } from '../../painless/runtime/value.js'
import { JavaDate } from '../../painless/time/legacy-dates.js'
import { Moment } from '../../painless/time/moment.js'
import { GeoPoint } from './geo-point.js'

/**
 * A whole number is an `Integer` if it fits and else a `Long`; any other is a `Double`. `params` are shared
 * by all documents, so they are frozen; a `_source` keeps its written order.
 */
export function fromJson(json: Json, origin: 'params' | 'source'): Value {
  if (json === null || typeof json === 'string' || typeof json === 'boolean') return json
  if (json instanceof Decimal) return new Box('double', json.value)
  if (typeof json === 'number' || typeof json === 'bigint') return fromNumber(json)
  if (json instanceof RawJson) return fromJson(parseJson(json.text), origin)
  if (!Array.isArray(json)) return fromObject(json, origin)
  return new ArrayList(
    json.map((item) => fromJson(item, origin)),
    { frozen: origin === 'params' },
  )
}

export function fromObject(json: JsonObject, origin: 'params' | 'source'): JavaMap {
  const map = new HashMap(origin === 'params' ? 'HashMap' : 'LinkedHashMap')
  for (const [key, item] of entriesOf(json)) map.put(key, fromJson(item, origin))
  map.frozen = origin === 'params'
  return map
}

function fromNumber(value: number | bigint): Box {
  if (typeof value === 'number' && !Number.isInteger(value)) return new Box('double', value)
  if ((Number(value) | 0) === Number(value)) return new Box('int', Number(value) | 0)
  const whole = BigInt(value)
  return BigInt.asIntN(64, whole) === whole ? new Box('long', toInt(whole)) : new HugeInteger(whole)
}

/** A whole number beyond a `long`. A script sees a `Double`, but a source that it writes back keeps every digit. */
class HugeInteger extends Box {
  readonly exact: bigint

  constructor(exact: bigint) {
    super('double', Number(exact))
    this.exact = exact
  }
}

/** A script field's values: a collection's elements, or else the one value. */
export function toFieldValues(value: Value): Json[] {
  return (value instanceof JavaCollection ? value.items() : [value]).map((item) => toJson(item, 0))
}

export function toJson(value: Value, depth = 0): Json {
  if (depth > LIMITS.jsonDepth)
    throw limitReached(`The script's result is nested deeper than [${LIMITS.jsonDepth}] levels.`)
  allocateElements(1)
  if (typeof value === 'string') allocateCharacters(value.length)
  if (value === null || typeof value !== 'object') return value
  if (value instanceof Box) return numberJson(value)
  if (value instanceof JavaCollection) return value.items().map((item) => toJson(item, depth + 1))
  if (value instanceof JavaArray) return value.elements.map((item) => toJson(item, depth + 1))
  if (value instanceof JavaMap) {
    const object: JsonObject = {}
    for (const entry of value.entries()) setMember(object, String(entry.key), toJson(entry.value, depth + 1))
    return object
  }
  if (value instanceof GeoPoint) return { lat: doubleJson(value.lat), lon: doubleJson(value.lon) }
  if (value instanceof JavaDate) return momentJson(value.moment)
  if (value instanceof Moment) return momentJson(value)
  if (value instanceof EnumConstant) return String(value)
  throw illegalArgument(`cannot write xcontent for unknown value of type class ${value.className}`)
}

function numberJson(box: Box): Json {
  if (box instanceof HugeInteger) return box.exact
  if (box.type === 'double') return doubleJson(Number(box.value))
  if (box.type === 'float') return floatJson(Number(box.value))
  return box.type === 'char' ? String(box) : box.value
}

function momentJson(moment: Moment): string {
  if (moment.className === 'LocalDate' || moment.className === 'LocalTime') return String(moment)
  return dateFormat('strict_date_optional_time_nanos').format(moment.instant, moment.zone)
}
