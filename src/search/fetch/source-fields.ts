// `fields` and `stored_fields`: values that are taken from `_source` and shown as the mapping reads them.
import { illegalArgument } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject, setMember } from '../../common/json.js'
import { isBelow, objectsAt, relativePath, valuesAt } from '../../common/source-paths.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { Field } from '../../schema/fields/field.js'
import { METADATA_FIELDS } from '../../schema/fields/metadata-fields.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { FieldPattern } from '../parse/hit-options.js'

/** Adds to `fields` what it finds in the source of one root or nested object. */
type SourceFetcher = (source: JsonObject, fields: JsonObject) => void

interface Wanted {
  readonly name: string
  readonly field: Field
  readonly format: string | undefined
}

/** `base` is the nested path of the hits, or ''. */
export function fieldsFetcher(
  mapping: Mapping,
  patterns: readonly FieldPattern[],
  base: string,
): SourceFetcher {
  const wanted = new Map<string, Wanted>()
  for (const { pattern, format } of patterns) {
    if (pattern === '_source') throw illegalArgument('Cannot fetch values for internal field [_source].')
    for (const name of mapping.fieldNames(pattern)) {
      const field = mapping.field(name)
      if (field && !METADATA_FIELDS.has(name) && field.origin.kind !== 'runtime')
        wanted.set(name, { name, field, format })
    }
  }
  const unmapped = patterns.filter(({ includeUnmapped }) => includeUnmapped).map(({ pattern }) => pattern)
  const fetchMapped = levelFetcher(mapping, [...wanted.values()], base, '')
  if (unmapped.length === 0) return fetchMapped
  return (source, fields) => {
    fetchMapped(source, fields)
    const found = new Map<string, Json[]>()
    findUnmapped(mapping, source, base, found)
    for (const [name, values] of found) {
      if (unmapped.some((pattern) => matchesPattern(pattern, name))) setMember(fields, name, values)
    }
  }
}

/** The fields of deeper nested objects are grouped by object, and named from there: `{"a": [{"b": [1]}]}`. */
function levelFetcher(
  mapping: Mapping,
  wanted: readonly Wanted[],
  level: string,
  namedFrom: string,
): SourceFetcher {
  const fetchers: [string, (source: JsonObject) => Json[]][] = []
  const deeper = new Map<string, Wanted[]>()
  for (const item of wanted) {
    const { nestedPath } = item.field
    if (nestedPath === level) fetchers.push([item.name, valueFetcher(mapping, item, level)])
    else if (isBelow(nestedPath, level)) {
      const path = nextLevel(mapping, nestedPath, level)
      deeper.set(path, [...(deeper.get(path) ?? []), item])
    }
  }
  for (const [path, items] of deeper) {
    const fetch = levelFetcher(mapping, items, path, path)
    const fieldsOf = (object: JsonObject): JsonObject[] => {
      const fields: JsonObject = {}
      fetch(object, fields)
      return Object.keys(fields).length > 0 ? [fields] : []
    }
    fetchers.push([path, (source) => objectsAt(source, relativePath(path, level)).flatMap(fieldsOf)])
  }
  return (source, fields) => {
    for (const [name, fetch] of fetchers) {
      const values = fetch(source)
      if (values.length > 0) setMember(fields, relativePath(name, namedFrom), values)
    }
  }
}

/** Reads one field's values from the source of an object at the nested path `level`. */
export function valueFetcher(
  mapping: Mapping,
  { field, format }: { readonly field: Field; readonly format?: string },
  level: string,
): (source: JsonObject) => Json[] {
  const fetch = field.fetcher(format)
  const { origin } = field
  if (origin.kind === 'constant') return () => (origin.value === undefined ? [] : [origin.value])
  const paths = mapping.sourcePaths(field).map((path) => relativePath(path, level))
  return (source) => paths.flatMap((path) => valuesAt(source, path).flatMap(fetch))
}

/** The nested object right below `level` on the way to `path`. */
function nextLevel(mapping: Mapping, path: string, level: string): string {
  const parent = mapping.object(path)?.nestedPath ?? level
  return parent === level ? path : nextLevel(mapping, parent, level)
}

function findUnmapped(mapping: Mapping, value: Json, path: string, found: Map<string, Json[]>): void {
  if (Array.isArray(value)) for (const item of value) findUnmapped(mapping, item, path, found)
  else if (isObject(value)) {
    for (const [key, inner] of entriesOf(value)) {
      const name = path ? `${path}.${key}` : key
      if (!mapping.field(name)) findUnmapped(mapping, inner, name, found)
    }
  } else if (value !== null) {
    if (!found.has(path)) found.set(path, [])
    found.get(path)?.push(value)
  }
}
