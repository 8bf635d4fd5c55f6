import { illegalArgument, SortliteError } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import { TypeConflict } from './document-errors.js'
import type { Mapping } from './mapping.js'
import { mergeNodes } from './merge-nodes.js'
import { childPath, type MappingNode, nestedPathWithin, type ObjectNode } from './nodes.js'
import { parseNode, tooDeep } from './parse-nodes.js'

/** The fields that one document adds. They join the mapping only once the whole document is accepted. */
export class DynamicFields {
  private readonly mapping: Mapping
  /** By the parent's path, then by name. */
  private readonly added = new Map<string, Map<string, MappingNode>>()
  private readonly definitions = new Map<MappingNode, string>()
  private count = 0

  constructor(mapping: Mapping) {
    this.mapping = mapping
  }

  find(parent: ObjectNode, name: string): MappingNode | undefined {
    return this.added.get(parent.path)?.get(name)
  }

  /** The field for a value that asks for this definition. All values of one new field must agree on its type. */
  add(parent: ObjectNode, name: string, definition: JsonObject): MappingNode {
    const earlier = this.find(parent, name)
    const written = stringifyJson(definition)
    if (earlier && this.definitions.get(earlier) === written) return earlier

    const { settings, size } = this.mapping
    const path = childPath(parent.path, name)
    const node = parseNode(definition, { path, nestedPath: nestedPathWithin(parent), settings })
    if (earlier) {
      assertCompatible(earlier, node)
      return earlier
    }
    // The grown mapping is checked anyway, but a huge document should be refused before it is all mapped.
    this.count += node.kind === 'leaf' ? 1 + node.multiFields.length : 1
    if (size + this.count > settings.totalFieldsLimit) {
      throw illegalArgument(
        `Limit of total fields [${settings.totalFieldsLimit}] has been exceeded while adding new fields [${this.count}]`,
      )
    }
    if (node.kind === 'object' && path.split('.').length >= settings.depthLimit) throw tooDeep(settings)
    this.added.set(parent.path, (this.added.get(parent.path) ?? new Map()).set(name, node))
    this.definitions.set(node, written)
    return node
  }

  grownMapping(): Mapping {
    return this.mapping.grownTo(this.graft(this.mapping.root))
  }

  private graft(object: ObjectNode): ObjectNode {
    const children = new Map(object.children)
    for (const [name, node] of this.added.get(object.path) ?? []) children.set(name, node)
    for (const [name, node] of children) if (node.kind === 'object') children.set(name, this.graft(node))
    return { ...object, children }
  }
}

function assertCompatible(earlier: MappingNode, later: MappingNode): void {
  try {
    mergeNodes(earlier, later)
  } catch (error) {
    throw error instanceof SortliteError ? new TypeConflict(error.type, error.reason) : error
  }
}
