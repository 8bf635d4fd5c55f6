import { illegalArgument, SortliteError } from '../../common/errors.js'
import { findFieldType } from '../fields/field-types.js'
import type { LeafField } from '../fields/leaf-field.js'
import { assertUpdatable, mappingError } from '../fields/parameters.js'
import { DEFAULT_OPTIONS, isFlat, type LeafNode, type MappingNode, type ObjectNode } from './nodes.js'

/** Two descriptions of one path as one, by the rules of `PUT _mapping`. */
export function mergeNodes(old: MappingNode | undefined, next: MappingNode): MappingNode {
  if (!old) return next
  if (old.kind === 'object' && next.kind === 'object') return mergeObjectNodes(old, next)
  if (old.kind === 'leaf' && next.kind === 'leaf') return mergeLeaves(old, next)
  if (old.kind === 'alias' && next.kind === 'alias') return next
  if (old.kind === 'object' || next.kind === 'object') {
    throw illegalArgument(`can't merge a non object mapping [${old.path}] with an object mapping`)
  }
  throw illegalArgument(
    old.kind === 'leaf'
      ? `mapper [${old.path}] cannot be changed from type [${old.field.type}] to [alias]`
      : `Cannot merge a field alias mapping [${old.path}] with a mapping that is not for a field alias.`,
  )
}

const FIXED_OPTIONS = ['enabled', 'subobjects', 'include_in_parent', 'include_in_root'] as const

export function mergeObjectNodes(old: ObjectNode, next: ObjectNode): ObjectNode {
  if (old.nested !== next.nested) {
    throw illegalArgument(`can't merge a non-nested mapping [${old.path}] with a nested mapping`)
  }
  for (const name of FIXED_OPTIONS) {
    const value = next.options[name]
    if (value === undefined || value === (old.options[name] ?? DEFAULT_OPTIONS[name])) continue
    const where = name.startsWith('include_')
      ? 'on a nested object mapping'
      : `for the object mapping [${old.path || '_doc'}]`
    throw new SortliteError('mapper_exception', `the [${name}] parameter can't be updated ${where}`, {
      status: 500,
    })
  }
  const children = new Map(old.children)
  const added = isFlat(old)
    ? [...next.children].flatMap(([name, child]) => flatten(old.path, name, child))
    : next.children
  for (const [name, child] of added) children.set(name, mergeNodes(children.get(name), child))
  return { ...old, options: { ...old.options, ...next.options }, children }
}

/** The leaves below a member of an object without `subobjects`, under their dotted names. */
export function flatten(parentPath: string, name: string, node: MappingNode): [string, MappingNode][] {
  if (node.kind !== 'object') return [[name, node]]
  const parent = parentPath || '_doc'
  if (node.nested)
    throw mappingError(
      `Tried to add nested object [${name}] to object [${parent}] which does not support subobjects`,
    )
  if (node.options.enabled === false || node.options.subobjects === true) {
    throw illegalArgument(
      `Object mapper [${node.path}] was found in a context where subobjects is set to false. Auto-flattening [${node.path}] failed because of its [enabled] or [subobjects]`,
    )
  }
  return [...node.children].flatMap(([inner, child]) => flatten(parentPath, `${name}.${inner}`, child))
}

/** The new definition replaces the old, but multi-fields that it leaves out stay. */
function mergeLeaves(old: LeafNode, next: LeafNode): LeafNode {
  assertReplaceable(old.field, next.field)
  const multiFields = new Map(old.multiFields.map((field) => [field.name, field]))
  for (const field of next.multiFields) {
    assertReplaceable(multiFields.get(field.name) ?? field, field)
    multiFields.set(field.name, field)
  }
  return { ...next, multiFields: [...multiFields.values()] }
}

function assertReplaceable(old: LeafField, next: LeafField): void {
  if (old.type !== next.type) {
    throw illegalArgument(`mapper [${old.name}] cannot be changed from type [${old.type}] to [${next.type}]`)
  }
  assertUpdatable(old.name, findFieldType(old.type)?.parameters ?? {}, old.definition, next.definition)
}
