import { illegalArgument } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject, setMember } from '../../common/json.js'
import { LIMITS } from '../../common/limits.js'
import { readList } from '../../common/read.js'
import type { ParseContext } from '../resolved/context.js'
import { parseFieldKey } from './field-key.js'
import { parseGeoDistanceKey } from './geo-distance-key.js'
import { parseOrder } from './options.js'
import { parseScoreKey } from './score-key.js'
import { parseScriptKey } from './script-key.js'
import type { SortSpec } from './sort-spec.js'

/** Reads a request's `sort`: a name, an object of keys, or an array of both. */
export function parseSort(json: Json, context: ParseContext): SortSpec[] {
  const keys: [string, Json][] = []
  for (const item of readList(json)) {
    if (typeof item === 'string') keys.push([item, {}])
    else if (isObject(item)) for (const entry of entriesOf(item)) keys.push(entry)
    else
      throw illegalArgument(
        Array.isArray(json)
          ? 'malformed sort format, within the sort array, an object, or an actual string are allowed'
          : 'malformed sort format, either start with array, object, or an actual string',
      )
  }
  if (keys.length > LIMITS.sortKeys)
    throw illegalArgument(`A sort may have at most [${LIMITS.sortKeys}] keys, but has [${keys.length}]`)
  return keys.map(([name, options]) => parseKey(name, options, context))
}

function parseKey(name: string, json: Json, context: ParseContext): SortSpec {
  const isShorthand = typeof json === 'string'
  const options = isShorthand ? { order: parseOrder(json) } : json
  if (name === '_score') return parseScoreKey(options, context)
  if (name === '_script' && !isShorthand) return parseScriptKey(options, context)
  if ((name === '_geo_distance' || name === '_geoDistance') && !isShorthand)
    return parseGeoDistanceKey(options, context)
  return parseFieldKey(name, options, context)
}

/** Turns `?sort=a,b:desc` into keys of a body. As in Elasticsearch, `c:down` is dropped without a word. */
export function sortFromUrl(text: string): Json[] {
  return text.split(',').flatMap((entry): Json[] => {
    const colon = entry.lastIndexOf(':')
    if (colon < 0) return entry === '' ? [] : [entry]
    const order = entry.slice(colon + 1)
    if (order !== 'asc' && order !== 'desc') return []
    const key: JsonObject = {}
    setMember(key, entry.slice(0, colon), order)
    return [key]
  })
}
