import { illegalArgument, SortliteError } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { stringifyJson } from '../../common/json-writer.js'
import { readList, readObject, readString, refuseUnknown } from '../../common/read.js'
import { matchesPattern } from '../../common/wildcards.js'
import { UserPattern } from '../analysis/user-pattern.js'
import { findFieldType } from '../fields/field-types.js'
import { mappingError, quote } from '../fields/parameters.js'
import { parseNode } from './parse-nodes.js'
import { parseRuntimeField } from './runtime-fields.js'
import type { Settings } from './settings.js'

/** The types that `match_mapping_type` tells apart, each with the field type that it gets by default. */
export const DEFAULT_TYPES = {
  object: 'object',
  string: 'text',
  long: 'long',
  double: 'float',
  boolean: 'boolean',
  date: 'date',
  binary: 'binary',
} as const

/** The same for runtime fields, which cannot be objects or binary. */
export const RUNTIME_TYPES: Partial<Record<DetectedType, string>> = {
  string: 'keyword',
  long: 'long',
  double: 'double',
  boolean: 'boolean',
  date: 'date',
}

/** The definition of a field that a document brings. */
export interface NewField {
  readonly definition: JsonObject
  readonly isRuntime: boolean
}

export type DetectedType = keyof typeof DEFAULT_TYPES

const DETECTED_TYPES = Object.keys(DEFAULT_TYPES) as DetectedType[]

export interface DynamicTemplate {
  readonly types: readonly DetectedType[]
  readonly matches: (name: string, path: string) => boolean
  readonly mapping: JsonObject
  readonly isRuntime: boolean
  /** Whether each new field takes only those of the parameters that its type has. */
  readonly fitsParameters?: boolean
}

const MATCHERS = [
  'match',
  'unmatch',
  'path_match',
  'path_unmatch',
  'match_mapping_type',
  'unmatch_mapping_type',
]

export function parseDynamicTemplates(json: Json, settings: Settings): DynamicTemplate[] {
  if (!Array.isArray(json)) {
    throw mappingError('Dynamic template syntax error. An array of named objects is expected.')
  }
  return json.map((named) => {
    const [entry, ...others] = isObject(named) ? entriesOf(named) : []
    if (!entry || others.length > 0) throw mappingError('A dynamic template must be defined with a name')
    const [name, body] = entry
    const template = parseTemplate(name, readObject(body, name))
    const failure = whyUnusable(name, template, settings)
    if (!failure) return template
    const fitting = { ...template, fitsParameters: true }
    if (mixesTypes(template) && !whyUnusable(name, fitting, settings)) return fitting
    throw illegalArgument(
      `dynamic template [${name}] has invalid content [${stringifyJson(body)}], attempted to validate it with the following match_mapping_type: [${template.types.join(', ')}]`,
      failure,
    )
  })
}

function parseTemplate(name: string, body: JsonObject): DynamicTemplate {
  refuseUnknown(body, [...MATCHERS, 'match_pattern', 'mapping', 'runtime'], (key) =>
    illegalArgument(`Illegal dynamic template parameter: [${key}]`),
  )
  const syntax = quote(body.match_pattern ?? 'simple')
  if (syntax !== 'simple' && syntax !== 'regex')
    throw illegalArgument(`No matching pattern matched on [${syntax}]`)
  const isRuntime = body.runtime !== undefined
  if (isRuntime && body.mapping !== undefined)
    throw mappingError(`mapping and runtime cannot be both specified in the same dynamic template [${name}]`)
  if (!isRuntime && body.mapping === undefined)
    throw mappingError(`template [${name}] must have either mapping or runtime set`)

  const [match = [], unmatch = [], pathMatch = [], pathUnmatch = [], wanted = [], unwanted = []] =
    MATCHERS.map((key) => readList(body[key] ?? []).map((pattern) => readString(pattern, key)))
  for (const type of [...wanted, ...unwanted]) {
    if (type === '*' || Object.hasOwn(DEFAULT_TYPES, type)) continue
    throw illegalArgument(
      `No field type matched on [${type}], possible values are [${DETECTED_TYPES.join(', ')}]`,
    )
  }
  // A template that asks for nothing matches nothing.
  const asks = [match, pathMatch, wanted, unwanted].some((patterns) => patterns.length > 0)
  const possible = DETECTED_TYPES.filter((type) => !isRuntime || type in RUNTIME_TYPES)
  const compile = syntax === 'regex' ? regexTest : wildcardTest
  const fitsName = filterOf(match, unmatch, compile)
  const fitsPath = filterOf(pathMatch, pathUnmatch, compile)
  return {
    types: asks ? possible.filter(filterOf(wanted, unwanted, wildcardTest)) : [],
    matches: (field, path) => fitsName(field) && fitsPath(path),
    mapping: readObject(body.mapping ?? body.runtime, isRuntime ? 'runtime' : 'mapping'),
    isRuntime,
  }
}

