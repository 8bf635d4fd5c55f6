import { SortliteError } from '../../src/common/errors.js'
import type { JsonObject } from '../../src/common/json.js'
import type { ResolveContext } from '../../src/dsl/resolved/context.js'
import type { DocCursor } from '../../src/dsl/resolved/doc-cursor.js'
import { ScriptEnvironment } from '../../src/dsl/scripts/environment.js'
import { fromObject } from '../../src/dsl/scripts/json-values.js'
import { compiling, scriptError } from '../../src/dsl/scripts/script-error.js'
import { compileProgram } from '../../src/painless/compiler/program.js'
import { unmetered } from '../../src/painless/runtime/budget.js'
import { startRun } from '../../src/painless/runtime/host.js'
import { parseProgram } from '../../src/painless/syntax/parser.js'
import { Mapping } from '../../src/schema/mapping/mapping.js'
import { Settings } from '../../src/schema/mapping/settings.js'

const settings = Settings.parse({})

/** An index with one long field, `n`. */
export const CONTEXT: ResolveContext = {
  index: { name: 'things', uuid: 'u' },
  mapping: Mapping.parse({ properties: { n: { type: 'long' } } }, settings),
  settings,
  now: Date.UTC(2024, 5, 1),
  indexNames: () => ['things'],
  dictionary: {
    terms: () => () => undefined,
    docFreq: () => 0,
    prefixDocFreq: () => 0,
    valueCounts: () => [],

    statistics: () => ({ docs: 0, tokens: 0 }),
  },
  idFieldData: () => false,
  storedScript: () => undefined,
  lookup: () => undefined,
}

/** A document whose `n` is 7. */
export const CURSOR: DocCursor = {
  values: () => ({ size: () => 1, get: () => 7 }),
  source: () => '{"n":7}',
  score: () => 1,
  doc: () => 0,
  random: () => 0.25,
}

/** A script's result as Java prints it, so that `1`, `1.0` and `[1]` differ. */
export function run(source: string, params: JsonObject = {}): string {
  const named = { source, name: source }
  const given = unmetered(() => fromObject(params, 'params'))
  const environment = new ScriptEnvironment(
    { usage: 'score', params: given, bareParams: false, context: CONTEXT, openValues: CURSOR.values },
    CURSOR,
  )
  const program = compiling(named, () =>
    unmetered(() => compileProgram(parseProgram(source), environment, 'def')),
  )
  startRun({ now: CONTEXT.now, random: CURSOR.random })
  try {
    return String(program())
  } catch (error) {
    throw scriptError(named, 'runtime', error)
  }
}

export function thrownBy(action: () => unknown): SortliteError {
  try {
    action()
  } catch (error) {
    if (error instanceof SortliteError) return error
    throw error
  }
  throw new Error('nothing was thrown')
}

/** How a script fails: `runtime error: arithmetic_exception: / by zero`. */
export function failure(source: string, params: JsonObject = {}): string {
  const { reason, cause } = thrownBy(() => run(source, params))
  return `${reason}: ${cause?.type}: ${cause?.reason}`
}
