import { illegalArgument, SortliteError } from '../../common/errors.js'
import { isObject, type Json, type JsonObject } from '../../common/json.js'
import { compareText } from '../../common/values.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { Field } from '../fields/field.js'
import { createField, findFieldType } from '../fields/field-types.js'
import type { LeafField } from '../fields/leaf-field.js'
import { METADATA_FIELDS } from '../fields/metadata-fields.js'
import { mappingError } from '../fields/parameters.js'
import { checkLimits, checkReferences } from './check-mapping.js'
import { checkTimestampField, TIMESTAMP } from './data-stream-timestamp.js'
import { DynamicRules } from './dynamic-rules.js'
import { assertIndexSortable } from './index-sort.js'
import { mergeObjects } from './merge-nodes.js'
import { listNodes, type MappingNode, nodeJson, type ObjectNode } from './nodes.js'
import { parseRoot, type RootDefinition } from './parse-root.js'
import type { Settings } from './settings.js'

interface ObjectInfo {
  readonly nested: boolean
  /** Whether its values reach the root, directly or from parent to parent. */
  readonly includeInRoot: boolean
  /** The closest nested object above this one, or ''. */
  readonly nestedPath: string
}

/** An index's fields. Immutable: a change gives a new mapping, in which untouched `Field`s are the same objects. */
export class Mapping {
  readonly settings: Settings
  readonly root: ObjectNode
  readonly dynamicRules: DynamicRules
  private readonly options: JsonObject
  private readonly nodes = new Map<string, MappingNode>()

  private constructor({ root, options }: RootDefinition, settings: Settings, dynamicRules?: DynamicRules) {
    this.settings = settings
    this.root = root
    this.options = options
    this.dynamicRules = dynamicRules ?? whileParsing(() => new DynamicRules(options, settings))
    for (const node of listNodes(root).slice(1)) {
      this.nodes.set(node.path, node)
      if (node.kind === 'leaf') for (const field of node.multiFields) this.nodes.set(field.name, node)
    }
  }

  /** Checks a user's mapping, also against the limits and the index sort in `settings`. */
  static parse(json: Json | undefined, settings: Settings): Mapping {
    return Mapping.restore(json ?? {}, settings).checked()
  }

  /** A mapping from its `toJson`. The limits are not applied, since they may have been lowered meanwhile. */
  static restore(json: Json, settings: Settings): Mapping {
    return new Mapping(
      whileParsing(() => parseRoot(json, settings)),
      settings,
    )
  }

  /** `PUT _mapping` */
  merge(json: Json): Mapping {
    const next = whileParsing(() => parseRoot(json, this.settings))
    const root = mergeObjects(this.root, next.root)
    const merged = new Mapping({ root, options: { ...this.options, ...next.options } }, this.settings)
    if (merged.routingRequired !== this.routingRequired) {
      throw illegalArgument(
        `Mapper for [_routing] conflicts with existing mapper:\n\tCannot update parameter [required] from [${this.routingRequired}] to [${merged.routingRequired}]`,
      )
    }
    return merged.checked()
  }

  /** The same mapping with a tree that dynamic fields have been added to. */
  grownTo(root: ObjectNode): Mapping {
    return new Mapping({ root, options: this.options }, this.settings, this.dynamicRules).checked()
  }

  withSettings(settings: Settings): Mapping {
    return new Mapping({ root: this.root, options: this.options }, settings, this.dynamicRules)
  }

  /** Whether every document must be given a routing value. */
  get routingRequired(): boolean {
    return isObject(this.options._routing) && this.options._routing.required === true
  }

  /** Whether every document must have one `@timestamp`, as in a data stream. */
  get requiresTimestamp(): boolean {
    return this.options._data_stream_timestamp !== undefined
  }

  /** How many fields count toward `index.mapping.total_fields.limit`. */
  get size(): number {
    return this.nodes.size
  }

  /** As `GET _mapping` shows it. */
  toJson(): JsonObject {
    const { properties, ...own } = nodeJson(this.root)
    const json: JsonObject = { ...own, ...this.options }
    if (!this.routingRequired) delete json._routing
    return properties ? { ...json, properties } : json
  }

  /** A leaf, a multi-field, an alias's target or a metadata field. */
  field(name: string): Field | undefined {
    return this.leaf(name) ?? METADATA_FIELDS.get(name)
  }

  /** What `GET _mapping/field/NAME` shows under the field's own name: an alias as the alias, a leaf with its multi-fields. */
  fieldJson(name: string): JsonObject | undefined {
    const node = this.nodes.get(name)
    if (!node || node.kind === 'object') return undefined
    return node.path === name ? nodeJson(node) : this.leaf(name)?.definition
  }

  /** The names of the leaves, multi-fields and aliases that fit, sorted. Metadata is found only by its exact name. */
  fieldNames(pattern: string): string[] {
    if (!pattern.includes('*')) return this.field(pattern) ? [pattern] : []
    const names = [...this.nodes].filter(
      ([name, node]) => node.kind !== 'object' && matchesPattern(pattern, name),
    )
    return names.map(([name]) => name).sort(compareText)
  }

  /** Where in `_source` a field's values come from: its own path or its parent's, then what is copied to it. */
  sourcePaths(field: Field): string[] {
    const own = this.nodes.get(field.name)?.path
    if (own === undefined) return []
    const copying = [...this.nodes.values()].filter(
      (node) => node.kind === 'leaf' && node.copyTo.includes(own),
    )
    return [...new Set([own, ...copying.map((node) => node.path)])]
  }

  object(path: string): ObjectInfo | undefined {
    const node = this.nodes.get(path)
    if (node?.kind !== 'object') return undefined
    const { nested, nestedPath, options } = node
    const throughParent =
      options.include_in_parent === true && (this.object(nestedPath)?.includeInRoot ?? true)
    return {
      nested,
      nestedPath,
      includeInRoot: options.include_in_root === true || throughParent,
    }
  }

  /** A field of this type that no document has, for `unmapped_type`. */
  anonymousField(type: string): Field {
    const found = findFieldType(type)
    if (!found) throw illegalArgument(`No mapper found for type [${type}]`)
    return createField(
      found,
      { type },
      { name: `__anonymous_${type}`, nestedPath: '', defaults: this.settings },
    )
  }

  private leaf(name: string): LeafField | undefined {
    const node = this.nodes.get(name)
    if (node?.kind === 'alias') return this.leaf(node.target)
    if (node?.kind !== 'leaf') return undefined
    return node.path === name ? node.field : node.multiFields.find((field) => field.name === name)
  }

  private checked(): Mapping {
    checkLimits(this.nodes, this.settings)
    checkReferences(this.nodes)
    if (this.requiresTimestamp) checkTimestampField(this.field(TIMESTAMP))
    for (const { field } of this.settings.sort) assertIndexSortable(field, this.leaf(field))
    return this
  }
}

function whileParsing<T>(parse: () => T): T {
  try {
    return parse()
  } catch (error) {
    throw error instanceof SortliteError
      ? mappingError(`Failed to parse mapping: ${error.reason}`, error)
      : error
  }
}
