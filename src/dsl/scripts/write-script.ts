// The scripts of `update`, `updateByQuery` and `reindex`, which change a document through `ctx`.
import type { JsonObject } from '../../common/json.js'
import { readObject } from '../../common/read.js'
import type { Int } from '../../common/values.js'
import { constant, typed } from '../../painless/compiler/code.js'
import { compileProgram } from '../../painless/compiler/program.js'
import type { Environment } from '../../painless/compiler/scope.js'
import { resetBudget, unmetered } from '../../painless/runtime/budget.js'
import { startRun } from '../../painless/runtime/host.js'
import { methodTable } from '../../painless/runtime/library.js'
import { Box, type Value } from '../../painless/runtime/value.js'
import { parseProgram } from '../../painless/syntax/parser.js'
import type { ResolveContext } from '../resolved/context.js'
import { fromObject, toJson } from './json-values.js'
import { sourceOf } from './prepare.js'
import type { Script } from './script.js'
import { compiling, scriptError } from './script-error.js'
import { SCRIPT_LIBRARY } from './script-library.js'
import { WriteContext, type WriteUsage } from './write-context.js'

/** What `ctx` holds, before a script has run and after. `undefined` stands for its `null`. */
export interface ScriptedDocument {
  readonly op: string | undefined
  readonly index: string
  readonly id: string | undefined
  readonly version: Int | undefined
  readonly routing: string | undefined
  readonly source: JsonObject
}

export type WriteScript = (document: ScriptedDocument) => ScriptedDocument

/** A compile error is thrown at once, and a runtime error by the function that is returned. */
export function writeScript(
  script: Script,
  usage: WriteUsage,
  store: Pick<ResolveContext, 'storedScript'>,
): WriteScript {
  const named = sourceOf(script, store)
  // A list in `params` often goes into the source and is changed there, so only the outer map is frozen.
  const params = unmetered(() => fromObject(script.params, 'source'))
  params.frozen = true
  let ctx: Value = null
  const environment: Environment = {
    library: SCRIPT_LIBRARY,
    functions: methodTable({}),
    variable(name) {
      if (name === 'ctx') return typed('Map', () => ctx)
      return name === 'params' ? constant('Map', params) : undefined
    },
    specialize: () => undefined,
  }
  const run = compiling(named, () =>
    unmetered(() => compileProgram(parseProgram(named.source), environment, 'void')),
  )

  return (document) => {
    const now = Date.now()
    const context = unmetered(() => contextOf(usage, document, now))
    ctx = context
    startRun({ now, random: Math.random })
    try {
      run()
      // The result has a budget of its own, which ends a source that holds itself.
      resetBudget()
      return documentOf(context)
    } catch (error) {
      throw scriptError(named, 'runtime', error)
    }
  }
}

function contextOf(usage: WriteUsage, document: ScriptedDocument, now: number): WriteContext {
  const { op, index, id, version, routing, source } = document
  return new WriteContext(usage, {
    op: op ?? null,
    _index: index,
    _id: id ?? null,
    _version: version === undefined ? null : new Box('long', version),
    _routing: routing ?? null,
    _now: new Box('long', now),
    _source: fromObject(source, 'source'),
  })
}

function documentOf(context: WriteContext): ScriptedDocument {
  const text = (key: string): string | undefined => context.get(key)?.toString()
  const version = context.get('_version')
  return {
    op: text('op'),
    index: text('_index') ?? '',
    id: text('_id'),
    version: version instanceof Box ? version.value : undefined,
    routing: text('_routing'),
    source: readObject(toJson(context.get('_source')), '_source'),
  }
}
