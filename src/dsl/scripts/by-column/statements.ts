// A script's statements as steps.
import type {
  Declarator,
  Expression,
  ExpressionOf,
  Program,
  Statement,
  Type,
} from '../../../painless/syntax/tree.js'
import type { PerDocument } from '../../resolved/doc-cursor.js'
import { type CompiledScript, ExpressionTranslator, expressionsIn } from './expressions.js'
import { scriptBound } from './script-bound.js'
import { assigning, branching, type Run, returning, type Step, sequence } from './steps.js'
import {
  arithmetic,
  cast,
  NotByColumn,
  refuse,
  type Vector,
  type VectorType,
  variableVector,
} from './vector.js'

export type ScriptColumns = Pick<PerDocument<unknown>, 'byColumn' | 'results'>

const NUMBER_TYPES: readonly string[] = ['boolean', 'int', 'long', 'double']
/** A variable of these types cannot be changed through a method, so a fragment may as well declare it again. */
const IMMUTABLE_TYPES: readonly string[] = ['String', 'ZonedDateTime', 'Instant']
const READS: readonly string[] = ['name', 'field', 'index', 'literal', 'conditional', 'elvis']

/** The script by column; `undefined` if it has a loop or anything else that needs one document at a time. */
export function translate(
  program: Program,
  script: CompiledScript,
  returns: Type,
): ScriptColumns | undefined {
  try {
    const translator = new StatementTranslator(program, script, returns)
    const step = translator.step(program.body, true)
    const { fields, hasFragments } = translator.expressions
    return {
      byColumn(batch) {
        const run: Run = { batch, variables: [], result: undefined }
        step.run(run, undefined)
        const results = batch.allocate()
        if (run.result) results.set(run.result)
        return run.result ? results : results.fill(Number.NaN)
      },
      results: hasFragments ? undefined : scriptBound(step, [...fields]),
    }
  } catch (error) {
    if (error instanceof NotByColumn) return undefined
    throw error
  }
}

class StatementTranslator {
  readonly expressions: ExpressionTranslator
  private readonly program: Program
  private readonly script: CompiledScript
  private readonly returns: Type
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
    const millis = isDate ? this.expressions.read(field, ['getValue', 'getMillis']) : undefined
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
    const old = variableVector(type as VectorType, slot)
    return assigning(slot, cast(arithmetic(operator, old, expressions.vector(value)), type))
  }

  /** The type that the compiler has found a `def` variable to keep, or else `def`. */
  private heldType(name: string): Type {
    const uses = [...this.script.codes].filter(([node]) => node.kind === 'name' && node.name === name)
    const [held = 'def', other] = new Set(uses.map(([, code]) => code.held))
    return other === undefined ? held : 'def'
  }
}
