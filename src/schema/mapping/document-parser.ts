import { SortliteError, unsupported } from '../../common/errors.js'
import { isObject, type Json, type JsonObject, RawJson } from '../../common/json.js'
import { parseJson } from '../../common/json-parser.js'
import { readList } from '../../common/read.js'
import type { Value } from '../../common/values.js'
import type { LeafField } from '../fields/leaf-field.js'
import { IGNORED_FIELD, RESERVED_NAMES, ROUTING_FIELD } from '../fields/metadata-fields.js'
import { TextField } from '../fields/types/text-field.js'
import { checkTimestampValue } from './data-stream-timestamp.js'
import { asDocumentError, documentError, strictError, valueError } from './document-errors.js'
import { DynamicFields } from './dynamic-fields.js'
import type { Mapping } from './mapping.js'
import { childPath, type Dynamic, type LeafNode, type MappingNode, type ObjectNode } from './nodes.js'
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
  try {
    return new DocumentParser(mapping, id).parse(source, routing)
  } catch (error) {
    throw error instanceof SortliteError ? asDocumentError(error) : error
  }
}

class DocumentParser {
  private readonly mapping: Mapping
  private readonly id: string
  private readonly objects: IndexedObject[] = []
  private readonly root = new ObjectBuilder('')
  /** The root or nested object that values go to. */
  private current = this.root
  private added: DynamicFields | undefined
  private ignored: Set<string> | undefined
  /** What `copy_to` brings is not copied on. */
  private copying = false

  constructor(mapping: Mapping, id: string) {
    this.mapping = mapping
    this.id = id
  }

  parse(source: JsonObject, routing: string | undefined): ParsedDocument {
    const { root, objects, mapping } = this
    this.members(mapping.root, source, 'true')
    if (mapping.requiresTimestamp) checkTimestampValue(root.fields)
    if (routing) this.fieldValue(ROUTING_FIELD, routing)
    if (this.ignored) for (const name of this.ignored) root.add(IGNORED_FIELD, name.toWellFormed())
    objects.push({ path: '', span: objects.length, fields: root.fields })
    return { mapping: this.added?.grownMapping() ?? mapping, objects }
  }

  private members(node: ObjectNode, object: JsonObject, inherited: Dynamic): void {
    if (node.options.enabled === false) return
    const dynamic = node.options.dynamic ?? inherited
    for (const name in object) {
      const value = object[name]
      if (value === undefined) continue
      const child = node.children.get(name)
      if (child) this.value(child, value, dynamic)
      else this.unknownMember(node, name, value, dynamic)
    }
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
    else if (`${this.current.path}.`.startsWith(`${node.path}.`)) this.members(node, value, dynamic)
    else
      throw documentError(
        `It is forbidden to create dynamic nested objects ([${node.path}]) through \`copy_to\``,
      )
  }

  private nestedObject(node: ObjectNode, value: JsonObject, dynamic: Dynamic): void {
    const { objects, root, current: parent } = this
    const before = objects.length
    const child = new ObjectBuilder(node.path, parent)
    this.current = child
    this.members(node, value, dynamic)
    this.current = parent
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
    this.fieldValue(node.field, value)
    for (const field of node.multiFields) this.fieldValue(field, value)
    if (node.copyTo.length > 0 && !this.copying) this.copy(node.copyTo, value)
  }

  private fieldValue(field: LeafField, value: Json): void {
    let parsed: Value | undefined
    try {
      parsed = field.parse(value)
      if (field instanceof TextField) {
        if (parsed !== undefined && field.indexed)
          this.current.addTokens(field, field.analyze(parsed as string))
        return
      }
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      // An object where a scalar belongs is more than `ignore_malformed` forgives.
      const forgiven = field.ignoreMalformed && (field.kind === 'geo_point' || !isObject(value))
      if (!forgiven) throw valueError(field, this.id, value, error)
      this.ignore(field)
      return
    }
    if (parsed === undefined) {
      if (field.kind === 'keyword' && value !== null) this.ignore(field)
    } else if (field.indexed || field.hasDocValues) this.current.add(field, parsed)
  }

  private ignore(field: LeafField): void {
    this.ignored ??= new Set()
    this.ignored.add(field.name)
  }

  /** Reads `{"a.b": value}` at the root, for each target `a.b`. */
  private copy(targets: readonly string[], value: Json): void {
    const { current } = this
    this.copying = true
    for (const target of targets) {
      this.current = current.ownerOf(target)
      this.members(this.mapping.root, { [target]: value }, 'true')
    }
    this.copying = false
    this.current = current
  }

  /** A name that the mapping lacks as it stands: dotted, reserved, added by this document, or new. */
  private unknownMember(parent: ObjectNode, name: string, value: Json, dynamic: Dynamic): void {
    const [first = '', ...below] = splitName(name)
    if (below.length > MAX_MAPPING_DEPTH) throw tooDeep(this.mapping.settings)
    const expanded = below.reduceRight<Json>((inner, part) => ({ [part]: inner }), value)
    if (parent.path === '' && RESERVED_NAMES.has(first)) throw reservedError(first, this.id, expanded)
    this.unmappedValue(parent, first, expanded, dynamic)
  }

  private unmappedValue(parent: ObjectNode, name: string, value: Json, dynamic: Dynamic): void {
    const known = parent.children.get(name) ?? (value === null ? this.added?.find(parent, name) : undefined)
    if (known) this.value(known, value, dynamic)
    else if (dynamic === 'strict') throw strictError(parent.path, name)
    else if (dynamic === 'false' || value === null) return
    else if (value instanceof RawJson) this.unmappedValue(parent, name, parseJson(value.text), dynamic)
    else {
      const definition = this.definitionFor(value, name, childPath(parent.path, name))
      if (definition) {
        this.added ??= new DynamicFields(this.mapping)
        this.value(this.added.add(parent, name, definition), value, dynamic)
      } else for (const item of readList(value)) this.unmappedValue(parent, name, item, dynamic)
    }
  }

  /** `undefined` for an array whose items decide, which is any but one that a template makes a point. */
  private definitionFor(value: Json, name: string, path: string): JsonObject | undefined {
    const rules = this.mapping.dynamicRules
    if (!Array.isArray(value)) return rules.definitionFor(value, name, path)
    const definition = rules.fromTemplate('object', name, path)
    return definition?.type === 'geo_point' ? definition : undefined
  }
}

function reservedError(name: string, id: string, value: Json): SortliteError {
  if (name === '_doc_count') return unsupported('the field [_doc_count]')
  const reason = `Field [${name}] is a metadata field and cannot be added inside a document. Use the index API request parameters.`
  return valueError({ name, type: name }, id, value, documentError(reason))
}
