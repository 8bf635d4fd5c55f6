// The syntax tree. `at` is an offset in the source: of the operator or member name where there is one.
import type { Raw } from '../runtime/value.js'

/** A type as it is written: `int`, `Map.Entry`, `def[][]`. Also `null`, the type of that literal. */
export type Type = string

type Nodes<Kinds> = {
  [Kind in keyof Kinds]: Readonly<{ kind: Kind; at: number } & Kinds[Kind]>
}[keyof Kinds]

export type Expression = Nodes<{
  literal: { type: Type; value: Raw }
  regex: { pattern: string; flags: string }
  name: { name: string }
  list: { items: readonly Expression[] }
  map: { entries: readonly (readonly [Expression, Expression])[] }
  unary: { operator: string; operand: Expression }
  binary: { operator: string; left: Expression; right: Expression }
  conditional: { test: Expression; yes: Expression; no: Expression }
  elvis: { left: Expression; right: Expression }
  instanceof: { operand: Expression; type: Type }
  cast: { type: Type; operand: Expression }
  /** `operator` is '' for `=`. `x++` is `x += 1` that yields the old value. */
  assign: { target: Expression; operator: string; value: Expression; yieldsOld: boolean }
  field: { receiver: Expression; name: string; nullSafe: boolean }
  index: { receiver: Expression; index: Expression }
  method: { receiver: Expression; name: string; args: readonly Expression[]; nullSafe: boolean }
  call: { name: string; args: readonly Expression[] }
  new: { type: Type; args: readonly Expression[] }
  /** `type` is the array's own. */
  sizedArray: { type: Type; sizes: readonly Expression[] }
  filledArray: { type: Type; items: readonly Expression[] }
  lambda: Routine
  reference: { owner: string; name: string }
}>

export type Statement = Nodes<{
  block: { body: readonly Statement[] }
  expression: { expression: Expression }
  declare: { type: Type; variables: readonly Declarator[] }
  if: { test: Expression; yes: Statement; no?: Statement }
  /** `for`, `while` and `do`. `cost` is the number of its tokens, which each turn charges to the budget. */
  loop: {
    start?: Statement
    test?: Expression
    step?: Expression
    body: Statement
    testsFirst: boolean
    cost: number
  }
  each: { variable: Parameter; source: Expression; body: Statement; cost: number }
  break: unknown
  continue: unknown
  return: { value?: Expression }
  throw: { value: Expression }
  try: { body: Statement; handlers: readonly { variable: Parameter; body: Statement }[] }
}>

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>

export interface Parameter {
  readonly type: Type
  readonly name: string
  readonly at: number
}

export interface Declarator {
  readonly name: string
  readonly at: number
  readonly value?: Expression
}

export interface Routine {
  readonly parameters: readonly Parameter[]
  readonly body: Statement
  /** The number of its tokens, which each call charges to the budget. */
  readonly cost: number
}

export interface FunctionDeclaration extends Routine, Parameter {}

export interface Program {
  readonly functions: readonly FunctionDeclaration[]
  readonly body: Statement
  /** The names that are assigned to anywhere, other than where they are declared. */
  readonly reassigned: ReadonlySet<string>
  /** Where each statement starts, ascending. */
  readonly statementStarts: readonly number[]
}
