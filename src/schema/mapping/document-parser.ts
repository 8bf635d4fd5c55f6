import { SortliteError, unsupported } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject, RawJson } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readList } from '../../common/read.js'
import type { LeafField } from '../fields/leaf-field.js'
import { DOC_COUNT_FIELD, RESERVED_NAMES, ROUTING_FIELD } from '../fields/metadata-fields.js'
import { checkTimestampValue } from './data-stream-timestamp.js'
import { asDocumentError, documentError, strictError, valueError } from './document-errors.js'
import { DocumentValues } from './document-values.js'
import type { NewField } from './dynamic-templates.js'
import type { Mapping } from './mapping.js'
import { childPath, type Dynamic, isFlat, type LeafNode, type MappingNode, type ObjectNode } from './nodes.js'
import { ObjectBuilder } from './object-builder.js'
import { splitName, tooDeep } from './parse-nodes.js'
import type { IndexedObject } from './parsed-document.js'
import { MAX_MAPPING_DEPTH } from './setting-rules.js'

interface ParsedDocument {
  /** The mapping that was given, unless the document added fields to it. */
  readonly mapping: Mapping
  /** Children before their parents, in source order; the root is last. */
  readonly objects: IndexedObject[]
}

/** Turns a `_source` into the values to index, or throws why Elasticsearch would refuse it. */
export function parseDocument(
  mapping: Mapping,
  id: string,
  source: JsonObject,
  routing?: string,
): ParsedDocument {
  const { pipeline } = mapping.settings
  if (pipeline)
    throw unsupported(`ingest pipelines, and the index's settings send every document through [${pipeline}]`)
  try {
    return new DocumentParser(mapping, new DocumentValues(mapping, id, routing)).parse(source)
  } catch (error) {
    throw error instanceof SortliteError ? asDocumentError(error) : error
  }
}

/** Walks a source along the mapping's tree, and hands each value to its field. */
class DocumentParser {
  private readonly mapping: Mapping
  private readonly values: DocumentValues
  private readonly objects: IndexedObject[] = []
  /** What `copy_to` brings is not copied on. */
  private copying = false

  constructor(mapping: Mapping, values: DocumentValues) {
    this.mapping = mapping
    this.values = values
  }

  parse(source: JsonObject): ParsedDocument {
    const { values, objects } = this
    this.members(this.mapping.root, source, 'true')
    if (values.routing) this.fieldValue(ROUTING_FIELD, values.routing)
    if (this.mapping.requiresTimestamp) checkTimestampValue(values.root.fields)
    objects.push({ path: '', span: objects.length, fields: values.root.fields })
    return { mapping: values.grownMapping(), objects }
  }

  private members(node: ObjectNode, object: JsonObject, inherited: Dynamic): void {
    if (node.options.enabled === false) return
    const dynamic = node.options.dynamic ?? inherited
    const flat = isFlat(node)
    for (const name in object) {
      const value = object[name]
      if (value === undefined) continue
      const child = node.children.get(name)
      if (flat) this.flatMember(node, name, value, dynamic)
      else if (child) this.value(child, value, dynamic)
      else this.unknownMember(node, name, value, dynamic)
    }
  }

  /** Without `subobjects`, `{"a": {"b": 1}}` means `{"a.b": 1}`, unless `a` is a field that takes objects. */
  private flatMember(parent: ObjectNode, name: string, value: Json, dynamic: Dynamic): void {
    if (value instanceof RawJson) this.flatMember(parent, name, parseJson(value.text), dynamic)
    else if (!readList(value).some(isObject) || this.takesObjects(parent, name)) {
      splitName(name)
      if (!this.metadataMember(parent, name, value)) this.unmappedValue(parent, name, value, dynamic)
    } else if (!isObject(value))
      for (const item of readList(value)) this.flatMember(parent, name, item, dynamic)
    else
      for (const [key, inner] of entriesOf(value)) this.flatMember(parent, `${name}.${key}`, inner, dynamic)
  }

  private takesObjects(parent: ObjectNode, name: string): boolean {
    const child = parent.children.get(name)
    if (child) return child.kind === 'leaf' && child.field.takesObjects
    return this.leafFromTemplate(parent, name) !== undefined
  }

  private value(node: MappingNode, value: Json, dynamic: Dynamic): void {
    if (typeof value === 'object') {
      if (Array.isArray(value) && !(node.kind === 'leaf' && node.field.isOneValue(value))) {
        for (const item of value) this.value(node, item, dynamic)
        return
      }
      if (value instanceof RawJson) {
        this.value(node, parseJson(value.text), dynamic)
        return
      }
    }
    if (node.kind === 'leaf') this.leaf(node, value)
    else if (node.kind === 'object') this.object(node, value, dynamic)
    else throw documentError(`Cannot ${this.copying ? 'copy' : 'write'} to a field alias [${node.path}].`)
  }

  private object(node: ObjectNode, value: Json, dynamic: Dynamic): void {
    if (value === null || node.options.enabled === false) return
    if (!isObject(value)) {
      const name = node.path.slice(node.path.lastIndexOf('.') + 1)
      throw documentError(
        `object mapping for [${node.path}] tried to parse field [${name}] as object, but found a concrete value`,
      )
    }
    if (!node.nested) this.members(node, value, dynamic)
    else if (!this.copying) this.nestedObject(node, value, dynamic)
    else if (`${this.values.current.path}.`.startsWith(`${node.path}.`)) this.members(node, value, dynamic)
    else
      throw documentError(
        `It is forbidden to create dynamic nested objects ([${node.path}]) through \`copy_to\``,
      )
  }

