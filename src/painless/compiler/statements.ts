import { spend, spendTurn } from '../runtime/budget.js'
import { JavaArray, JavaCollection } from '../runtime/collections.js'
import { badArgument, JavaException, located, nullPointer } from '../runtime/exception.js'
import { elementType } from '../runtime/library.js'
import { classOf, type Raw, type Value } from '../runtime/value.js'
import type { Declarator, Statement, StatementOf, Type } from '../syntax/tree.js'
import { boxed, type Code, constant, defaultOf, placed, type Run, typed } from './code.js'
import { convert } from './conversions.js'
import type { LexicalScope } from './scope.js'

const BREAK = Symbol('break')
const CONTINUE = Symbol('continue')

/** How a statement ended: `undefined` to go on, a jump, or the value that was returned. */
type Outcome = Raw | typeof BREAK | typeof CONTINUE | undefined

interface Step {
  readonly run: Run<Outcome>
  /** The next statement cannot be reached. */
  readonly leaves?: boolean
}

interface Position {
  /** An expression here is the result. */
  readonly isLast: boolean
  /** The innermost loop. Compiling a `break` marks it, since the code after the loop is then reachable. */
  readonly loop?: { breaks: boolean }
}

const NOTHING: Step = { run: () => undefined }

/** Throwing is slow, so a caught exception counts as this many steps. */
const THROW_STEPS = 200

/** The body of a script, function or lambda. If it may run off its end, it then gives its type's default. */
export function compileBody(body: Statement, scope: LexicalScope): { run: Run; alwaysReturns: boolean } {
  const { run, leaves = false } = compileStatement(body, scope, { isLast: true })
  if (leaves) return { run: run as Run, alwaysReturns: true }
  const fallback = defaultOf(scope.frame.returns)
  return { run: () => (run() as Raw | undefined) ?? fallback, alwaysReturns: false }
}

function compileStatement(node: Statement, scope: LexicalScope, position: Position): Step {
  switch (node.kind) {
    case 'block':
      return compileBlock(node, scope.child(), position)
    case 'expression':
      return compileExpressionStatement(node, scope, position)
    case 'declare':
      return sequence(node.variables.map((variable) => compileDeclarator(node.type, variable, scope)))
    case 'if':
      return compileIf(node, scope, position)
    case 'loop':
      return compileLoop(node, scope.child())
    case 'each':
      return compileEach(node, scope.child())
    case 'break':
    case 'continue':
      return compileJump(node, position)
    case 'return':
      return compileReturn(node, scope)
    case 'throw':
      return compileThrow(node, scope)
    case 'try':
      return compileTry(node, scope, position)
  }
}

function compileBlock({ body }: StatementOf<'block'>, scope: LexicalScope, position: Position): Step {
  const steps: Step[] = []
  for (const statement of body) {
    if (steps.at(-1)?.leaves) throw badArgument('Unreachable statement.', statement.at)
    const isLast = position.isLast && steps.length === body.length - 1
    steps.push(compileStatement(statement, scope, { ...position, isLast }))
  }
  return sequence(steps)
}

/** Joins statements as a balanced tree of pairs, which runs faster than a loop and keeps the call stack shallow. */
function sequence(steps: readonly Step[]): Step {
  if (steps.length <= 1) return steps[0] ?? NOTHING
  const middle = steps.length >> 1
  const [first, second] = [sequence(steps.slice(0, middle)), sequence(steps.slice(middle))]
  if (first === NOTHING) return second
  const [a, b] = [first.run, second.run]
  const run = (): Outcome => {
    const outcome = a()
    return outcome === undefined ? b() : outcome
  }
  return { run, leaves: second.leaves }
}

const HAS_EFFECT = ['assign', 'method', 'call', 'new']

function compileExpressionStatement(
  { expression, at }: StatementOf<'expression'>,
  scope: LexicalScope,
  position: Position,
): Step {
  const { returns } = scope.frame
  const isResult = position.isLast && returns !== 'void'
  if (!HAS_EFFECT.includes(expression.kind)) {
    if (isResult) return returning(scope.compileAs(expression, returns, 'argument'))
    scope.compile(expression)
    throw badArgument('not a statement: the result is not used', at)
  }
  const code = scope.compile(expression)
  if (isResult && code.type !== 'void') {
    return returning(convert(scope.library, code, { type: returns, conversion: 'argument' }, expression.at))
  }
  const { run } = code
  return { run: () => void run() }
}

const returning = (code: Code): Step => ({ run: code.type === 'def' ? boxed(code) : code.run, leaves: true })

function compileReturn({ value, at }: StatementOf<'return'>, scope: LexicalScope): Step {
  const { returns } = scope.frame
  if (value && returns !== 'void') return returning(scope.compileAs(value, returns, 'argument'))
  if (!value && (returns === 'void' || returns === 'def')) return returning(constant('null', null))
  throw badArgument(value ? 'a [void] function cannot return a value' : `a [${returns}] must be returned`, at)
}

