import { illegalArgument, SortliteError } from '../../common/errors.js'
import { isObject, type Json, type JsonObject } from '../../common/json.js'
import { readList, readObject } from '../../common/read.js'
import { compareText } from '../../common/values.js'
import { matchesPattern } from '../../common/wildcards.js'
import type { Field } from '../fields/field.js'
import { createField, findFieldType } from '../fields/field-types.js'
import type { LeafField } from '../fields/leaf-field.js'
import { METADATA_FIELDS, SIZE_FIELD } from '../fields/metadata-fields.js'
import { mappingError } from '../fields/parameters.js'
import { checkLimits, checkReferences } from './check-mapping.js'
import { checkTimestampField, TIMESTAMP } from './data-stream-timestamp.js'
import { DynamicRules } from './dynamic-rules.js'
import { FieldTable } from './field-table.js'
import { assertIndexSortable } from './index-sort.js'
import { mergeObjectNodes } from './merge-nodes.js'
import { nodeJson, type ObjectNode, sortedObject } from './nodes.js'
import { assertOptionsUpdatable, parseRoot, type RootDefinition, shownOptions } from './parse-root.js'
import { parseRuntimeFields, type RuntimeDefinition } from './runtime-fields.js'
import type { Settings } from './settings.js'
import { type SourceRules, sourceRulesOf } from './source-rules.js'

interface ObjectInfo {
  readonly nested: boolean
  /** Whether its values reach the root, directly or from parent to parent. */
  readonly includeInRoot: boolean
  /** The closest nested object above this one, or ''. */
  readonly nestedPath: string
}

interface Parts extends RootDefinition {
  readonly settings: Settings
  readonly keyColumns: readonly string[]
  /** They may be handed on where the options, or the tree and the key columns, have not changed. */
  readonly dynamicRules?: DynamicRules
  readonly table?: FieldTable
}

/** What one document adds to a mapping. */
export interface Growth {
  readonly root: ObjectNode
  readonly runtime: ReadonlyMap<string, RuntimeDefinition>
  readonly keyColumns: readonly string[]
}

/** An index's fields. Immutable: a change gives a new mapping, in which untouched `Field`s are the same objects. */
export class Mapping {
  readonly settings: Settings
  readonly root: ObjectNode
  readonly dynamicRules: DynamicRules
  readonly source: SourceRules
  /** Whether every document must have one `@timestamp`, as in a data stream. */
  readonly requiresTimestamp: boolean
  private readonly parts: Parts
  private readonly table: FieldTable
  private readonly runtimeFields = new Map<string, LeafField>()

  private constructor(parts: Parts) {
    const { root, options, settings } = parts
    this.settings = settings
    this.root = root
    this.dynamicRules = parts.dynamicRules ?? whileParsing(() => new DynamicRules(options, settings))
    this.table = parts.table ?? new FieldTable(root, parts.keyColumns)
    this.parts = { ...parts, dynamicRules: this.dynamicRules, table: this.table }
    for (const definition of parts.runtime.values())
      for (const field of definition?.fields ?? []) this.runtimeFields.set(field.name, field)
    this.requiresTimestamp = isSwitchedOn(options._data_stream_timestamp)
    this.source = sourceRulesOf(options, settings)
  }

  /** Checks a user's mapping, also against the limits and the index sort in `settings`. */
  static parse(json: Json | undefined, settings: Settings): Mapping {
    const definition = whileParsing(() => parseRoot(json ?? {}, settings))
    return new Mapping({ ...definition, settings, keyColumns: [] }).checked()
  }

  /** A mapping from its `toStored`. The limits are not applied, since they may have been lowered meanwhile. */
  static restore(stored: Json, settings: Settings): Mapping {
    const { _key_columns: keys = [], ...json } = readObject(stored, 'mappings')
    const keyColumns = readList(keys).map(String)
    return new Mapping({ ...whileParsing(() => parseRoot(json, settings)), settings, keyColumns })
  }

  /** `PUT _mapping` */
  merge(json: Json): Mapping {
    const { settings, options, runtime, keyColumns } = this.parts
    const next = whileParsing(() => parseRoot(json, settings))
    assertOptionsUpdatable(options, next.options)
    return new Mapping({
      root: mergeObjectNodes(this.root, next.root),
      options: { ...options, ...next.options },
      runtime: new Map([...runtime, ...next.runtime]),
      settings,
      keyColumns,
    }).checked()
  }

  grownBy(growth: Growth): Mapping {
    const runtime = new Map([...this.parts.runtime, ...growth.runtime])
    const keyColumns = [...this.keyColumns, ...growth.keyColumns]
    return new Mapping({ ...this.parts, root: growth.root, runtime, keyColumns, table: undefined }).checked()
  }

