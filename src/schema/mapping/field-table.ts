import { compareText } from '../../common/values.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { LeafField } from '../fields/leaf-field.js'
import { mappingError } from '../fields/parameters.js'
import { type LeafNode, listNodes, type MappingNode, type ObjectNode } from './nodes.js'

/**
 * How many keys of `flattened` and `rank_features` fields get a column of their own in one index, and with it the
 * fast plans. The first ones that documents bring take them.
 */
export const MAX_KEY_COLUMNS = 32

/** Finds the fields of a mapping's tree by name. */
export class FieldTable {
  /** Every node but the root, by path. A multi-field's path gives the leaf that it belongs to. */
  readonly nodes = new Map<string, MappingNode>()
  /** The names of the keys that have a column, in the order in which they got it. */
  readonly keyColumns: readonly string[]
  /** Leaves, multi-fields and sub-fields, each with the leaf whose values it is given. */
  private readonly fields = new Map<string, { readonly field: LeafField; readonly leaf: LeafNode }>()
  /** Aliases, and the short names of the fields of `passthrough` objects. */
  private readonly targets = new Map<string, string>()
  private readonly keyFields = new Map<string, LeafField>()

  constructor(root: ObjectNode, keyColumns: readonly string[]) {
    this.keyColumns = keyColumns
    const all = listNodes(root).slice(1)
    for (const node of all) {
      this.nodes.set(node.path, node)
      if (node.kind === 'alias') this.targets.set(node.path, node.target)
      if (node.kind !== 'leaf') continue
      for (const field of node.multiFields) this.nodes.set(field.name, node)
      for (const own of [node.field, ...node.multiFields])
        for (const field of [own, ...own.subFields]) this.fields.set(field.name, { field, leaf: node })
    }
    this.passThrough(all.filter((node) => node.kind === 'object'))
  }

  /** A leaf, a multi-field, a sub-field, an alias's target, or a key of a field that takes any keys. */
  field(name: string): LeafField | undefined {
    return this.named(name) ?? this.keyField(name)
  }

  names(pattern: string): string[] {
    return [...this.fields.keys(), ...this.targets.keys()]
      .filter((name) => matchesPattern(pattern, name))
      .sort(compareText)
  }

  /** The path of the leaf whose values a field is given. */
  leafPath(name: string): string | undefined {
    return this.fields.get(name)?.leaf.path
  }

  /** Two fields of one name would share a column. */
  assertDistinctNames(): void {
    const names = new Set<string>()
    for (const leaf of new Set(Array.from(this.fields.values(), (entry) => entry.leaf))) {
      for (const own of [leaf.field, ...leaf.multiFields]) {
        for (const { name } of [own, ...own.subFields, ...own.hiddenFields]) {
          if (names.has(name)) throw mappingError(`Field [${name}] is defined more than once`)
          names.add(name)
        }
      }
    }
  }

  private named(name: string): LeafField | undefined {
    return this.fields.get(this.targets.get(name) ?? name)?.field
  }

  /** While there is room, a key without a column is one that no document has, which needs no computing either. */
  private keyField(name: string): LeafField | undefined {
    const known = this.keyFields.get(name)
    if (known) return known
    for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
      const parent = this.named(name.slice(0, dot))
      if (!parent?.keyField) continue
      const key = name.slice(dot + 1)
      const isListed = this.keyColumns.includes(`${parent.name}.${key}`)
      const field = parent.keyField(key, isListed || this.keyColumns.length < MAX_KEY_COLUMNS)
      if (isListed) this.keyFields.set(name, field)
      return field
    }
    return undefined
  }

  private passThrough(objects: readonly ObjectNode[]): void {
    const ranked = objects
      .filter(({ options }) => options.priority !== undefined)
      .sort((a, b) => Number(b.options.priority) - Number(a.options.priority))
    for (const { children } of ranked) {
      for (const [name, child] of children) {
        const isFree = !this.nodes.has(name) && !this.targets.has(name)
        if (isFree && child.kind === 'leaf') this.targets.set(name, child.path)
      }
    }
  }
}
