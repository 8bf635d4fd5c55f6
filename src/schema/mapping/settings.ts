import { illegalArgument } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject, member, setMember } from '../../common/json.js'
import { readObject, readString } from '../../common/read.js'
import { compareText } from '../../common/values.js'
import type { AnalysisLimits } from '../analysis/component.js'
import { type Analysis, checkAnalysis, createAnalysis } from '../analysis/registry.js'
import type { Similarities } from '../fields/field-spec.js'
import { readSimilarities } from '../fields/scoring.js'
import { assertAllowed, type IndexAccess } from './index-blocks.js'
import { type IndexSortKey, readIndexSort } from './index-sort.js'
import { checkSetting, type SettingValue, settingRule } from './setting-rules.js'

const PREFIX = 'index.'
const NO_PIPELINE = '_none'

/** Shown for every index, as in Elasticsearch. */
const ALWAYS_SHOWN = { 'index.number_of_shards': '1', 'index.number_of_replicas': '1' }

/** Dots in one setting's name. Each becomes a level of JSON when the settings are shown. */
const MAX_NAME_PARTS = 20

/** An index's settings. Immutable. */
export class Settings {
  /** What was set, by full name: `{"index.max_result_window": "3"}`. Values are strings or lists of them. */
  readonly flat: JsonObject
  readonly maxResultWindow: number
  readonly maxInnerResultWindow: number
  readonly maxTermsCount: number
  readonly maxScriptFields: number
  readonly maxDocvalueFields: number
  readonly totalFieldsLimit: number
  readonly depthLimit: number
  readonly nestedFieldsLimit: number
  readonly nestedObjectsLimit: number
  readonly fieldNameLengthLimit: number
  readonly ignoreAbove: number
  readonly ignoreMalformed: boolean
  readonly coerce: boolean
  readonly hidden: boolean
  /** Whether a document's new fields beyond `totalFieldsLimit` are left out instead of refused. */
  readonly ignoresFieldsBeyondLimit: boolean
  /** `index.mapping.source.mode`, in lower case. */
  readonly sourceMode: string
  /** The ingest pipeline that documents would pass through, if any. */
  readonly pipeline: string | undefined
  readonly similarities: Similarities
  /** `index.query.default_field` */
  readonly defaultFields: readonly string[]
  /** `index.sort.*`, with the defaults filled in. */
  readonly sort: readonly IndexSortKey[]
  #analysis: Analysis | undefined
  #hasBlocks: boolean | undefined

  private constructor(flat: JsonObject) {
    this.flat = flat
    const number = (name: string, fallback: number): number => Number(this.get(name) ?? fallback)
    this.maxResultWindow = number('max_result_window', 10_000)
    this.maxInnerResultWindow = number('max_inner_result_window', 100)
    this.maxTermsCount = number('max_terms_count', 65_536)
    this.maxScriptFields = number('max_script_fields', 32)
    this.maxDocvalueFields = number('max_docvalue_fields_search', 100)
    this.totalFieldsLimit = number('mapping.total_fields.limit', 1000)
    this.depthLimit = number('mapping.depth.limit', 20)
    this.nestedFieldsLimit = number('mapping.nested_fields.limit', 50)
    this.nestedObjectsLimit = number('mapping.nested_objects.limit', 10_000)
    this.fieldNameLengthLimit = number('mapping.field_name_length.limit', Number.POSITIVE_INFINITY)
    // An index of logs would rather lose a value than a document.
    const isLogs = String(this.get('mode')).toLowerCase() === 'logsdb'
    const forgives = (name: string): boolean => (this.get(name) ?? String(isLogs)) === 'true'
    this.ignoreAbove = number('mapping.ignore_above', isLogs ? 8191 : Number.POSITIVE_INFINITY)
    this.ignoreMalformed = forgives('mapping.ignore_malformed')
    this.ignoresFieldsBeyondLimit = forgives('mapping.total_fields.ignore_dynamic_beyond_limit')
    this.sourceMode = String(this.get('mapping.source.mode') ?? 'stored').toLowerCase()
    this.pipeline = ['default_pipeline', 'final_pipeline']
      .map((name) => String(this.get(name) ?? NO_PIPELINE))
      .find((name) => name !== NO_PIPELINE)
    this.similarities = readSimilarities(this.group('similarity'))
    this.coerce = this.get('mapping.coerce') !== 'false'
    this.hidden = this.get('hidden') === 'true'
    this.defaultFields = this.list('query.default_field') ?? ['*']
    this.sort = readIndexSort((name) => this.list(`sort.${name}`))
  }

  /** Checks a user's settings: nested or flat, with or without the `index.` prefix. */
  static parse(json: Json | undefined): Settings {
    const settings = new Settings(withChanges({}, flatten(json ?? {})))
    checkAnalysis(settings.analysisDefinitions, settings.analysisLimits)
    return settings
  }

  /** Settings that were checked before, from their `flat`. */
  static restore(flat: JsonObject): Settings {
    return new Settings(flat)
  }