  withSettings(settings: Settings): Mapping {
    return new Mapping({ ...this.parts, settings })
  }

  /** The mapping that a search with these `runtime_mappings` sees. They hide any field of the same name. */
  withRuntimeFields(section: Json): Mapping {
    const added = parseRuntimeFields(section, this.settings)
    for (const [name, definition] of added) {
      if (!definition)
        throw mappingError(
          `Runtime field [${name}] was set to null but its removal is not supported in this context`,
        )
    }
    return new Mapping({ ...this.parts, runtime: new Map([...this.parts.runtime, ...added]) })
  }

  /** Whether every document must be given a routing value. */
  get routingRequired(): boolean {
    const { _routing: routing } = this.parts.options
    return isObject(routing) && routing.required === true
  }

  /** How many fields count toward `index.mapping.total_fields.limit`. */
  get size(): number {
    return this.table.nodes.size + this.runtimeFields.size
  }

  /** The keys of `flattened` and `rank_features` fields that have a column of their own, by full name. */
  get keyColumns(): readonly string[] {
    return this.table.keyColumns
  }

  /** As `GET _mapping` shows it. */
  toJson(): JsonObject {
    const { properties, ...own } = nodeJson(this.root)
    const json: JsonObject = { ...own, ...shownOptions(this.parts.options) }
    const runtime = [...this.parts.runtime].flatMap(([name, definition]): [string, JsonObject][] =>
      definition ? [[name, definition.json]] : [],
    )
    if (runtime.length > 0) json.runtime = sortedObject(runtime)
    return properties ? { ...json, properties } : json
  }

  /** As an index file keeps it. */
  toStored(): JsonObject {
    const json = this.toJson()
    return this.keyColumns.length > 0 ? { ...json, _key_columns: [...this.keyColumns] } : json
  }

  /** The field that a request means by a name: a runtime field, one of the tree, or a metadata field. */
  field(name: string): Field | undefined {
    return this.runtimeFields.get(name) ?? this.table.field(name) ?? this.metadataField(name)
  }

  /** The same without runtime fields and metadata: what documents fill. */
  concreteField(name: string): LeafField | undefined {
    return this.table.field(name)
  }

  hasRuntimeField(name: string): boolean {
    return this.runtimeFields.has(name)
  }

  /** What `GET _mapping/field/NAME` shows under the field's own name: an alias as the alias, a leaf with its multi-fields. */
  fieldJson(name: string): JsonObject | undefined {
    const node = this.table.nodes.get(name)
    const runtime = this.parts.runtime.get(name)
    if (runtime) return runtime.json
    if (!node || node.kind === 'object') return undefined
    return node.path === name ? nodeJson(node) : this.table.field(name)?.definition
  }

  /** The names of the fields and aliases that fit, sorted. Metadata and keys are found only by their exact names. */
  fieldNames(pattern: string): string[] {
    if (!pattern.includes('*')) return this.field(pattern) ? [pattern] : []
    const runtime = [...this.runtimeFields.keys()].filter((name) => matchesPattern(pattern, name))
    return [...new Set([...this.table.names(pattern), ...runtime])].sort(compareText)
  }

  /** Where in `_source` a field's values come from: its own path or its parent's, then what is copied to it. */
  sourcePaths(field: Field): string[] {
    if (field.origin.kind === 'runtime') return []
    const own = field.origin.kind === 'key' ? field.name : this.table.leafPath(field.name)
    if (own === undefined) return []
    const copying = [...this.table.nodes.values()].filter(
      (node) => node.kind === 'leaf' && node.copyTo.includes(own),
    )
    return [...new Set([own, ...copying.map((node) => node.path)])]
  }

  object(path: string): ObjectInfo | undefined {
    const node = this.table.nodes.get(path)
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

  /** `_size` exists only where the mapping asks for it. */
  private metadataField(name: string): Field | undefined {
    return name === '_size' && isSwitchedOn(this.parts.options._size) ? SIZE_FIELD : METADATA_FIELDS.get(name)
  }

  private checked(): Mapping {
    const { table, settings } = this
    checkLimits(table.nodes, this.size, settings)
    checkReferences(table.nodes)
    table.assertDistinctNames()
    if (this.requiresTimestamp) checkTimestampField(this.field(TIMESTAMP))
    for (const { field } of settings.sort) {
      if (this.hasRuntimeField(field))
        throw illegalArgument(
          `Cannot use runtime field [${field}] as an index sort field, or hide one with it`,
        )
      assertIndexSortable(field, table.field(field))
    }
    return this
  }
}

function isSwitchedOn(metadata: Json | undefined): boolean {
  return isObject(metadata) && metadata.enabled === true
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
