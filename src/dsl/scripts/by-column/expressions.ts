// An expression as a vector. Arithmetic on fields becomes loops. Any other part, such as a look-up of a keyword
// in `params`, is left to the compiler's own closures, which the engine runs once for each distinct value.

import { SortliteError } from '../../../common/errors.js'
import type { Code } from '../../../painless/compiler/code.js'
import { Box, type Raw } from '../../../painless/runtime/value.js'
import type { Expression, ExpressionOf, Statement, Type } from '../../../painless/syntax/tree.js'
import type { Field } from '../../../schema/fields/field.js'
import type { DocCursor, PerDocument } from '../../resolved/doc-cursor.js'
import { UNKNOWN_SPAN } from '../../resolved/score-bound.js'
import { DocValues } from '../doc-values.js'
import { readOfField } from './doc-reads.js'
import { COMPARISONS, choose, MATH_OF_ONE, MATH_OF_TWO, negate, rowsWhere } from './loops.js'
import { isKnown, spanFrom, spanOfComparison, spanOfMath, spanOfMathOfTwo, union } from './spans.js'
import {
  type Active,
  arithmetic,
  cast,
  combined,
  constantVector,
  type Frame,
  leaf,
  mapped,
  NotByColumn,
  numeric,
  refuse,
  type Vector,
  type VectorType,
  variableVector,
  widen,
} from './vector.js'

/** What the compiler knows of a script. */
export interface CompiledScript {
  /** The type of each expression and, for a constant, its value. */
  readonly codes: ReadonlyMap<Expression, Code>
  /** A cursor on no document, to try whether a fragment compiles. */
  readonly checking: DocCursor
  /** Compiles some statements as a script of their own, which can read neither `_source` nor random numbers. */
  fragment(body: readonly Statement[], returns: Type): PerDocument<Raw>
}

/** A numeric or boolean variable has a slot in the frame. Any other is declared again by each fragment that uses it. */
export type Variable =
  | { readonly slot: number; readonly isBoolean: boolean }
  | { readonly declaration: Statement; readonly value: Expression }

/** Both sides of each branch are computed for every document, so a long script is better run one by one. */
const MAX_VECTORS = 256

const VECTOR_TYPES: readonly string[] = ['boolean', 'int', 'long', 'double']

const SCORE = leaf(
  'double',
  (batch) => batch.scores(),
  ({ score }) => spanFrom(0, score),
)
const RANDOM = leaf(
  'double',
  (batch) => batch.randoms(),
  () => spanFrom(0, 1),
)

export class ExpressionTranslator {
  readonly variables = new Map<string, Variable>()
  /** Those that are read by column. */
  readonly fields = new Set<Field>()
  /** Whether some part runs as the compiler's closures. */
  hasFragments = false
  private readonly script: CompiledScript
  private vectors = 0
  private drawsRandom = false

  constructor(script: CompiledScript) {
    this.script = script
  }

  /** The expression converted, without a cast, to a type. `def` takes any number. */
  vectorAs(node: Expression, type: Type): Vector {
    return attempt(() => widen(this.vector(node, type === 'boolean'), type)) ?? this.byRow(node, type)
  }

  /** `isTest` says whether a `def` is expected to be a boolean or a number. */
  vector(node: Expression, isTest = false): Vector {
    if (++this.vectors > MAX_VECTORS) refuse()
    const code = this.script.codes.get(node) ?? refuse()
    const type = VECTOR_TYPES.includes(code.held) ? code.held : code.held === 'def' ? undefined : refuse()
    if (type && code.constant) {
      const value = code.run()
      return typeof value === 'bigint' ? refuse() : constantVector(type as VectorType, Number(value))
    }
    const [only, second] = this.fieldsIn(node)
    const byLoops = () => attempt(() => this.byLoops(node, type ?? (isTest ? 'boolean' : 'mixed')))
    const byRow = () => attempt(() => this.byRow(node, type ?? (isTest ? 'boolean' : 'def')))
    const readsOneKeyword =
      only?.storage === 'text' && !second && !this.methodsOnField(node)?.[1][0]?.includes('size')
    return (readsOneKeyword ? (byRow() ?? byLoops()) : (byLoops() ?? byRow())) ?? refuse()
  }

