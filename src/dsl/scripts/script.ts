import { contentError, illegalArgument, unsupported } from '../../common/errors.js'
import { entriesOf, isObject, type Json, type JsonObject } from '../../common/json.js'
import { refuseUnknown, tokenName } from '../../common/read.js'
import { parseProgram } from '../../painless/syntax/parser.js'
import type { ParseContext } from '../resolved/context.js'
import { compiling } from './script-error.js'

/** A script as a request gives it, in any spelling. */
export interface Script {
  readonly code: { readonly source: string } | { readonly id: string }
  readonly params: JsonObject
  /** Whether `factor` stands for `params.factor`, as it did before Painless. */
  readonly bareParams: boolean
}

/** The members that stood beside a script's text in a sort of Elasticsearch 1.x. */
interface LegacyScript {
  readonly params?: Json
  readonly lang?: Json
}

/** The languages of those releases. What sorts wrote in them mostly reads the same in Painless. */
const LEGACY_LANGUAGES = ['mvel', 'groovy']

const MEMBERS = ['source', 'inline', 'id', 'lang', 'params', 'options']

/** Reads a bare source, or `{source | inline | id, lang, params}`. The caller reports the use of `legacy`. */
export function parseScript(json: Json, context: ParseContext, legacy: LegacyScript = {}): Script {
  const isLegacy = legacy.params !== undefined || legacy.lang !== undefined
  if (typeof json === 'string') {
    const lang = text(legacy.lang, 'lang')
    if (lang !== undefined && !LEGACY_LANGUAGES.includes(lang)) checkLanguage(lang)
    return { code: { source: json }, params: object(legacy.params, 'params'), bareParams: isLegacy }
  }
  if (!isObject(json)) throw contentError(`[script] Expected START_OBJECT but was: ${tokenName(json)}`)
  if (isLegacy) throw illegalArgument('[params] and [lang] belong inside [script] when it is an object')
  refuseUnknown(json, MEMBERS, (key) => contentError(`[script] unknown field [${key}]`))

  const options = entriesOf(object(json.options, 'options')).map(([name]) => name)
  if (options.length > 0) throw illegalArgument(`illegal compiler options [${options.join(', ')}] specified`)
  return { code: parseCode(json, context), params: object(json.params, 'params'), bareParams: false }
}

/** Checks a stored script's syntax. Its names and types depend on where it is used, so they are checked there. */
export function checkScript(source: string): void {
  compiling({ source, name: source }, () => parseProgram(source))
}

function parseCode(json: JsonObject, context: ParseContext): Script['code'] {
  const given = [json.source, json.inline, json.id].filter((member) => member !== undefined)
  if (given.length > 1) throw illegalArgument('must only use one of [source, id] when specifying a script')
  if (json.inline !== undefined)
    context.deprecated('Deprecated field [inline] used, expected [source] instead')

  const lang = text(json.lang, 'lang')
  const id = text(json.id, 'id')
  if (id !== undefined) {
    if (lang !== undefined) throw illegalArgument('illegally specified <lang> for a stored script')
    return { id }
  }
  const source = text(json.source, 'source') ?? text(json.inline, 'inline')
  if (source === undefined) {
    throw illegalArgument('must specify either [source] for an inline script or [id] for a stored script')
  }
  checkLanguage(lang ?? 'painless')
  return { source }
}

function checkLanguage(lang: string): void {
  if (lang === 'expression' || lang === 'mustache') throw unsupported(`the script language [${lang}]`)
  if (lang !== 'painless') throw illegalArgument(`script_lang not supported [${lang}]`)
}

function text(value: Json | undefined, name: string): string | undefined {
  if (value === undefined || typeof value === 'string') return value
  throw contentError(`[script] ${name} doesn't support values of type: ${tokenName(value)}`)
}

function object(value: Json | undefined, name: string): JsonObject {
  if (value === undefined || isObject(value)) return value ?? {}
  throw contentError(`[script] ${name} doesn't support values of type: ${tokenName(value)}`)
}