function compileDeclarator(written: Type, { name, at, value }: Declarator, scope: LexicalScope): Step {
  const type = scope.type(written, at)
  const first = value ? scope.compileAs(value, type) : constant(type, defaultOf(type))
  const { slot, held, known } = scope.declare({ name, type, at }, first)
  if (known) return NOTHING
  const run = held === 'def' ? boxed(first) : first.run
  return {
    run: () => {
      slot.value = run()
      return undefined
    },
  }
}

function compileIf(node: StatementOf<'if'>, scope: LexicalScope, position: Position): Step {
  const test = scope.compileAs(node.test, 'boolean').run
  const yes = compileStatement(node.yes, scope.child(), position)
  const no = node.no ? compileStatement(node.no, scope.child(), position) : NOTHING
  const [a, b] = [yes.run, no.run]
  if (no === NOTHING) return { run: () => (test() ? a() : undefined) }
  return { run: () => (test() ? a() : b()), leaves: yes.leaves && no.leaves }
}

function compileJump({ kind, at }: StatementOf<'break' | 'continue'>, { loop }: Position): Step {
  if (!loop) throw badArgument(`${kind === 'break' ? 'Break' : 'Continue'} statement outside of a loop.`, at)
  loop.breaks ||= kind === 'break'
  const jump = kind === 'break' ? BREAK : CONTINUE
  return { run: () => jump, leaves: true }
}

function compileLoop(node: StatementOf<'loop'>, scope: LexicalScope): Step {
  const start = node.start ? compileStatement(node.start, scope, { isLast: false }).run : NOTHING.run
  const condition = node.test ? scope.compileAs(node.test, 'boolean') : constant('boolean', true)
  const step = node.step ? scope.compile(node.step).run : NOTHING.run
  const loop = { breaks: false }
  const body = compileStatement(node.body, scope.child(), { isLast: false, loop }).run
  const [test, { cost, testsFirst }] = [condition.run, node]
  const run = (): Outcome => {
    start()
    for (let goesOn = !testsFirst || test(); goesOn; goesOn = test()) {
      spendTurn(cost)
      const outcome = body()
      if (outcome === BREAK) break
      if (outcome !== undefined && outcome !== CONTINUE) return outcome
      step()
    }
    return undefined
  }
  const isEndless = !node.test || (node.test.kind === 'literal' && node.test.value === true)
  return { run: placed(node.at, run), leaves: isEndless && !loop.breaks }
}

function compileEach(node: StatementOf<'each'>, scope: LexicalScope): Step {
  const source = scope.compile(node.source)
  if (
    source.type !== 'def' &&
    !elementType(source.type) &&
    !scope.library.isSubtype(source.type, 'Iterable')
  ) {
    throw badArgument(`Illegal for each type [${scope.library.qualified(source.type)}].`, node.source.at)
  }
  const { slot, type } = scope.declare(node.variable)
  const item = typed('def', () => slot.value)
  const cast = convert(scope.library, item, { type, conversion: 'explicit' }, node.variable.at).run
  const body = compileStatement(node.body, scope.child(), { isLast: false, loop: { breaks: false } }).run
  const collection = boxed(source)
  const run = (): Outcome => {
    for (const value of elementsOf(collection())) {
      spendTurn(node.cost)
      slot.value = value
      slot.value = cast()
      const outcome = body()
      if (outcome === BREAK) break
      if (outcome !== undefined && outcome !== CONTINUE) return outcome
    }
    return undefined
  }
  return { run: placed(node.at, run) }
}

function elementsOf(value: Value): Iterable<Value> {
  if (value instanceof JavaCollection) return value
  if (value instanceof JavaArray) return value.elements
  if (value === null) throw nullPointer('cannot iterate over a null reference')
  throw badArgument(`Cannot iterate over [${classOf(value)}]`)
}

function compileThrow({ value, at }: StatementOf<'throw'>, scope: LexicalScope): Step {
  const { run } = scope.compileAs(value, 'Exception')
  const raise = (): never => {
    throw located(run() ?? nullPointer('cannot throw null'), at)
  }
  return { run: raise, leaves: true }
}

function compileTry(node: StatementOf<'try'>, scope: LexicalScope, position: Position): Step {
  const { library } = scope
  const body = compileStatement(node.body, scope, position)
  const handlers = node.handlers.map((handler) => {
    const inner = scope.child()
    const { type, slot, at } = inner.declare(handler.variable)
    if (!library.isSubtype(type, 'Exception')) throw badArgument(`[${type}] is not an exception`, at)
    return { type, slot, ...compileStatement(handler.body, inner, position) }
  })
  const run = (): Outcome => {
    try {
      return body.run()
    } catch (error) {
      // Limits, and errors that are not the script's own, match no handler.
      if (!(error instanceof JavaException)) throw error
      const handler = handlers.find(({ type }) => library.isSubtype(error.className, type))
      if (!handler) throw error
      spend(THROW_STEPS)
      handler.slot.value = error
      return handler.run()
    }
  }
  return { run, leaves: body.leaves && handlers.every((handler) => handler.leaves) }
}