  /** Runs statements on each active document. They must give a value of the type. */
  byRows(body: readonly Statement[], uses: Expression, returns: Type): Vector {
    const type =
      returns === 'def' ? 'mixed' : VECTOR_TYPES.includes(returns) ? (returns as VectorType) : refuse()
    const fragment = this.script.fragment([...new Set(this.declarationsFor(uses)), ...body], returns)
    try {
      fragment(this.script.checking)
    } catch (error) {
      throw error instanceof SortliteError ? new NotByColumn() : error
    }
    const code: PerDocument<number> = (cursor) => {
      const run = fragment(cursor)
      return () => toNumber(run(), type)
    }
    this.hasFragments = true
    return {
      type,
      needsActive: true,
      compute: ({ batch }, active) => batch.run(code, active),
      span: () => UNKNOWN_SPAN,
    }
  }

  /** `methods` are those called on `doc['f']`. */
  read(field: Field, methods: readonly string[]): Vector | undefined {
    const vector = readOfField(field, methods)
    if (vector) this.fields.add(field)
    return vector
  }

  private byRow(node: Expression, type: Type): Vector {
    return this.byRows([{ kind: 'return', at: node.at, value: node }], node, type)
  }

  private byLoops(node: Expression, type: string): Vector {
    const [field, methods] = this.methodsOnField(node) ?? []
    // Unless the compiler has given it a type, the chain names a method that does not exist.
    if (field && methods && type !== 'mixed') return widen(this.read(field, methods) ?? refuse(), type)
    switch (node.kind) {
      case 'name':
        return this.variable(node.name, type as VectorType)
      case 'cast':
        return cast(this.vector(node.operand, type === 'boolean'), node.type)
      case 'conditional':
        return choice(
          this.vectorAs(node.test, 'boolean'),
          this.branch(node.yes, type),
          this.branch(node.no, type),
        )
      case 'unary':
        if (node.operator === '!') return mapped('boolean', this.vectorAs(node.operand, 'boolean'), negate)
        return node.operator === '-'
          ? arithmetic('*', this.vector(node.operand), constantVector('int', -1))
          : refuse()
      case 'binary':
        return this.binary(node)
      case 'method':
        return this.math(node)
      default:
        return refuse()
    }
  }

  private branch(node: Expression, type: string): Vector {
    return widen(this.vector(node, type === 'boolean'), type)
  }

  private variable(name: string, type: VectorType): Vector {
    const variable = this.variables.get(name)
    if (!variable) return name === '_score' ? SCORE : refuse()
    if (!('slot' in variable) || variable.isBoolean !== (type === 'boolean')) refuse()
    return variableVector(type, variable.slot)
  }

  private binary({ operator, left, right }: ExpressionOf<'binary'>): Vector {
    if (operator === '&&' || operator === '||') {
      const [a, b] = [this.vectorAs(left, 'boolean'), this.vectorAs(right, 'boolean')]
      return operator === '&&'
        ? choice(a, b, constantVector('boolean', 0))
        : choice(a, constantVector('boolean', 1), b)
    }
    const [a, b] = [this.vector(left), this.vector(right)]
    const compare = Object.hasOwn(COMPARISONS, operator) ? COMPARISONS[operator] : undefined
    if (!compare) return arithmetic(operator, a, b)
    const areBooleans =
      a.type === 'boolean' && b.type === 'boolean' && (operator === '==' || operator === '!=')
    const span = spanOfComparison(operator, compare)
    return areBooleans
      ? combined('boolean', a, b, compare, span)
      : combined('boolean', numeric(a), numeric(b), compare, span)
  }

  private math({ receiver, name, args }: ExpressionOf<'method'>): Vector {
    if (receiver.kind !== 'name' || receiver.name !== 'Math' || this.variables.has('Math')) refuse()
    const [first, second] = args.map((arg) => this.vectorAs(arg, 'double'))
    if (!first) {
      // Which of a document's random numbers a second call gets depends on the branches before it.
      if (name !== 'random' || this.drawsRandom) refuse()
      this.drawsRandom = true
      return RANDOM
    }
    if (second) {
      const loop = (Object.hasOwn(MATH_OF_TWO, name) && MATH_OF_TWO[name]) || refuse()
      return combined('double', first, second, loop, spanOfMathOfTwo(name, loop))
    }
    const loop = (Object.hasOwn(MATH_OF_ONE, name) && MATH_OF_ONE[name]) || refuse()
    const result = mapped('double', first, loop, spanOfMath(name, loop))
    return name === 'round' ? cast(result, 'long') : result
  }

