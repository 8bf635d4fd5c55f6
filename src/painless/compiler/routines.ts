// Functions, lambdas and method references.
import { allocateElements, enterCall, leaveCall } from '../runtime/budget.js'
import { callSite, castValue, invokeBoxed } from '../runtime/dispatch.js'
import { badArgument } from '../runtime/exception.js'
import { Lambda } from '../runtime/lambda.js'
import { type Method, methodKey } from '../runtime/library.js'
import type { Raw, Value } from '../runtime/value.js'
import type { ExpressionOf, Routine } from '../syntax/tree.js'
import { readVariable } from './access.js'
import { boxed, type Code, constant, placed, typed } from './code.js'
import { Frame, LexicalScope, type Unit } from './scope.js'
import { compileBody } from './statements.js'

/** Takes the arguments, and after them the values that a lambda captured. */
type Entry = (values: readonly Raw[]) => Raw

/** Each variable has a single slot, so a call saves the slots and restores them afterwards. That allows recursion. */
function compileRoutine(routine: Routine, scope: LexicalScope): { enter: Entry; alwaysReturns: boolean } {
  const parameters = routine.parameters.map((parameter) => scope.declare(parameter).slot)
  const { run, alwaysReturns } = compileBody(routine.body, scope)
  const { slots, captures } = scope.frame
  const inputs = [...parameters, ...captures.map(({ to }) => to)]
  const enter: Entry = (values) => {
    enterCall(routine.cost)
    const saved = slots.map((slot) => slot.value)
    for (const [at, slot] of inputs.entries()) slot.value = values[at] ?? null
    try {
      return run()
    } finally {
      for (const [at, slot] of slots.entries()) slot.value = saved[at] ?? null
      leaveCall()
    }
  }
  return { enter, alwaysReturns }
}

/** Fills `table` with the script's functions: all are declared before any is compiled, as they call each other. */
export function compileFunctions(unit: Unit, table: Map<string, Method>): void {
  const types = new LexicalScope(unit, new Frame('void', false))
  const declared = unit.program.functions.map((node) => {
    const key = methodKey(node.name, node.parameters.length)
    if (table.has(key))
      throw badArgument(`invalid function definition: found duplicate function [${key}].`, node.at)
    const returns = node.type === 'void' ? 'void' : types.type(node.type, node.at)
    const parameters = node.parameters.map(({ type, at }) => ({ type: types.type(type, at), nullable: true }))
    const link: { enter?: Entry } = {}
    table.set(key, { returns, parameters, invoke: (...args) => link.enter?.(args) ?? null })
    return { node, returns, link }
  })
  for (const { node, returns, link } of declared) {
    const { enter, alwaysReturns } = compileRoutine(node, new LexicalScope(unit, new Frame(returns, false)))
    if (!alwaysReturns && returns !== 'void') {
      const name = `function [${node.name}] with [${node.parameters.length}] parameters`
      throw badArgument(
        `invalid function definition: not all paths provide a return value for ${name}`,
        node.at,
      )
    }
    link.enter = enter
  }
}

export function compileLambda(node: ExpressionOf<'lambda'>, scope: LexicalScope): Code {
  const frame = new Frame('def', scope.frame.seesEnvironment)
  const { enter } = compileRoutine(node, scope.child(frame))
  const types = node.parameters.map(({ type, at }) => scope.type(type, at))
  const create = (): Lambda => {
    allocateElements(frame.captures.length + 2)
    const captured = frame.captures.map(({ from }) => from.value)
    return new Lambda((...args) => {
      const values = types.map((type, at) => castValue(scope.library, args[at] ?? null, type))
      return enter([...values, ...captured]) as Value
    }, types.length)
  }
  return typed('Lambda', placed(node.at, create))
}

/** No method of the library takes more arguments. */
const ARITIES = [0, 1, 2, 3, 4, 5, 6, 7, 8]

export function compileReference({ owner, name, at }: ExpressionOf<'reference'>, scope: LexicalScope): Code {
  const { library, unit } = scope
  const call = callSite(library, name)
  if (scope.defines(owner) || scope.outside(owner)) {
    const receiver = boxed(readVariable({ name: owner, at }, scope))
    return typed('Lambda', () => {
      const self = receiver()
      return new Lambda((...args) => call(self, args))
    })
  }

  const type = owner === 'this' ? undefined : scope.type(owner, at)
  const statics = ARITIES.map((arity) =>
    type ? library.static(type, name, arity) : unit.functions.get(methodKey(name, arity)),
  )
  if (!ARITIES.some((arity) => statics[arity] ?? (type && library.method(type, name, arity)))) {
    throw badArgument(`function reference [${owner}::${name}] not found`, at)
  }
  const reference = new Lambda((...args) => {
    const method = statics[args.length]
    return method ? invokeBoxed(library, method, [], args) : call(args[0] ?? null, args.slice(1))
  })
  return constant('Lambda', reference)
}
