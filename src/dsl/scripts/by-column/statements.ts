// A script's statements, run on a whole batch at once. Each takes the documents that reach it and gives those
// that go on. A document drops out when it returns, or when something about it is unknown; its result then stays NaN.
import type {
  Declarator,
  Expression,
  ExpressionOf,
  Program,
  Statement,
  Type,
} from '../../../painless/syntax/tree.js'
import type { ByColumn } from '../../resolved/doc-cursor.js'
import { readOfField } from './doc-reads.js'
import { type CompiledScript, ExpressionTranslator, expressionsIn } from './expressions.js'
import { ARITHMETIC, choose, rowsKnown, rowsWhere } from './loops.js'
import {
  type Active,
  arithmetic,
  cast,
  type Frame,
  NotByColumn,
  refuse,
  type Vector,
  type VectorType,
} from './vector.js'

interface Run extends Frame {
  /** What the documents that have returned gave; absent until some have. */
  result: Float64Array | undefined
}

/** `null` if no document goes on. */
type Step = (run: Run, active: Active) => Active | null

const NUMBER_TYPES: readonly string[] = ['boolean', 'int', 'long', 'double']
/** A variable of these types cannot be changed through a method, so a fragment may as well declare it again. */
const IMMUTABLE_TYPES: readonly string[] = ['String', 'ZonedDateTime', 'Instant']
const READS: readonly string[] = ['name', 'field', 'index', 'literal', 'conditional', 'elvis']

/** The script by column; `undefined` if it has a loop or anything else that needs one document at a time. */
export function translate(program: Program, script: CompiledScript, returns: Type): ByColumn | undefined {
  try {
    const step = new StatementTranslator(program, script, returns).step(program.body, true)
    return (batch) => {
      const run: Run = { batch, variables: [], result: undefined }
      step(run, undefined)
      const results = batch.allocate()
      if (run.result) results.set(run.result)
      return run.result ? results : results.fill(Number.NaN)
    }
  } catch (error) {
    if (error instanceof NotByColumn) return undefined
    throw error
  }
}

class StatementTranslator {
  private readonly program: Program
  private readonly script: CompiledScript
  private readonly returns: Type
  private readonly expressions: ExpressionTranslator
  /** The declared type of each slot. */
  private readonly slots: Type[] = []

  constructor(program: Program, script: CompiledScript, returns: Type) {
    this.program = program
    this.script = script
    this.returns = returns
    this.expressions = new ExpressionTranslator(script)
  }

  /** An expression in the last statement is the script's result. */
  step(node: Statement, isLast: boolean): Step {
    switch (node.kind) {
      case 'block':
        return sequence(node.body.map((each, at) => this.step(each, isLast && at === node.body.length - 1)))
      case 'return':
        return returning(this.expressions.vectorAs(node.value ?? refuse(), this.returns))
      case 'expression':
        if (isLast) return returning(this.expressions.vectorAs(node.expression, this.returns))
        return node.expression.kind === 'assign' ? this.assignment(node.expression) : refuse()
      case 'declare':
        return sequence(node.variables.map((variable) => this.declaration(node.type, variable)))
      case 'if': {
        const test = this.expressions.vectorAs(node.test, 'boolean')
        return branching(
          test,
          this.step(node.yes, isLast),
          node.no ? this.step(node.no, isLast) : sequence([]),
        )
      }
      default:
        return refuse()
    }
  }

  private declaration(type: Type, { name, at, value = refuse() }: Declarator): Step {
    const { expressions } = this
    const code = this.script.codes.get(value) ?? refuse()
    const isFixed = !this.program.reassigned.has(name)
    const declaration: Statement = { kind: 'declare', at, type, variables: [{ name, at, value }] }
    const holdsObject = !NUMBER_TYPES.includes(type) && !NUMBER_TYPES.includes(code.held) && !code.asDouble
    const isImmutable =
      IMMUTABLE_TYPES.includes(code.held) || expressionsIn(value).every(({ kind }) => READS.includes(kind))
    const isKnown = code.constant === true && (type === 'def' || type === code.type)
    if (isFixed && (isKnown || (holdsObject && isImmutable))) {
      const check = isKnown ? undefined : this.checkOf(declaration, value, type)
      expressions.variables.set(name, { declaration, value })
      return check ? assigning(this.slots.push(type) - 1, check) : sequence([])
    }
    const vector = expressions.vectorAs(value, type)
    // The compiler does not say whether a `def` that changes its type is a number or a boolean.
    if (type === 'def' && vector.type === 'boolean' && !isFixed) refuse()
    const slot = this.slots.push(type) - 1
    expressions.variables.set(name, { slot, isBoolean: vector.type === 'boolean' })
    return assigning(slot, vector)
  }

