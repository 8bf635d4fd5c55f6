// The scripts of aggregations: those that give a document's values, and those that run on finished buckets.
import { toMillis } from '../../common/dates/instant.js'
import { castToLong } from '../../common/java-numbers.js'
import { compareValues, type Value as FieldValue } from '../../common/values.js'
import { typed } from '../../painless/compiler/code.js'
import { compileProgram } from '../../painless/compiler/program.js'
import type { Environment } from '../../painless/compiler/scope.js'
import { SCRIPT_LIMITS, unmetered } from '../../painless/runtime/budget.js'
import { JavaArray, JavaCollection } from '../../painless/runtime/collections.js'
import { badArgument, limitReached } from '../../painless/runtime/exception.js'
import { startRun } from '../../painless/runtime/host.js'
import { methodTable } from '../../painless/runtime/library.js'
import { HashMap } from '../../painless/runtime/maps.js'
import { unbox } from '../../painless/runtime/numbers.js'
import { Box, type Value } from '../../painless/runtime/value.js'
import { parseProgram } from '../../painless/syntax/parser.js'
import { Moment } from '../../painless/time/moment.js'
import type { ResolveContext } from '../resolved/context.js'
import type { PerDocument } from '../resolved/doc-cursor.js'
import { fromObject } from './json-values.js'
import { prepare, sourceOf } from './prepare.js'
import type { Script } from './script.js'
import { compiling, scriptError } from './script-error.js'
import { SCRIPT_LIBRARY } from './script-library.js'

type Yield = 'String' | 'long' | 'double'

/**
 * A document's values, ascending: what the script returns, be it one value, a list or `null`. With `input`,
 * the script runs once for each of those values, which it sees as `_value`.
 */
export function valuesScript(
  script: Script,
  context: ResolveContext,
  yields: Yield,
  input?: PerDocument<readonly FieldValue[]>,
): { bind: PerDocument<readonly FieldValue[]>; readsScore: boolean } {
  let current: Value = null
  const finish = (result: Value): FieldValue[] => {
    const values: FieldValue[] = []
    for (const item of itemsOf(result)) if (item !== null) values.push(convert(item, yields))
    return values
  }
  const variables = new Map([['_value', typed('def', () => current)]])
  const { bind, readsScore } = prepare(
    script,
    context,
    'sort',
    'def',
    () => (raw) => finish(raw as Value),
    variables,
  )
  return {
    readsScore,
    bind(cursor) {
      const run = bind(cursor)
      const read = input?.(cursor)
      const runOn = (value: FieldValue): FieldValue[] => {
        current = typeof value === 'string' ? value : new Box('double', Number(value))
        return run()
      }
      return () => {
        const values = read ? read().flatMap(runOn) : run()
        return values.length > 1 ? values.sort(compareValues) : values
      }
    },
  }
}

function itemsOf(result: Value): readonly Value[] {
  if (result instanceof JavaCollection) return result.items()
  return result instanceof JavaArray ? result.elements : [result]
}

function convert(value: NonNullable<Value>, yields: Yield): FieldValue {
  if (yields === 'String') {
    const text = String(value)
    if (text.length <= SCRIPT_LIMITS.keyLength) return text.toWellFormed()
    throw limitReached(`The value is longer than the limit of [${SCRIPT_LIMITS.keyLength}] characters.`)
  }
  const isNumber = value instanceof Box && value.type !== 'char'
  if (!isNumber && typeof value !== 'boolean' && !(value instanceof Moment))
    throw badArgument(`Unsupported script value [${value}], expected a number, date, or boolean`)
  const number =
    value instanceof Box ? value.value : value instanceof Moment ? toMillis(value.instant) : Number(value)
  if (yields === 'double') return Number(number)
  return typeof number === 'number' ? castToLong(number) : number
}

export type BucketScriptContext = Pick<ResolveContext, 'now' | 'storedScript'>

/** The values of one bucket, by their names in `params`. */
export type BucketVariables = readonly (readonly [name: string, value: number | undefined])[]

/** A `bucket_script`, which may return `null` for no value. */
export function bucketScript(
  script: Script,
  context: BucketScriptContext,
): (variables: BucketVariables) => number | undefined {
  return prepareForBuckets(script, context, 'def', (result) =>
    result === null ? undefined : Number(unbox(result, 'double')),
  )
}

/** A `bucket_selector`. */
export function bucketTest(
  script: Script,
  context: BucketScriptContext,
): (variables: BucketVariables) => boolean {
  return prepareForBuckets(script, context, 'boolean', (result) => result === true)
}

function prepareForBuckets<T>(
  script: Script,
  context: BucketScriptContext,
  returns: 'def' | 'boolean',
  finish: (result: Value) => T,
): (variables: BucketVariables) => T {
  const named = sourceOf(script, context)
  const given = unmetered(() => fromObject(script.params, 'params'))
  let params = new HashMap('HashMap')
  const environment: Environment = {
    library: SCRIPT_LIBRARY,
    functions: methodTable({}),
    variable: (name) => (name === 'params' ? typed('Map', () => params) : undefined),
    specialize: () => undefined,
  }
  const run = compiling(named, () =>
    unmetered(() => compileProgram(parseProgram(named.source), environment, returns)),
  )
  const host = { now: context.now, random: Math.random }
  return (variables) => {
    startRun(host)
    try {
      params = new HashMap('HashMap')
      for (const { key, value } of given.entries()) params.put(key, value)
      for (const [name, value] of variables)
        params.put(name, value === undefined ? null : new Box('double', value))
      return finish(run() as Value)
    } catch (error) {
      throw scriptError(named, 'runtime', error)
    }
  }
}
