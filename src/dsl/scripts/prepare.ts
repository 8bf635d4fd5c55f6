// A script, compiled for one index and one use. A compile error is thrown at once, whatever the documents.

import { SortliteError } from '../../common/errors.js'
import type { Json } from '../../common/json.js'
import type { Int } from '../../common/values.js'
import type { Code } from '../../painless/compiler/code.js'
import { compileProgram } from '../../painless/compiler/program.js'
import { allocatedBytes, SCRIPT_LIMITS, unmetered } from '../../painless/runtime/budget.js'
import { limitReached } from '../../painless/runtime/exception.js'
import { startRun } from '../../painless/runtime/host.js'
import { unbox } from '../../painless/runtime/numbers.js'
import type { Raw, Value } from '../../painless/runtime/value.js'
import { parseProgram } from '../../painless/syntax/parser.js'
import type { Type } from '../../painless/syntax/tree.js'
import type { ResolveContext } from '../resolved/context.js'
import type { DocCursor, PerDocument } from '../resolved/doc-cursor.js'
import { type Compile, scriptColumns } from './by-column/script-columns.js'
import { ScriptEnvironment, type Usage } from './environment.js'
import { noDocument, openValues } from './field-values.js'
import { fromObject, toFieldValues } from './json-values.js'
import type { Script } from './script.js'
import { compiling, type NamedSource, scriptError } from './script-error.js'

/** A longer script is not worth trying to run by column. */
const MAX_COLUMN_SOURCE = 4096

interface KeyOptions {
  /** Lets the script return `null`, which Elasticsearch refuses. */
  readonly nullable?: boolean
}

export function numberScript(
  script: Script,
  context: ResolveContext,
  options: KeyOptions = {},
): PerDocument<number | null> {
  return numericKey(script, context, 'double', options) as PerDocument<number | null>
}

export function longScript(
  script: Script,
  context: ResolveContext,
  options: KeyOptions = {},
): PerDocument<Int | null> {
  return numericKey(script, context, 'long', options)
}

export function stringScript(
  script: Script,
  context: ResolveContext,
  { nullable }: KeyOptions = {},
): PerDocument<string | null> {
  const finish = (text: Raw): string | null => {
    if (typeof text !== 'string') {
      if (nullable) return null
      throw new SortliteError('null_pointer_exception', 'the script of a sort returned null', { status: 500 })
    }
    if (text.length <= SCRIPT_LIMITS.keyLength) return text.toWellFormed()
    throw limitReached(`The sort key is longer than the limit of [${SCRIPT_LIMITS.keyLength}] characters.`)
  }
  return prepare(script, context, 'sort', 'String', () => finish).bind
}

export function filterScript(script: Script, context: ResolveContext): PerDocument<boolean> {
  return prepare<boolean>(script, context, 'filter', 'boolean').bind
}

export function scoreScript(script: Script, context: ResolveContext): PerDocument<number> {
  return prepare<number>(script, context, 'score', 'double').bind
}

export function fieldScript(script: Script, context: ResolveContext): PerDocument<Json[]> {
  return prepare(script, context, 'field', 'def', () => {
    let bytes = 0
    return (value) => {
      const before = allocatedBytes()
      const values = toFieldValues(value as Value)
      bytes += allocatedBytes() - before
      if (bytes <= SCRIPT_LIMITS.fieldBytes) return values
      throw limitReached(
        `The field's values exceed the limit of [${SCRIPT_LIMITS.fieldBytes}] bytes for one page.`,
      )
    }
  }).bind
}

/** Whether a sort's script uses `_score`. */
export function readsScore(script: Script, context: ResolveContext): boolean {
  return prepare(script, context, 'sort', 'def').readsScore
}

function numericKey(
  script: Script,
  context: ResolveContext,
  type: 'long' | 'double',
  { nullable }: KeyOptions,
): PerDocument<Int | null> {
  if (!nullable) return prepare<Int>(script, context, 'sort', type).bind
  return prepare(
    script,
    context,
    'sort',
    'def',
    () => (value) => (value === null ? null : unbox(value as Value, type)),
  ).bind
}

/** `finisher` is called at each binding, for what turns the script's values into results; without it they are `T`s. */
export function prepare<T>(
  script: Script,
  context: ResolveContext,
  usage: Usage,
  returns: Type,
  finisher?: () => (value: Raw) => T,
  variables?: ReadonlyMap<string, Code>,
): { bind: PerDocument<T>; readsScore: boolean } {
  const named = sourceOf(script, context)
  const params = unmetered(() => fromObject(script.params, 'params'))
  const whole = compiling(named, () => unmetered(() => parseProgram(named.source)))
  let readsScore = false

  const compile: Compile = (program, type, cursor, observe) => {
    const environment = new ScriptEnvironment(
      {
        usage,
        params,
        bareParams: script.bareParams,
        variables,
        context,
        openValues: (field) => openValues(field, cursor, context),
      },
      cursor,
    )
    const run = compiling(named, () => unmetered(() => compileProgram(program, environment, type, observe)))
    const finish = finisher?.()
    const host = { now: context.now, random: () => cursor.random() }
    readsScore ||= environment.readsScore
    return () => {
      startRun(host)
      environment.params.reset()
      try {
        return (finish ? finish(run()) : run()) as Raw
      } catch (error) {
        throw scriptError(named, 'runtime', error)
      }
    }
  }

  compile(whole, returns, noDocument())
  const hasColumns = !finisher && !variables && returns !== 'def' && named.source.length <= MAX_COLUMN_SOURCE
  const bind = (cursor: DocCursor): (() => T) => compile(whole, returns, cursor) as () => T
  return {
    bind: Object.assign(bind, hasColumns ? scriptColumns(whole, returns, compile, noDocument()) : undefined),
    readsScore,
  }
}

export function sourceOf({ code }: Script, context: Pick<ResolveContext, 'storedScript'>): NamedSource {
  if ('source' in code) return { source: code.source, name: code.source }
  const source = context.storedScript(code.id)
  if (source !== undefined) return { source, name: code.id }
  throw new SortliteError(
    'resource_not_found_exception',
    `unable to find script [${code.id}] in cluster state`,
    { status: 404 },
  )
}
