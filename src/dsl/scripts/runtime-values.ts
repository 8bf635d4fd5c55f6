// Computes a runtime field for the document that a cursor is on.
import { illegalArgument, SortliteError } from '../../common/errors.js'
import { parseJson } from '../../common/json-parser.js'
import { valuesAt } from '../../common/source-paths.js'
import { compareValues, type Value } from '../../common/values.js'
import { compileProgram } from '../../painless/compiler/program.js'
import { unmetered, withOwnBudget } from '../../painless/runtime/budget.js'
import { startRun } from '../../painless/runtime/host.js'
import { parseProgram } from '../../painless/syntax/parser.js'
import type { Field, RuntimeOrigin } from '../../schema/fields/field.js'
import type { ResolveContext } from '../resolved/context.js'
import type { DocCursor } from '../resolved/doc-cursor.js'
import type { OpenValues } from './document.js'
import { Emitter, looseValues } from './emit.js'
import { ScriptEnvironment } from './environment.js'
import { fromObject } from './json-values.js'
import { compiling, scriptError } from './script-error.js'

/** How many runtime fields may read one another in a row, as in Elasticsearch. */
const MAX_CHAIN = 5

type Compute = () => Value[]

/** By cursor and field, so that a field which several others read is computed once for each document. */
const opened = new WeakMap<DocCursor, WeakMap<Field, () => readonly Value[]>>()

/** The fields that are being compiled or computed right now, outermost first. */
const chain: string[] = []

/** Gives the current document's values: ascending, and text without repeats. */
export function runtimeValues(
  field: Field,
  origin: RuntimeOrigin,
  cursor: DocCursor,
  context: ResolveContext,
  openValues: OpenValues,
): () => readonly Value[] {
  const known = opened.get(cursor) ?? new WeakMap()
  opened.set(cursor, known)
  const earlier = known.get(field)
  if (earlier) return earlier

  const bind = (): Compute =>
    origin.script
      ? bindScript(field, origin, origin.script, cursor, context, openValues)
      : bindSource(field, cursor)
  // Binding now tells the engine which columns to fetch. A chain that is too long is left to fail if it ever runs.
  let compute = chain.length < MAX_CHAIN && !chain.includes(field.name) ? inChain(field, bind) : undefined
  const computeOnce = (): Value[] => {
    compute ??= bind()
    return compute()
  }
  let values: readonly Value[] = []
  let doc = -1
  const current = (): readonly Value[] => {
    if (cursor.doc() !== doc) {
      values = inOrder(field, inChain(field, computeOnce))
      doc = cursor.doc()
    }
    return values
  }
  known.set(field, current)
  return current
}

function inChain<T>({ name }: Field, work: () => T): T {
  if (chain.length > 0 && (chain.length >= MAX_CHAIN || chain.includes(name))) {
    const problem = chain.includes(name)
      ? 'Cyclic dependency detected while resolving runtime fields'
      : 'Field requires resolving too many dependent fields'
    throw illegalArgument(`${problem}: ${[...chain, name].join(' -> ')}`)
  }
  chain.push(name)
  try {
    return work()
  } finally {
    chain.pop()
  }
}

function inOrder(field: Field, values: Value[]): readonly Value[] {
  if (values.length < 2) return values
  return (field.storage === 'text' ? [...new Set(values)] : values).sort(compareValues)
}

function bindSource(field: Field, cursor: DocCursor): Compute {
  return () => valuesAt(parseJson(cursor.source()), field.name).flatMap((json) => looseValues(field, json))
}

function bindScript(
  field: Field,
  { member, ignoresErrors }: RuntimeOrigin,
  script: NonNullable<RuntimeOrigin['script']>,
  cursor: DocCursor,
  context: ResolveContext,
  openValues: OpenValues,
): Compute {
  const named = { source: script.source, name: script.source }
  const emitter = new Emitter(field)
  const params = unmetered(() => fromObject(script.params, 'params'))
  const functions = emitter.functions(member)
  const environment = new ScriptEnvironment(
    { usage: 'field', params, bareParams: false, context, openValues, functions },
    cursor,
  )
  const run = compiling(named, () =>
    unmetered(() => compileProgram(parseProgram(named.source), environment, 'void')),
  )
  const host = { now: context.now, random: () => cursor.random() }

  const compute = (): Value[] => {
    startRun(host)
    environment.params.reset()
    emitter.reset()
    try {
      run()
    } catch (error) {
      const failure = scriptError(named, 'runtime', error)
      const isScriptsOwn = failure instanceof SortliteError && failure.type === 'script_exception'
      if (!ignoresErrors || !isScriptsOwn) throw failure
    }
    return emitter.values
  }
  return () => withOwnBudget(compute)
}
