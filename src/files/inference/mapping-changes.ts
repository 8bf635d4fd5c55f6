// Adding fields to a mapping, within its own rules for new ones.
import type { JsonObject } from '../../common/json.js'
import { attempt } from '../../indices/folder.js'
import type { DetectedType } from '../../schema/mapping/dynamic-templates.js'
import type { Mapping } from '../../schema/mapping/mapping.js'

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

/** Whether a document would add this field, and not be refused for it or have it ignored. */
export function takesField(mapping: Mapping, path: string): boolean {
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

/** A dynamic template that matches comes before what was inferred. */
export function withInferred(mapping: Mapping, path: string, inferred: JsonObject | undefined): Mapping {
  const name = path.slice(path.lastIndexOf('.') + 1)
  const templated = mapping.dynamicRules.fromTemplate(
    DETECTED[String(inferred?.type)] ?? 'object',
    name,
    path,
  )
  if (templated?.isRuntime) return mapping.merge({ runtime: { [path]: templated.definition } })
  const definition = templated?.definition ?? inferred
  return definition ? withField(mapping, path, definition) : mapping
}

/** The path '' is the root. */
export function withField(mapping: Mapping, path: string, definition: JsonObject): Mapping {
  const names = path === '' ? [] : path.split('.')
  const root = names.reduceRight<JsonObject>((child, name, at) => {
    const isNested = mapping.object(names.slice(0, at).join('.'))?.nested
    return { type: isNested ? 'nested' : undefined, properties: { [name]: child } }
  }, definition)
  return mapping.merge(root)
}

const LIMIT_SETTING = 'index.mapping.total_fields.limit'

export function withFieldLimit(mapping: Mapping, limit: number): Mapping {
  return mapping.withSettings(mapping.settings.merge({ [LIMIT_SETTING]: limit }))
}

export function hasOwnFieldLimit({ settings }: Mapping): boolean {
  return settings.get(LIMIT_SETTING.replace('index.', '')) !== undefined
}
