import { illegalArgument } from '../../common/errors.js'
import type { JsonObject } from '../../common/json.js'
import { nearestName } from '../../common/nearest.js'
import { attempt } from '../../indices/folder.js'
import type { DetectedType } from '../../schema/mapping/dynamic-templates.js'
import type { Mapping } from '../../schema/mapping/mapping.js'
import type { ImportOptions } from '../options.js'
import type { CellField } from './converters.js'
import { Inference } from './infer.js'
import type { Survey } from './survey.js'

export interface ChosenMapping {
  readonly mapping: Mapping
  /** What to read a column as, also where the mapping has no field for it. */
  fieldOf(name: string): CellField | undefined
}

/** The kind of value that a dynamic template would see in a field of each inferred type. */
const DETECTED: Record<string, DetectedType> = {
  long: 'long',
  unsigned_long: 'long',
  double: 'double',
  boolean: 'boolean',
  date: 'date',
  date_nanos: 'date',
  keyword: 'string',
  ip: 'string',
}

/** Adds the fields that the surveys found. `--type` comes first, then the mapping's own rules, then inference. */
export function chooseMapping(
  current: Mapping,
  surveys: readonly Survey[],
  { types: given = new Map(), id, points = [], dynamic }: ImportOptions,
  note: (message: string) => void,
): ChosenMapping {
  const seen = new Set(surveys.flatMap((survey) => [...survey.profiles.keys()]))
  checkNames('--type', [...given.keys()], seen)
  if (id !== undefined && id !== '_id') checkNames('--id', [id], seen)
  const types = new Map<string, string>(given)
  for (const { field, lat, lon } of points) {
    checkNames('--point', [lat, lon], seen)
    types.set(field, 'geo_point')
  }

  let mapping = current
  const unmapped = new Map<string, CellField>()
  for (const path of new Set([...seen, ...types.keys()])) {
    const type = types.get(path)
    const existing = mapping.field(path)?.type
    if (existing && type && existing !== type) {
      throw illegalArgument(
        `field [${path}] is a [${existing}] already, and a field cannot change its type to [${type}]`,
      )
    }
    if (existing) continue
    const isOpen = !dynamic && takesField(mapping, path)
    const inference = new Inference(path, surveys, type || isOpen ? note : () => {})
    if (type) mapping = withField(mapping, path, inference.definitionAs(type))
    else if (isOpen) mapping = withInferred(mapping, path, inference.definition())
    else if (surveys.some((survey) => survey.profiles.get(path)?.isTable)) {
      unmapped.set(path, mapping.anonymousField(String(inference.definition()?.type ?? 'keyword')))
    }
  }
  return { mapping, fieldOf: (name) => mapping.field(name) ?? unmapped.get(name) }
}

function checkNames(flag: string, names: readonly string[], seen: ReadonlySet<string>): void {
  const unknown = names.find((name) => !seen.has(name))
  if (unknown === undefined || seen.size === 0) return
  const nearest = nearestName(unknown, [...seen])
  throw illegalArgument(
    `${flag} names [${unknown}], which no row has${nearest ? `; did you mean [${nearest}]?` : ''}`,
  )
}

/** Whether a document would add this field, and not be refused for it or have it ignored. */
function takesField(mapping: Mapping, path: string): boolean {
  let node = mapping.root
  let dynamic = node.options.dynamic ?? true
  for (const name of path.split('.')) {
    if (node.options.enabled === false) return false
    const child = node.children.get(name)
    if (!child) return String(dynamic) === 'true' && hasValidName(mapping, path)
    if (child.kind !== 'object') return false
    node = child
    dynamic = node.options.dynamic ?? dynamic
  }
  return false
}

/** A blank name or one like `_source` is the fault of the rows that have it, which say so with their line. */
function hasValidName(mapping: Mapping, path: string): boolean {
  if (path.split('.').some((name) => name.trim() === '')) return false
  return !path.startsWith('_') || attempt(() => withField(mapping, path, { type: 'keyword' })) !== undefined
}

function withInferred(mapping: Mapping, path: string, inferred: JsonObject | undefined): Mapping {
  const name = path.slice(path.lastIndexOf('.') + 1)
  const definition =
    mapping.dynamicRules.fromTemplate(DETECTED[String(inferred?.type)] ?? 'object', name, path) ?? inferred
  return definition ? withField(mapping, path, definition) : mapping
}

function withField(mapping: Mapping, path: string, definition: JsonObject): Mapping {
  const names = path.split('.')
  const root = names.reduceRight<JsonObject>((child, name, at) => {
    const isNested = mapping.object(names.slice(0, at).join('.'))?.nested
    return { type: isNested ? 'nested' : undefined, properties: { [name]: child } }
  }, definition)
  return mapping.merge(root)
}
