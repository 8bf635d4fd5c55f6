import { illegalArgument } from '../../common/errors.js'
import { isObject, type Json, type JsonObject } from '../../common/json.js'
import { compareVersions } from '../../schema/fields/version-order.js'
import type { ParseContext } from '../resolved/context.js'
import { longScript, numberScript, readsScore, stringScript } from '../scripts/prepare.js'
import { parseScript, type Script } from '../scripts/script.js'
import { DOUBLE, LONG, STRING, typedKey } from './key-types.js'
import { isExtreme, reducer } from './modes.js'
import { type NestedSpec, parseNested, resolveNested, withLegacyNested } from './nested.js'
import { defaultMode, KeyOptions, type OptionNames, parseMode, type Scalar } from './options.js'
import type { ResolvedKey, SortContext, SortMode, SortOrder, SortSpec } from './sort-spec.js'

const NAME = '_script'

const OPTIONS: OptionNames = {
  label: NAME,
  current: ['script', 'type', 'order', 'mode', 'nested'],
  lenient: ['reverse', 'nested_path', 'nested_filter', 'params', 'lang', 'missing'],
}

/** `long` is sortlite's own. */
const TYPES = ['number', 'string', 'version', 'long'] as const

type ScriptType = (typeof TYPES)[number]

interface ScriptSort {
  readonly script: Script
  readonly type: ScriptType
  readonly order: SortOrder
  readonly mode: SortMode
  readonly nested?: NestedSpec
  /** If it is given, the script may return `null`. */
  readonly missing?: Scalar
}

export function parseScriptKey(json: Json, context: ParseContext): SortSpec {
  const options = new KeyOptions(json, OPTIONS, context)
  const script = readScript(options, context)
  const type = options.text('type', (text) => parseType(text, context))
  if (!script || !type)
    throw illegalArgument(`Required [${[!script && 'script', !type && 'type'].filter(Boolean).join(', ')}]`)

  const order = options.order('asc', context)
  const nested = options.read('nested', isObject, (value) => parseNested(value, context))
  const sort: ScriptSort = {
    script,
    type,
    order,
    mode: options.text('mode', (text) => parseScriptMode(text, type)) ?? defaultMode(order),
    nested: withLegacyNested(nested, options.json, context),
    missing: options.missing(),
  }
  return { kind: 'script', name: NAME, order, resolve: (index) => resolveScript(sort, index) }
}

function readScript(options: KeyOptions, context: ParseContext): Script | undefined {
  const { params, lang } = options.json
  if (params !== undefined || lang !== undefined)
    context.deprecated(
      '[params] and [lang] beside a sort\'s [script] were removed from Elasticsearch; use "script": {"source": ..., "params": ...} and read a parameter as params.name',
    )
  const isScript = (json: Json): json is string | JsonObject => typeof json === 'string' || isObject(json)
  return options.read('script', isScript, (json) => parseScript(json, context, { params, lang }))
}

function parseType(text: string, context: ParseContext): ScriptType {
  const type = TYPES.find((name) => name === text.toLowerCase())
  if (!type || (type === 'long' && context.strict)) throw illegalArgument(`Unknown ScriptSortType [${text}]`)
  return type
}

function parseScriptMode(text: string, type: ScriptType): SortMode {
  const mode = parseMode(text)
  if (type !== 'string' || isExtreme(mode)) return mode
  throw illegalArgument(`script sort of type [string] doesn't support mode [${mode}]`)
}

function resolveScript(sort: ScriptSort, context: SortContext): ResolvedKey {
  const { script, type, order, mode } = sort
  const nested = sort.nested && resolveNested(sort.nested, mode, context)
  const [keyType, prepare] =
    type === 'number' ? [DOUBLE, numberScript] : type === 'long' ? [LONG, longScript] : [STRING, stringScript]
  if (nested && keyType === STRING && !isExtreme(mode))
    throw illegalArgument(`Unsupported sort mode: ${mode.toUpperCase()}`)

  const collate = type === 'version' ? compareVersions : undefined
  // Elasticsearch gives a hit without nested objects the largest double, so it comes first when descending.
  const missing = sort.missing ?? (type === 'number' ? Number.MAX_VALUE : undefined)
  return {
    ...typedKey(NAME, order, keyType, missing),
    source: {
      kind: 'script',
      run: prepare(script, context, { nullable: sort.missing !== undefined }),
      nested: nested && { ...nested, reduce: reducer(mode, keyType.sortType, collate) },
    },
    collate,
    mode: nested && mode,
    readsScore: readsScore(script, context),
  }
}