type Test = (text: string) => boolean

function wildcardTest(pattern: string): Test {
  return (text) => matchesPattern(pattern, text)
}

function regexTest(source: string): Test {
  const pattern = new UserPattern(source)
  return (text) => pattern.matchesWhole(text, pattern.budget(text.length))
}

/** Passes a text that fits one of `wanted`, if there are any, and none of `unwanted`. */
function filterOf(wanted: string[], unwanted: string[], compile: (pattern: string) => Test): Test {
  const [required, forbidden] = [wanted.map(compile), unwanted.map(compile)]
  return (text) =>
    (required.length === 0 || required.some((fits) => fits(text))) && !forbidden.some((fits) => fits(text))
}

/** A template must give a valid field for at least one of the types that it matches. */
function whyUnusable(name: string, template: DynamicTemplate, settings: Settings): SortliteError | undefined {
  // What depends on a field's name cannot be tried before there is one.
  if (template.types.length === 0 || stringifyJson(template.mapping).includes('{name}')) return undefined
  let failure: SortliteError | undefined
  for (const type of template.types) {
    try {
      const { definition, isRuntime } = applyTemplate(template, name, type)
      const path = `__dynamic__${name}`
      if (isRuntime) parseRuntimeField(path, definition, settings)
      else parseNode(definition, { path, nestedPath: '', settings })
      return undefined
    } catch (error) {
      if (!(error instanceof SortliteError)) throw error
      failure = error
    }
  }
  return failure
}

/**
 * Whether a template without a `type` has parameters of several of the types that it matches, such as the `norms`
 * of text and the `doc_values` of numbers. Applications have these from Elasticsearch 7, which drops the misfits.
 */
function mixesTypes({ mapping, types, isRuntime }: DynamicTemplate): boolean {
  const isKnown = (key: string): boolean => types.some((type) => hasParameter(DEFAULT_TYPES[type], key))
  return !isRuntime && Object.keys(mapping).every(isKnown)
}

function hasParameter(type: string, name: string): boolean {
  return Object.hasOwn(findFieldType(type)?.parameters ?? {}, name)
}

/** The definition that a template gives to a new field. */
export function applyTemplate(template: DynamicTemplate, name: string, type: DetectedType): NewField {
  const { isRuntime } = template
  const defaultType = (isRuntime ? RUNTIME_TYPES[type] : undefined) ?? DEFAULT_TYPES[type]
  const fillText = (text: string): string =>
    text.replace(/\{(name|dynamic_type|dynamicType)\}/g, (_, word) => (word === 'name' ? name : defaultType))
  const fillObject = (object: JsonObject): JsonObject =>
    Object.fromEntries(entriesOf(object).map(([key, value]) => [fillText(key), fill(value)]))
  const fill = (value: Json): Json => {
    if (typeof value === 'string') return fillText(value)
    if (Array.isArray(value)) return value.map(fill)
    return isObject(value) ? fillObject(value) : value
  }
  const written = entriesOf(fillObject(template.mapping))
  const kept = template.fitsParameters ? written.filter(([key]) => hasParameter(defaultType, key)) : written
  return { definition: { type: defaultType, ...Object.fromEntries(kept) }, isRuntime }
}
