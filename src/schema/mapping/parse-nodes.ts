import { illegalArgument, type SortliteError } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { readString } from '../../common/read.js'
import { createField, findFieldType } from '../fields/field-types.js'
import type { LeafField } from '../fields/leaf-field.js'
import { mappingError, quote } from '../fields/parameters.js'
import { flatten, mergeNodes } from './merge-nodes.js'
import {
  type AliasNode,
  childPath,
  isFlat,
  type LeafNode,
  type MappingNode,
  nestedPathWithin,
  type ObjectNode,
} from './nodes.js'
import { assertNoneLeft, type ObjectType, parseObjectOptions } from './object-options.js'
import { MAX_MAPPING_DEPTH } from './setting-rules.js'
import type { Settings } from './settings.js'

/** Where in the tree a definition stands. */
interface Site {
  readonly path: string
  readonly nestedPath: string
  readonly settings: Settings
}

/** One definition under `properties`. */
export function parseNode(written: Json, site: Site): MappingNode {
  if (!isObject(written)) throw mappingError(`Expected map for property [fields] on field [${site.path}]`)
  if (site.path.split('.').length > MAX_MAPPING_DEPTH + 1) throw tooDeep(site.settings)
  const type = written.type === undefined ? undefined : quote(written.type)
  const impliesObject = written.properties !== undefined || Object.keys(written).join() === 'enabled'
  if (type === undefined && !impliesObject) throw mappingError(`No type specified for field [${site.path}]`)
  if (type === undefined || type === 'object' || type === 'nested' || type === 'passthrough') {
    const { type: _, ...rest } = written
    return parseObject(rest, site, type)
  }
  return type === 'alias' ? parseAlias(written, site) : parseLeaf(written, site)
}

export function tooDeep(settings: Settings): SortliteError {
  return illegalArgument(`Limit of mapping depth [${settings.depthLimit}] has been exceeded`)
}

/** An object's definition without its `type`, or the root's without the options that only it has. */
export function parseObject(written: JsonObject, site: Site, type: ObjectType = 'object'): ObjectNode {
  const { properties = {}, ...rest } = written
  const { path, nestedPath, settings } = site
  const options = parseObjectOptions(rest, path, type)
  const object = { kind: 'object', path, nested: type === 'nested', nestedPath, options } as const
  const children = new Map<string, MappingNode>()
  for (const [name, definition] of propertiesOf(properties, 'properties')) {
    const parts = splitName(name)
    const [first = '', ...below] = isFlat(object) ? [name] : parts
    if (below.length > MAX_MAPPING_DEPTH) throw tooDeep(settings)
    // `"a.b": X` is short for `"a": {"properties": {"b": X}}`.
    const expanded = below.reduceRight<Json>((inner, part) => ({ properties: { [part]: inner } }), definition)
    const child = parseNode(expanded, {
      path: childPath(path, first),
      nestedPath: nestedPathWithin(object),
      settings,
    })
    for (const [key, node] of isFlat(object) ? flatten(path, first, child) : [[first, child] as const])
      children.set(key, mergeNodes(children.get(key), node))
  }
  return { ...object, children }
}

function propertiesOf(value: Json, name: string): [string, Json][] {
  if (isObject(value)) return entriesOf(value)
  // PHP writes an empty map as an empty array.
  if (Array.isArray(value) && value.length === 0) return []
  throw mappingError(`${name} must be a map type`)
}

/** The parts of a dotted name. As in Java, dots at the end do not count. */
export function splitName(name: string): string[] {
  if (name === '') throw illegalArgument('field name cannot be an empty string')
  const parts = name.split('.')
  while (parts.at(-1) === '') parts.pop()
  if (parts.length === 0) throw illegalArgument('field name cannot contain only dots')
  if (parts.some((part) => part.trim() === '')) {
    throw illegalArgument(`field name cannot contain only whitespace: ['${name}']`)
  }
  return parts
}

function parseAlias(written: JsonObject, { path, nestedPath }: Site): AliasNode {
  const { type: _, path: target, ...rest } = written
  if (target === undefined || target === null) {
    throw mappingError(`The [path] property must be specified for field [${path}].`)
  }
  assertNoneLeft(entriesOf(rest), path)
  return { kind: 'alias', path, nestedPath, target: readString(target, 'path') }
}

function parseLeaf(written: JsonObject, site: Site): LeafNode {
  const field = parseField(written, site)
  const multiFields = propertiesOf(written.fields ?? {}, 'fields').map(([name, definition]) =>
    parseMultiField(name, definition, site),
  )
  return {
    kind: 'leaf',
    path: site.path,
    field,
    multiFields,
    copyTo: (field.definition.copy_to ?? []) as string[],
  }
}

function parseMultiField(name: string, written: Json, site: Site): LeafField {
  if (name.includes('.')) {
    throw mappingError(`Field name [${name}] which is a multi field of [${site.path}] cannot contain '.'`)
  }
  const path = childPath(site.path, splitName(name).join(''))
  if (!isObject(written))
    throw mappingError(`illegal field [${name}], only fields can be specified inside fields`)
  const { type, fields, copy_to: copyTo } = written
  if (type === undefined) throw mappingError(`no type specified for property [${name}]`)
  if (type === 'object' || type === 'nested' || type === 'alias' || findFieldType(quote(type))?.standsAlone) {
    throw mappingError(`Type [${type}] cannot be used in multi field`)
  }
  if (fields !== undefined) {
    throw illegalArgument(
      `Encountered a multi-field [${name}] which itself contains a multi-field. Defining chained multi-fields is not supported.`,
    )
  }
  if (copyTo !== undefined)
    throw illegalArgument(`[copy_to] may not be used to copy from a multi-field: [${path}]`)
  return parseField(written, { ...site, path })
}

/** A leaf's definition without its multi-fields. */
export function parseField(written: JsonObject, { path, nestedPath, settings }: Site): LeafField {
  const name = quote(written.type ?? null)
  const type = findFieldType(name)
  if (!type) {
    throw mappingError(
      `The mapper type [${name}] declared on field [${path}] does not exist. It might have been created within a future version or requires a plugin to be installed. Check the documentation.`,
    )
  }
  return createField(type, written, { name: path, nestedPath, defaults: settings })
}