  private nestedObject(node: ObjectNode, value: JsonObject, dynamic: Dynamic): void {
    const { objects, values } = this
    const { root, current: parent } = values
    const before = objects.length
    const child = new ObjectBuilder(node.path, parent)
    values.current = child
    this.members(node, value, dynamic)
    values.current = parent
    objects.push({ path: node.path, span: objects.length - before, fields: child.fields })

    const limit = this.mapping.settings.nestedObjectsLimit
    if (objects.length > limit) {
      throw documentError(
        `The number of nested documents has exceeded the allowed limit of [${limit}]. This limit can be set by changing the [index.mapping.nested_objects.limit] index level setting.`,
      )
    }
    const { include_in_parent: inParent, include_in_root: inRoot } = node.options
    if (inParent) parent.addAll(child)
    // Values that reach the root through the parent are not added twice.
    if (inRoot && !(inParent && (parent === root || this.mapping.object(parent.path)?.includeInRoot)))
      root.addAll(child)
  }

  private leaf(node: LeafNode, value: Json): void {
    const isRead = this.fieldValue(node.field, value)
    if (node.multiFields.length > 0 && (isRead || !node.field.takesObjects)) {
      for (const given of node.field.forMultiFields(value))
        for (const field of node.multiFields) this.fieldValue(field, given)
    }
    if (node.copyTo.length > 0 && !this.copying) this.copy(node.copyTo, value)
  }

  /** Gives false for a malformed value that the field ignores. */
  private fieldValue(field: LeafField, value: Json): boolean {
    try {
      field.index(value, this.values)
      return true
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      if (!field.forgives(value)) throw valueError(field, this.values.id, value, error)
      this.values.ignore(field)
      return false
    }
  }

  /** Reads `{"a.b": value}` at the root, for each target `a.b`. */
  private copy(targets: readonly string[], value: Json): void {
    const { values } = this
    const { current } = values
    this.copying = true
    for (const target of targets) {
      values.current = current.ownerOf(target)
      this.members(this.mapping.root, { [target]: value }, 'true')
    }
    this.copying = false
    values.current = current
  }

  /** A name that the mapping lacks as it stands: dotted, reserved, added by this document, or new. */
  private unknownMember(parent: ObjectNode, name: string, value: Json, dynamic: Dynamic): void {
    const [first = '', ...below] = splitName(name)
    if (below.length > MAX_MAPPING_DEPTH) throw tooDeep(this.mapping.settings)
    const expanded = below.reduceRight<Json>((inner, part) => ({ [part]: inner }), value)
    if (!this.metadataMember(parent, first, expanded)) this.unmappedValue(parent, first, expanded, dynamic)
  }

  /** Takes `_doc_count`, refuses any other metadata field, and gives false for a name that is none. */
  private metadataMember(parent: ObjectNode, name: string, value: Json): boolean {
    if (parent.path !== '' || !RESERVED_NAMES.has(name)) return false
    if (name === DOC_COUNT_FIELD.name) return this.fieldValue(DOC_COUNT_FIELD, value)
    const reason = `Field [${name}] is a metadata field and cannot be added inside a document. Use the index API request parameters.`
    throw valueError({ name, type: name }, this.values.id, value, documentError(reason))
  }

  private unmappedValue(parent: ObjectNode, name: string, value: Json, dynamic: Dynamic): void {
    const { mapping, values } = this
    const path = childPath(parent.path, name)
    const known = parent.children.get(name) ?? (value === null ? values.added.find(parent, name) : undefined)
    if (known) this.value(known, value, dynamic)
    else if (mapping.hasRuntimeField(path) && !isObject(value)) return
    else if (dynamic === 'strict') throw strictError(parent.path, name)
    else if (dynamic === 'false' || value === null) return
    else if (value instanceof RawJson) this.unmappedValue(parent, name, parseJson(value.text), dynamic)
    else {
      const field = Array.isArray(value)
        ? this.leafFromTemplate(parent, name, ARRAY_TYPES)
        : mapping.dynamicRules.definitionFor(value, name, path, dynamic === 'runtime')
      if (field) this.newField(parent, name, field, value, dynamic)
      else for (const item of readList(value)) this.unmappedValue(parent, name, item, dynamic)
    }
  }

  private newField(parent: ObjectNode, name: string, field: NewField, value: Json, dynamic: Dynamic): void {
    const { definition, isRuntime } = field
    const { added } = this.values
    const path = childPath(parent.path, name)
    if (isRuntime && !isObject(value)) {
      if (!added.addRuntime(path, definition)) this.values.ignore({ name: path })
      return
    }
    const node = added.add(parent, name, definition, isRuntime)
    if (node) this.value(node, value, dynamic)
    else this.values.ignore({ name: path })
  }

  /** The leaf that a template makes of an object or an array, if it is of one of `types`. */
  private leafFromTemplate(parent: ObjectNode, name: string, types?: readonly Json[]): NewField | undefined {
    const field = this.mapping.dynamicRules.fromTemplate('object', name, childPath(parent.path, name))
    const type = field?.definition.type ?? 'object'
    return (types?.includes(type) ?? (type !== 'object' && type !== 'nested')) ? field : undefined
  }
}

/** The types of which an array may be one value. For any other, each item of an array is mapped by itself. */
const ARRAY_TYPES = ['geo_point', 'point', 'dense_vector', 'rank_vectors', 'completion']
