// A document as the cells of a row: objects become dotted names, and arrays stay whole.

import { entriesOf, isObject, type Json, type JsonObject, RawJson } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readList } from '../../common/read.js'
import { valuesAt } from '../../common/source-paths.js'

/** A hit with its source parsed once. */
export interface FlatHit {
  readonly json: JsonObject
  /** The source's leaves, and what `fields` and `script_fields` added. */
  readonly values: ReadonlyMap<string, Json>
}

/** `whole` names the objects that are one value, such as points. */
export function flattenHit(json: JsonObject, whole: ReadonlySet<string>): FlatHit {
  const values = new Map<string, Json>()
  const add = (object: Json | undefined, prefix: string): void => {
    for (const [key, value] of isObject(object) ? entriesOf(object) : []) {
      if (isObject(value) && !whole.has(prefix + key)) add(value, `${prefix}${key}.`)
      else values.set(prefix + key, value)
    }
  }
  add(json._source instanceof RawJson ? parseJson(json._source.text) : json._source, '')
  for (const [name, list] of isObject(json.fields) ? entriesOf(json.fields) : []) {
    if (!values.has(name))
      values.set(name, Array.isArray(list) && list.length === 1 ? (list[0] ?? null) : list)
  }
  return { json, values }
}

/** The value at a path, which may lead into an array of objects. */
export function valueAt({ values }: FlatHit, path: string): Json | undefined {
  if (values.has(path)) return values.get(path)
  for (let dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
    const above = values.get(path.slice(0, dot))
    if (above === undefined) continue
    const found = valuesAt(above, path.slice(dot + 1)).flatMap(readList)
    return Array.isArray(above) && found.length > 0 ? found : found[0]
  }
  return undefined
}
