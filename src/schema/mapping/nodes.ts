// A mapping is an immutable tree of these nodes. A changed mapping shares the untouched ones with the old.
import { type JsonObject, setMember, writtenOrder } from '../../common/json.js'
import { compareText } from '../../common/values.js'
import type { LeafField } from '../fields/leaf-field.js'

export type MappingNode = ObjectNode | LeafNode | AliasNode

export type Dynamic = 'true' | 'false' | 'strict' | 'runtime'

/** Each is absent unless it was written. */
export type ObjectOptions = {
  readonly dynamic?: Dynamic
  readonly enabled?: boolean
  readonly include_in_parent?: boolean
  readonly include_in_root?: boolean
  /** If false, the object holds only leaves, whose names may have dots. */
  readonly subobjects?: boolean
  readonly synthetic_source_keep?: string
  /** On a `passthrough` object, and only there: which one wins where two have a field of one name. */
  readonly priority?: number
  readonly time_series_dimension?: boolean
}

/** What `GET _mapping` leaves out. */
export const DEFAULT_OPTIONS: ObjectOptions = {
  enabled: true,
  include_in_parent: false,
  include_in_root: false,
  subobjects: true,
  time_series_dimension: false,
}

/** Whether dots in the names of the object's members are letters like any other. */
export function isFlat({ options }: Pick<ObjectNode, 'options'>): boolean {
  return options.subobjects === false || options.priority !== undefined
}

export interface ObjectNode {
  readonly kind: 'object'
  /** '' for the root. */
  readonly path: string
  readonly nested: boolean
  /** The closest nested object above this one, or ''. */
  readonly nestedPath: string
  readonly options: ObjectOptions
  readonly children: ReadonlyMap<string, MappingNode>
}

export interface LeafNode {
  readonly kind: 'leaf'
  readonly path: string
  readonly field: LeafField
  readonly multiFields: readonly LeafField[]
  readonly copyTo: readonly string[]
}

export interface AliasNode {
  readonly kind: 'alias'
  readonly path: string
  readonly nestedPath: string
  readonly target: string
}

export function childPath(parent: string, name: string): string {
  return parent === '' ? name : `${parent}.${name}`
}

/** The `nestedPath` of an object's children. */
export function nestedPathWithin(object: Pick<ObjectNode, 'path' | 'nested' | 'nestedPath'>): string {
  return object.nested ? object.path : object.nestedPath
}

/** The node and all below it, parents first. */
export function listNodes(node: MappingNode, list: MappingNode[] = []): MappingNode[] {
  list.push(node)
  if (node.kind === 'object') for (const child of node.children.values()) listNodes(child, list)
  return list
}

/** A node as `GET _mapping` shows it. */
export function nodeJson(node: MappingNode): JsonObject {
  if (node.kind === 'alias') return { type: 'alias', path: node.target }
  if (node.kind === 'leaf') {
    const { field, multiFields, path } = node
    if (multiFields.length === 0) return field.definition
    const fields = sortedObject(multiFields.map((sub) => [sub.name.slice(path.length + 1), sub.definition]))
    return { ...field.definition, fields }
  }
  const json: JsonObject = {}
  if (node.nested) json.type = 'nested'
  else if (node.options.priority !== undefined) json.type = 'passthrough'
  else if (node.children.size === 0 && node.path !== '') json.type = 'object'
  const { dynamic, ...others } = node.options
  if (dynamic) json.dynamic = dynamic
  for (const [name, value] of Object.entries(others))
    if (value !== DEFAULT_OPTIONS[name as keyof ObjectOptions]) json[name] = value
  if (node.children.size > 0) {
    json.properties = sortedObject([...node.children].map(([name, child]) => [name, nodeJson(child)]))
  }
  return json
}

export function sortedObject(entries: [string, JsonObject][]): JsonObject {
  const object: JsonObject = {}
  entries.sort(([a], [b]) => compareText(a, b))
  for (const [name, value] of entries) setMember(object, name, value)
  writtenOrder.set(
    object,
    entries.map(([name]) => name),
  )
  return object
}
