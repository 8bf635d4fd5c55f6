// The rules that concern a mapping as a whole.
import { illegalArgument } from '../../common/errors.js'
import { RESERVED_NAMES } from '../fields/metadata-fields.js'
import { mappingError } from '../fields/parameters.js'
import { type AliasNode, type LeafNode, type MappingNode, nestedPathWithin } from './nodes.js'
import type { Settings } from './settings.js'

/** Every node but the root, by path. A multi-field's path gives the leaf that it belongs to. */
type NodeTable = ReadonlyMap<string, MappingNode>

export function checkLimits(nodes: NodeTable, size: number, settings: Settings): void {
  const { totalFieldsLimit, nestedFieldsLimit, depthLimit, fieldNameLengthLimit } = settings
  if (size > totalFieldsLimit)
    throw illegalArgument(`Limit of total fields [${totalFieldsLimit}] has been exceeded`)
  let nested = 0
  for (const [path, node] of nodes) {
    if (path.length > fieldNameLengthLimit) {
      const name = path.slice(path.lastIndexOf('.') + 1)
      if (name.length > fieldNameLengthLimit) {
        throw illegalArgument(
          `Field name [${name}] is longer than the limit of [${fieldNameLengthLimit}] characters`,
        )
      }
    }
    if (node.kind !== 'object') continue
    if (node.nested && ++nested > nestedFieldsLimit) {
      throw illegalArgument(`Limit of nested fields [${nestedFieldsLimit}] has been exceeded`)
    }
    if (path.split('.').length >= depthLimit) {
      throw illegalArgument(
        `Limit of mapping depth [${depthLimit}] has been exceeded due to object field [${path}]`,
      )
    }
  }
}

export function checkReferences(nodes: NodeTable): void {
  for (const name of RESERVED_NAMES)
    if (nodes.has(name)) throw mappingError(`Field [${name}] is defined more than once`)
  for (const node of nodes.values()) {
    if (node.kind === 'alias') checkAlias(node, nodes)
    else if (node.kind === 'leaf') for (const target of node.copyTo) checkCopy(node, target, nodes)
  }
}

function checkAlias({ path, target, nestedPath }: AliasNode, nodes: NodeTable): void {
  const node = nodes.get(target)
  const invalid = `Invalid [path] value [${target}] for field alias [${path}]: an alias`
  if (target === path) throw mappingError(`${invalid} cannot refer to itself.`)
  if (node?.kind === 'alias') throw mappingError(`${invalid} cannot refer to another alias.`)
  if (node?.kind !== 'leaf') throw mappingError(`${invalid} must refer to an existing field in the mappings.`)
  if (node.field.nestedPath === nestedPath) return
  const describe = (subject: string, within: string): string =>
    within ? `The ${subject}'s nested scope is [${within}]` : `The ${subject} is not nested`
  throw illegalArgument(
    `${invalid} must have the same nested scope as its target. ${describe('alias', nestedPath)}. ${describe('target', node.field.nestedPath)}.`,
  )
}

function checkCopy({ field }: LeafNode, target: string, nodes: NodeTable): void {
  const node = nodes.get(target)
  if (node?.kind === 'object')
    throw illegalArgument(`Cannot copy to field [${target}] since it is mapped as an object`)
  if (node && node.path !== target) {
    throw illegalArgument(`[copy_to] may not be used to copy to a multi-field: [${target}]`)
  }
  const to = nestedPathOf(target, nodes)
  const from = field.nestedPath
  if (to === '' || from === to || from.startsWith(`${to}.`)) return
  throw illegalArgument(
    `Illegal combination of [copy_to] and [nested] mappings: [copy_to] may only copy data to the current nested document or any of its parents, however one [copy_to] directive is trying to copy data from nested object [${from || null}] to [${to}]`,
  )
}

/** The closest nested object above a path, which need not be mapped yet. */
function nestedPathOf(path: string, nodes: NodeTable): string {
  let nestedPath = ''
  for (let end = path.indexOf('.'); end >= 0; end = path.indexOf('.', end + 1)) {
    const node = nodes.get(path.slice(0, end))
    if (node?.kind !== 'object') break
    nestedPath = nestedPathWithin(node)
  }
  return nestedPath
}
