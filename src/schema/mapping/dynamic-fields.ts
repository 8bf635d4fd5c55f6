import { illegalArgument, SortliteError } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import type { Field } from '../fields/field.js'
import type { KeyedField } from '../fields/field-spec.js'
import type { LeafField } from '../fields/leaf-field.js'
import { TypeConflict } from './document-errors.js'
import { MAX_KEY_COLUMNS } from './field-table.js'
import type { Mapping } from './mapping.js'
import { mergeNodes } from './merge-nodes.js'
import { childPath, type LeafNode, type MappingNode, nestedPathWithin, type ObjectNode } from './nodes.js'
import { parseField, parseNode, tooDeep } from './parse-nodes.js'
import { parseRuntimeField, type RuntimeDefinition } from './runtime-fields.js'

/** What one document adds to a mapping. It joins the mapping only once the whole document is accepted. */
export class DynamicFields {
  private readonly mapping: Mapping
  /** By the parent's path, then by name. */
  private readonly added = new Map<string, Map<string, MappingNode>>()
  private readonly definitions = new Map<MappingNode, string>()
  /** The objects that `dynamic: runtime` passes through. They are mapped only if a template puts a leaf in them. */
  private readonly unmapped = new Set<MappingNode>()
  private readonly runtime = new Map<string, RuntimeDefinition>()
  private readonly keyFields = new Map<string, Field>()
  /** The parameters that the document decides, by the field's name. */
  private readonly settled = new Map<string, JsonObject>()
  private count = 0

  constructor(mapping: Mapping) {
    this.mapping = mapping
  }

  find(parent: ObjectNode, name: string): MappingNode | undefined {
    return this.added.get(parent.path)?.get(name)
  }

  /**
   * The field for a value that asks for this definition. All values of one new field must agree on its type.
   * `undefined` where the mapping is full and the index ignores further fields.
   */
  add(parent: ObjectNode, name: string, definition: JsonObject, isUnmapped = false): MappingNode | undefined {
    const earlier = this.find(parent, name)
    const written = stringifyJson(definition)
    if (earlier && this.definitions.get(earlier) === written) return earlier

    const { settings } = this.mapping
    const path = childPath(parent.path, name)
    const node = parseNode(definition, { path, nestedPath: nestedPathWithin(parent), settings })
    if (earlier) {
      assertCompatible(earlier, node)
      return earlier
    }
    if (isUnmapped) this.unmapped.add(node)
    else if (!this.makeRoom(node.kind === 'leaf' ? 1 + node.multiFields.length : 1)) return undefined
    if (node.kind === 'object' && path.split('.').length >= settings.depthLimit) throw tooDeep(settings)
    this.added.set(parent.path, (this.added.get(parent.path) ?? new Map()).set(name, node))
    this.definitions.set(node, written)
    return node
  }

  /** Gives false where the mapping is full and the index ignores further fields. */
  addRuntime(path: string, definition: JsonObject): boolean {
    if (this.runtime.has(path)) return true
    if (!this.makeRoom(1)) return false
    this.runtime.set(path, parseRuntimeField(path, definition, this.mapping.settings))
    return true
  }

  /** The field of a key that has no column yet, if there is room for one more. */
  addKey(parent: KeyedField, key: string): Field | undefined {
    const name = `${parent.name}.${key}`
    const hasRoom = this.mapping.keyColumns.length + this.keyFields.size < MAX_KEY_COLUMNS
    const field = this.keyFields.get(name) ?? (hasRoom ? parent.keyField(key, true) : undefined)
    if (field) this.keyFields.set(name, field)
    return field
  }

  settle({ name }: Field, parameter: string, value: Json): Json {
    const parameters = { [parameter]: value, ...this.settled.get(name) }
    this.settled.set(name, parameters)
    return parameters[parameter] ?? value
  }

  grownMapping(): Mapping {
    const { mapping, runtime, keyFields } = this
    if (this.count + keyFields.size + this.settled.size === 0) return mapping
    return mapping.grownBy({ root: this.graft(mapping.root), runtime, keyColumns: [...keyFields.keys()] })
  }

  /** The grown mapping is checked anyway, but a huge document should be refused before it is all mapped. */
  private makeRoom(fields: number): boolean {
    const { size, settings } = this.mapping
    const count = this.count + fields
    if (size + count <= settings.totalFieldsLimit) {
      this.count = count
      return true
    }
    if (settings.ignoresFieldsBeyondLimit) return false
    throw illegalArgument(
      `Limit of total fields [${settings.totalFieldsLimit}] has been exceeded while adding new fields [${count}]`,
    )
  }

  private graft(object: ObjectNode): ObjectNode {
    const children = new Map([...object.children, ...(this.added.get(object.path) ?? [])])
    for (const [name, node] of children) {
      if (node.kind === 'leaf' && this.settled.size > 0) children.set(name, this.settledLeaf(node))
      if (node.kind !== 'object') continue
      const grown = this.graft(node)
      if (grown.children.size === 0 && this.unmapped.has(node)) children.delete(name)
      else children.set(name, grown)
    }
    return { ...object, children }
  }

  private settledLeaf(leaf: LeafNode): LeafNode {
    const { settings } = this.mapping
    const remake = (field: LeafField): LeafField => {
      const { name: path, nestedPath, definition } = field
      const parameters = this.settled.get(path)
      return parameters ? parseField({ ...definition, ...parameters }, { path, nestedPath, settings }) : field
    }
    return { ...leaf, field: remake(leaf.field), multiFields: leaf.multiFields.map(remake) }
  }
}

function assertCompatible(earlier: MappingNode, later: MappingNode): void {
  try {
    mergeNodes(earlier, later)
  } catch (error) {
    throw error instanceof SortliteError ? new TypeConflict(error.type, error.reason) : error
  }
}
