import { illegalArgument, validationError } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { optional, readBoolean, readList, readObject, readString, refuseUnknown } from '../../common/read.js'
import type { ParseContext } from '../../dsl/resolved/context.js'
import { parseScript, type Script } from '../../dsl/scripts/script.js'
import { readNames } from '../../indices/resolve.js'
import { NO_SOURCE, parseSourceFilter, type SourceFilter, WHOLE_SOURCE } from '../source-filter.js'
import { type FieldHighlight, parseHighlight } from './highlight.js'
import { membersOf, unknownKey } from './members.js'

/** What each hit shows. A search and an `inner_hits` say it in the same words. */
export interface HitOptions {
  readonly source: SourceFilter
  /** False under `stored_fields: "_none_"`, which leaves out `_id` and `_routing` too. */
  readonly metadata: boolean
  readonly storedFields: readonly string[]
  readonly docvalueFields: readonly FieldPattern[]
  readonly fields: readonly FieldPattern[]
  readonly scriptFields: readonly ScriptField[]
  readonly version: boolean
  readonly seqNo: boolean
  readonly highlight: readonly FieldHighlight[]
}

export interface FieldPattern {
  readonly pattern: string
  readonly format?: string
  readonly includeUnmapped?: boolean
}

export interface ScriptField {
  readonly name: string
  readonly script: Script
  readonly ignoreFailure: boolean
}

export const HIT_PARAMS = [
  '_source',
  'stored_fields',
  'docvalue_fields',
  'fields',
  'script_fields',
  'version',
  'seq_no_primary_term',
  'highlight',
] as const

export function parseHitOptions(params: JsonObject, context: ParseContext): HitOptions {
  const stored = optional(params.stored_fields, 'stored_fields', readNames)
  const fields = optional(params.fields, 'fields', parseFieldPatterns)
  const scriptFields =
    params.script_fields === undefined ? [] : parseScriptFields(params.script_fields, context)
  const asked = parseSourceFilter(params)

  const metadata = !stored?.includes('_none_')
  if (stored && !metadata) {
    if (stored.length > 1) throw illegalArgument('cannot combine _none_ with other fields')
    if (asked?.fetch) throw validationError('[stored_fields] cannot be disabled if [_source] is requested')
    if (fields) throw validationError('[stored_fields] cannot be disabled when using the [fields] option')
  }
  // Asking for stored or scripted fields switches off a `_source` that was not asked for as well.
  const source = asked ?? (stored || scriptFields.length > 0 ? NO_SOURCE : WHOLE_SOURCE)

  return {
    source: stored?.includes('_source') ? { ...source, fetch: true } : source,
    metadata,
    storedFields: stored && metadata ? stored : [],
    docvalueFields: optional(params.docvalue_fields, 'docvalue_fields', parseFieldPatterns) ?? [],
    fields: fields ?? [],
    scriptFields,
    version: optional(params.version, 'version', readBoolean) ?? false,
    seqNo: optional(params.seq_no_primary_term, 'seq_no_primary_term', readBoolean) ?? false,
    highlight: params.highlight ? parseHighlight(params.highlight, context) : [],
  }
}

function parseFieldPatterns(json: Json, name: string): FieldPattern[] {
  return (typeof json === 'string' ? readNames(json, name) : readList(json)).map((item) => {
    if (!isObject(item)) return { pattern: readString(item, name) }
    const read = membersOf(item, 'fetch_field_and_format', ['field', 'format', 'include_unmapped'])
    const pattern = read('field', readString)
    if (pattern === undefined) throw illegalArgument('Required [field]')
    return {
      pattern,
      format: item.format === null ? undefined : read('format', readString),
      includeUnmapped: read('include_unmapped', readBoolean),
    }
  })
}

function parseScriptFields(json: Json, context: ParseContext): ScriptField[] {
  return entriesOf(readObject(json, 'script_fields')).map(([name, value]) => {
    const definition = readObject(value, name)
    refuseUnknown(definition, ['script', 'ignore_failure'], unknownKey)
    if (definition.script === undefined) throw illegalArgument(`script field [${name}] requires a [script]`)
    return {
      name,
      script: parseScript(definition.script, context),
      ignoreFailure: optional(definition.ignore_failure, 'ignore_failure', readBoolean) ?? false,
    }
  })
}

/** A collapsed hit shows its group's value among its `fields`. */
export function showingField(options: HitOptions, field: string | undefined): HitOptions {
  if (field === undefined) return options
  return { ...options, docvalueFields: [{ pattern: field }, ...options.docvalueFields] }
}