  /** `PUT _settings`, where `null` puts a setting back to its default. `index` names the index in errors. */
  merge(json: Json, index = ''): Settings {
    const changes = flatten(json)
    const fixed = [...changes.keys()].filter((name) => !settingRule(name).dynamic)
    if (fixed.length > 0) {
      throw illegalArgument(
        `Can't update non dynamic settings [[${fixed.join(', ')}]] for open indices [[${index}]]`,
      )
    }
    return new Settings(withChanges(this.flat, changes))
  }

  get analysis(): Analysis {
    this.#analysis ??= createAnalysis(this.analysisDefinitions)
    return this.#analysis
  }

  /** What was set, by a name with or without the `index.` prefix. */
  get(name: string): SettingValue | undefined {
    return member(this.flat, fullName(name)) as SettingValue | undefined
  }

  /** Throws Elasticsearch's `cluster_block_exception` if `index.blocks.*` forbids the operation. */
  assertAllows(operation: IndexAccess, index: string): void {
    this.#hasBlocks ??= Object.keys(this.flat).some((name) => name.startsWith(`${PREFIX}blocks.`))
    if (this.#hasBlocks) assertAllowed(operation, index, (name) => this.get(name) === 'true')
  }

  /** As `GET _settings?flat_settings` shows them, together with the settings in `extra`. */
  toJson(extra: JsonObject): JsonObject {
    const entries = entriesOf({ ...ALWAYS_SHOWN, ...this.flat, ...extra })
    return Object.fromEntries(entries.sort(([a], [b]) => compareText(a, b)))
  }

  private list(name: string): string[] | undefined {
    const value = this.get(name)
    return typeof value === 'string'
      ? value
          .split(',')
          .map((item) => item.trim())
          .filter(Boolean)
      : value
  }

  /** `index.analysis`, nested. */
  get analysisDefinitions(): JsonObject {
    return this.group('analysis')
  }

  private group(name: string): JsonObject {
    const prefix = `${PREFIX}${name}.`
    const entries = entriesOf(this.flat).filter(([name]) => name.startsWith(prefix))
    return nest(entries.map(([name, value]) => [name.slice(prefix.length), value]))
  }

  get analysisLimits(): AnalysisLimits {
    return {
      maxNgramDiff: Number(this.get('max_ngram_diff') ?? 1),
      maxShingleDiff: Number(this.get('max_shingle_diff') ?? 3),
    }
  }
}

function fullName(name: string): string {
  return name.startsWith(PREFIX) ? name : PREFIX + name
}

/** Settings by full name, unchecked. */
export function flatten(json: Json): Map<string, SettingValue | null> {
  const flat = new Map<string, SettingValue | null>()
  const visit = (object: JsonObject, prefix: string): void => {
    for (const [key, value] of entriesOf(object)) {
      const name = fullName(prefix + key)
      if (name.split('.').length > MAX_NAME_PARTS) {
        throw illegalArgument(`The name of a setting must not have more than ${MAX_NAME_PARTS} parts`)
      }
      if (isObject(value)) visit(value, `${prefix}${key}.`)
      else if (Array.isArray(value))
        flat.set(
          name,
          value.map((item) => readString(item, name)),
        )
      else flat.set(name, value === null ? null : readString(value, name))
    }
  }
  visit(readObject(json, 'settings'), '')
  joinNumberedLists(flat)
  return flat
}

/** `a.0` and `a.1` are the list `a`, as properties files and older clients write it. */
function joinNumberedLists(flat: Map<string, SettingValue | null>): void {
  for (const first of [...flat.keys()].filter((name) => name.endsWith('.0'))) {
    const name = first.slice(0, -2)
    if (flat.has(name))
      throw illegalArgument(`settings can't contain values for [${name}] and for its item [${first}]`)
    const items: string[] = []
    for (let item = flat.get(first); typeof item === 'string'; item = flat.get(`${name}.${items.length}`)) {
      flat.delete(`${name}.${items.length}`)
      items.push(item)
    }
    if (items.length > 0) flat.set(name, items)
  }
}

function withChanges(old: JsonObject, changes: Map<string, SettingValue | null>): JsonObject {
  const flat = { ...old }
  for (const [name, value] of changes) {
    if (value === null) {
      delete flat[name]
      continue
    }
    checkSetting(name, value)
    flat[name] = value
  }
  return flat
}

/** Dotted names as objects. Where `a` has a value of its own, `a.b` stays dotted beside it. */
export function nest(entries: [string, Json][]): JsonObject {
  const root: JsonObject = {}
  for (const [name, value] of entries.toSorted(([a], [b]) => compareText(a, b))) {
    const [first = '', ...rest] = name.split('.')
    let parent = root
    let key = first
    for (const part of rest) {
      const child = member(parent, key) ?? {}
      if (isObject(child)) {
        setMember(parent, key, child)
        parent = child
      }
      key = isObject(child) ? part : `${key}.${part}`
    }
    setMember(parent, key, value)
  }
  return root
}