  /** Unknown for the documents on which the declaration fails, whether or not its variable is used. */
  private checkOf(declaration: Statement, value: Expression, type: Type): Vector {
    const [field, methods] = this.expressions.methodsOnField(value) ?? []
    const isDate =
      field?.kind === 'date' && methods?.join() === 'getValue' && ['def', 'ZonedDateTime'].includes(type)
    const millis = isDate ? readOfField(field, ['getValue', 'getMillis']) : undefined
    const zero: Statement = {
      kind: 'return',
      at: value.at,
      value: { kind: 'literal', at: value.at, type: 'int', value: 0 },
    }
    return millis ?? this.expressions.byRows([declaration, zero], value, 'int')
  }

  private assignment({ target, operator, value }: ExpressionOf<'assign'>): Step {
    const { expressions } = this
    const variable = target.kind === 'name' ? expressions.variables.get(target.name) : undefined
    if (target.kind !== 'name' || !variable || !('slot' in variable)) refuse()
    const { slot } = variable
    const declared = this.slots[slot] ?? refuse()
    if (operator === '') {
      const vector = expressions.vectorAs(value, declared)
      return (vector.type === 'boolean') === variable.isBoolean ? assigning(slot, vector) : refuse()
    }
    // A compound assignment casts its result back to the type that the variable holds.
    const type = declared === 'def' ? this.heldType(target.name) : declared
    if (!NUMBER_TYPES.includes(type)) refuse()
    const old: Vector = {
      type: type as VectorType,
      needsActive: false,
      compute: ({ variables }) => variables[slot] as Float64Array,
    }
    return assigning(slot, cast(arithmetic(operator, old, expressions.vector(value)), type))
  }

  /** The type that the compiler has found a `def` variable to keep, or else `def`. */
  private heldType(name: string): Type {
    const uses = [...this.script.codes].filter(([node]) => node.kind === 'name' && node.name === name)
    const [held = 'def', other] = new Set(uses.map(([, code]) => code.held))
    return other === undefined ? held : 'def'
  }
}

function sequence(steps: readonly Step[]): Step {
  return (run, reaching) => {
    let active: Active | null = reaching
    for (const step of steps) if (active !== null) active = step(run, active)
    return active
  }
}

/** `values` for the active documents, and `old` for the others. */
function blend(
  { batch }: Frame,
  active: Active,
  values: Float64Array,
  old: Float64Array | undefined,
): Float64Array {
  if (!active) return values
  const out = batch.allocate()
  choose(active, values, old ?? batch.allocate().fill(Number.NaN), out)
  return out
}

function returning(vector: Vector): Step {
  return (run, active) => {
    run.result = blend(run, active, vector.compute(run, active), run.result)
    return null
  }
}

function assigning(slot: number, vector: Vector): Step {
  return (run, active) => {
    const values = vector.compute(run, active)
    run.variables[slot] = blend(run, active, values, run.variables[slot])
    if (!values.includes(Number.NaN)) return active
    const known = run.batch.allocate()
    rowsKnown(values, active, known)
    return known
  }
}

function branching(test: Vector, yes: Step, no: Step): Step {
  return (run, active) => {
    const tested = test.compute(run, active)
    const [after, other] = ([1, 0] as const).map((outcome) => {
      const reaching = run.batch.allocate()
      rowsWhere(tested, outcome, active, reaching)
      return (outcome === 1 ? yes : no)(run, reaching)
    })
    if (!after || !other) return after ?? other ?? null
    const both = run.batch.allocate()
    ARITHMETIC['+']?.(after, other, both)
    return both
  }
}
