// Reads the parts of a template's body.
import { contentError, unsupported, validationError } from '../../common/errors.js'
import type { Json, JsonObject } from '../../common/json.js'
import { optional, readBoolean, readDuration, readObject, refuseUnknown } from '../../common/read.js'
import type { IndexTemplate, TemplateContent } from '../../indices/entries.js'
import { FORBIDDEN_LIST } from '../../indices/index-names.js'
import type { Session } from '../../indices/session.js'
import { readAliases } from '../aliases/alias-rules.js'
import { flag, names, readLong } from '../params.js'
import { invalidTemplate } from './template-checks.js'
import { flatSettings, refuseTypeName } from './template-layers.js'

export function checkName(name: string): void {
  const [forbidden] = /[ ,#*]/.exec(name) ?? []
  const problems = [
    forbidden && `name must not contain a ${forbidden === ' ' ? 'space' : `'${forbidden}'`}`,
    name.startsWith('_') && "name must not start with '_'",
    name !== name.toLowerCase() && 'name must be lower cased',
  ].filter((problem) => typeof problem === 'string')
  if (problems.length > 0) throw invalidTemplate(name, validationError(...problems).reason)
}

export function readPatterns(params: JsonObject): string[] {
  const patterns = names(params, 'index_patterns')
  if (patterns.length === 0) throw validationError('index patterns are missing')
  const bad = patterns.find((pattern) => /^_|[ "#/:<>?\\|]/.test(pattern))
  if (bad === undefined) return patterns
  const problem = `index_pattern [${bad}] must not start with '_', or contain '#', ':' or any of ${FORBIDDEN_LIST} but '*'`
  throw invalidTemplate(String(params.name), validationError(problem).reason)
}

export function readLabels(params: JsonObject): JsonObject {
  return {
    version: optional(params.version, 'version', readLong),
    _meta: optional(params._meta, '_meta', readObject),
    deprecated: optional(params.deprecated, 'deprecated', readBoolean),
  }
}

export function readDataStream(json: Json, name: string): IndexTemplate['data_stream'] {
  const options = readObject(json, name)
  refuseUnknown(options, ['hidden', 'allow_custom_routing'], (key) =>
    contentError(`[data_stream_template] unknown field [${key}]`),
  )
  return { hidden: flag(options, 'hidden'), allow_custom_routing: flag(options, 'allow_custom_routing') }
}

export function readContent(content: JsonObject, session: Session): TemplateContent {
  refuseUnknown(content, ['settings', 'mappings', 'aliases', 'lifecycle'], (key) =>
    key === 'data_stream_options'
      ? unsupported('[data_stream_options] in a template')
      : contentError(`[template] unknown field [${key}]`),
  )
  return {
    lifecycle: optional(content.lifecycle ?? undefined, 'lifecycle', readLifecycle),
    settings: optional(content.settings, 'settings', flatSettings),
    mappings: optional(content.mappings, 'mappings', (json, name) => refuseTypeName(readObject(json, name))),
    aliases: optional(content.aliases, 'aliases', (json) => Object.fromEntries(readAliases(json, session))),
  }
}

/** A data stream's retention is checked and kept. Nothing is ever deleted because of it. */
function readLifecycle(json: Json, name: string): JsonObject {
  const lifecycle = readObject(json, name)
  refuseUnknown(lifecycle, ['enabled', 'data_retention', 'downsampling'], (key) =>
    contentError(`[lifecycle] unknown field [${key}]`),
  )
  optional(lifecycle.data_retention ?? undefined, 'data_retention', readDuration)
  return { ...lifecycle, enabled: readBoolean(lifecycle.enabled ?? true, 'enabled') }
}