  /** For `doc['f'].value.year`, the field and `['getValue', 'getYear']`. It sees through variables. */
  methodsOnField(node: Expression): [Field, string[]] | undefined {
    const field = this.fieldAt(node)
    if (field) return [field, []]
    if (node.kind === 'name') {
      const variable = this.variables.get(node.name)
      return variable && 'value' in variable ? this.methodsOnField(variable.value) : undefined
    }
    const isMember = node.kind === 'field' || (node.kind === 'method' && node.args.length === 0)
    const inner = isMember ? this.methodsOnField(node.receiver) : undefined
    if (!isMember || !inner) return undefined
    const method =
      node.kind === 'method' ? node.name : `get${node.name.charAt(0).toUpperCase()}${node.name.slice(1)}`
    return [inner[0], [...inner[1], method]]
  }

  private fieldAt(node: Expression): Field | undefined {
    const code = this.script.codes.get(node)
    const value = code?.constant ? code.run() : undefined
    return value instanceof DocValues ? value.field : undefined
  }

  private fieldsIn(node: Expression): Field[] {
    return [...new Set([...this.reachableFrom(node)].flatMap((each) => this.fieldAt(each) ?? []))]
  }

  /** The declarations that a fragment needs, in order. It cannot see a variable that has a slot. */
  private declarationsFor(node: Expression): Statement[] {
    return [...this.reachableFrom(node)]
      .flatMap((each) => {
        const variable = each.kind === 'name' ? this.variables.get(each.name) : undefined
        if (each.kind === 'assign') refuse()
        return !variable ? [] : 'slot' in variable ? refuse() : variable.declaration
      })
      .sort((a, b) => a.at - b.at)
  }

  /** The expressions within one, and within the values of the variables that it names. */
  private reachableFrom(node: Expression, found = new Set<Expression>()): Set<Expression> {
    for (const each of expressionsIn(node)) {
      if (found.has(each)) continue
      found.add(each)
      const variable = each.kind === 'name' ? this.variables.get(each.name) : undefined
      if (variable && 'value' in variable) this.reachableFrom(variable.value, found)
    }
    return found
  }
}

/** A syntax tree's nodes, itself among them. Statements within a lambda are included, and do no harm. */
export function expressionsIn(tree: object, found: Expression[] = []): Expression[] {
  if ('kind' in tree) found.push(tree as Expression)
  if ('kind' in tree && tree.kind === 'literal') return found
  for (const part of Object.values(tree))
    if (typeof part === 'object' && part !== null) expressionsIn(part, found)
  return found
}

function attempt(translate: () => Vector): Vector | undefined {
  try {
    return translate()
  } catch (error) {
    if (error instanceof NotByColumn) return undefined
    throw error
  }
}

/** A `float` is unknown, because the arithmetic on it would have to round. */
function toNumber(raw: Raw, type: VectorType): number {
  if (type === 'boolean') return Number(raw)
  const value = raw instanceof Box && VECTOR_TYPES.includes(raw.type) ? raw.value : raw
  return typeof value === 'number' ? value : Number.NaN
}

function choice(test: Vector, yes: Vector, no: Vector): Vector {
  const branch = (
    vector: Vector,
    frame: Frame,
    active: Active,
    tested: Float64Array,
    outcome: 0 | 1,
  ): Float64Array => {
    if (!vector.needsActive) return vector.compute(frame, active)
    const reached = frame.batch.allocate()
    rowsWhere(tested, outcome, active, reached)
    return vector.compute(frame, reached)
  }
  return {
    type: yes.type,
    needsActive: test.needsActive || yes.needsActive || no.needsActive,
    compute(frame, active) {
      const tested = test.compute(frame, active)
      const out = frame.batch.allocate()
      choose(tested, branch(yes, frame, active, tested, 1), branch(no, frame, active, tested, 0), out)
      return out
    },
    span(frame) {
      const tested = test.span(frame)
      if (!isKnown(tested)) return tested
      if (tested.low === tested.high) return (tested.low === 1 ? yes : no).span(frame)
      return union(yes.span(frame), no.span(frame))
    },
  }
}
