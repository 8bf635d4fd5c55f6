import { entriesOf, isObject, type Json, type JsonObject, member } from './json.js'

/** What a source holds at a dotted path, in written order, whether it spells `a.b` as one key or as two. */
export function valuesAt(value: Json, path: string, found: Json[] = []): Json[] {
  if (Array.isArray(value)) for (const item of value) valuesAt(item, path, found)
  if (!isObject(value)) return found
  if (!path.includes('.')) {
    const own = member(value, path)
    if (own !== undefined) found.push(own)
    return found
  }
  for (const [key, inner] of entriesOf(value)) {
    if (key === path) found.push(inner)
    else if (path.startsWith(`${key}.`)) valuesAt(inner, path.slice(key.length + 1), found)
  }
  return found
}

/** The objects at a nested path, in the order in which they were indexed. `{"a.b": 1}` is an object of `a` too. */
export function objectsAt(value: Json, path: string, found: JsonObject[] = []): JsonObject[] {
  if (Array.isArray(value)) for (const item of value) objectsAt(item, path, found)
  if (!isObject(value)) return found
  if (path === '') {
    found.push(value)
    return found
  }
  for (const [key, inner] of entriesOf(value)) {
    if (`${path}.`.startsWith(`${key}.`)) objectsAt(inner, path.slice(key.length + 1), found)
    else if (key.startsWith(`${path}.`)) found.push({ [key.slice(path.length + 1)]: inner })
  }
  return found
}

/** A path as seen from the nested object at `base`, or from the root if that is ''. */
export function relativePath(path: string, base: string): string {
  return base === '' ? path : path.slice(base.length + 1)
}

export function isBelow(path: string, base: string): boolean {
  return base === '' ? path !== '' : path.startsWith(`${base}.`)
}
