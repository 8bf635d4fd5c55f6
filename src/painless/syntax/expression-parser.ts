import { isNumeric } from '../runtime/numbers.js'
import { numberLiteral, stringLiteral } from './literals.js'
import { TokenReader } from './token-reader.js'
import type { Expression, Parameter, Statement } from './tree.js'

/** The binary operators by precedence, from the lowest to the highest. */
const LEVELS = [
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== != === !==',
  'instanceof',
  '< <= > >=',
  '<< >> >>>',
  '=~ ==~',
  '+ -',
  '* / %',
]

const PRECEDENCE = new Map(
  LEVELS.flatMap((level, rank) => level.split(' ').map((operator) => [operator, rank] as const)),
)

const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>|>>>)?=$/

const STARTS_OPERAND = ['(', '[', '!', '~', 'new', 'true', 'false', 'null']

export abstract class ExpressionParser extends TokenReader {
  protected readonly reassigned = new Set<string>()

  protected abstract block(): Statement

  protected expression(): Expression {
    return this.nested(() => {
      const left = this.binary(0)
      const { kind, text, at } = this.peek()
      if (this.take('?')) {
        const yes = this.expression()
        this.expect(':')
        return { kind: 'conditional', at, test: left, yes, no: this.expression() }
      }
      if (this.take('?:')) return { kind: 'elvis', at, left, right: this.expression() }
      if (kind !== 'symbol' || !ASSIGNMENT.test(text)) return left
      this.next()
      return this.assignment(at, left, text.slice(0, -1), this.expression())
    })
  }

  protected parameter(): Parameter {
    const type = this.type()
    const { text, at } = this.name()
    return { type, name: text, at }
  }

  /** A parameter whose type may be left out. */
  protected looseParameter(): Parameter {
    if (this.seesTypeAndName()) return this.parameter()
    const { text, at } = this.name()
    return { type: 'def', name: text, at }
  }

  private assignment(
    at: number,
    target: Expression,
    operator: string,
    value: Expression,
    yieldsOld = false,
  ): Expression {
    if (target.kind === 'name') this.reassigned.add(target.name)
    return { kind: 'assign', at, target, operator, value, yieldsOld }
  }

  private increment(at: number, target: Expression, symbol: string, yieldsOld: boolean): Expression {
    return this.assignment(
      at,
      target,
      symbol.charAt(0),
      { kind: 'literal', at, type: 'int', value: 1 },
      yieldsOld,
    )
  }

  private binary(lowest: number): Expression {
    let left = this.unary()
    for (;;) {
      const { text: operator, at } = this.peek()
      const rank = PRECEDENCE.get(operator) ?? -1
      if (rank < lowest || !this.take(operator)) return left
      left =
        operator === 'instanceof'
          ? { kind: 'instanceof', at, operand: left, type: this.type() }
          : { kind: 'binary', at, operator, left, right: this.binary(rank + 1) }
    }
  }

  private unary(): Expression {
    const { text, at } = this.peek()
    const operand = (): Expression => this.nested(() => this.unary())
    if (this.take('++') || this.take('--')) return this.increment(at, operand(), text, false)
    if (this.sees('-') && this.peek(1).kind === 'number') {
      this.next()
      return numberLiteral(this.next(), -1)
    }
    if (this.take('-') || this.take('+') || this.take('!') || this.take('~')) {
      return { kind: 'unary', at, operator: text, operand: operand() }
    }
    if (this.seesCast()) {
      this.next()
      const type = this.type()
      this.expect(')')
      return { kind: 'cast', at, type, operand: operand() }
    }
    return this.postfix(this.primary())
  }

  /** `(a) - b` subtracts and `(a)[0]` indexes, unless `a` is a primitive type. */
  private seesCast(): boolean {
    const length = this.sees('(') ? this.typeLength(1) : 0
    if (length === 0 || !this.sees(')', length + 1)) return false
    const name = this.peek(1).text
    if (length === 1 && (isNumeric(name) || name === 'def' || name === 'boolean')) return true
    const { kind, text } = this.peek(length + 2)
    if (kind !== 'symbol') return kind !== 'end'
    return text === '[' ? /^[A-Z]/.test(name) : STARTS_OPERAND.includes(text)
  }

  private postfix(start: Expression): Expression {
    let receiver = start
    for (;;) {
      const { text, at } = this.peek()
      if (this.take('.') || this.take('?.')) {
        const member = { at, receiver, name: this.name().text, nullSafe: text === '?.' }
        receiver = this.sees('(')
          ? { kind: 'method', ...member, args: this.args() }
          : { kind: 'field', ...member }
      } else if (this.take('[')) {
        receiver = { kind: 'index', at, receiver, index: this.expression() }
        this.expect(']')
      } else {
        return this.take('++') || this.take('--') ? this.increment(at, receiver, text, true) : receiver
      }
    }
  }

  private primary(): Expression {
    const { kind, text, at } = this.peek()
    if (kind === 'number') return numberLiteral(this.next(), 1)
    if (kind === 'string') return stringLiteral(this.next())
    if (kind === 'regex') {
      const end = this.next().text.lastIndexOf('/')
      return { kind, at, pattern: text.slice(1, end), flags: text.slice(end + 1) }
    }
    if (kind === 'name') {
      this.next()
      return this.sees('(') ? { kind: 'call', at, name: text, args: this.args() } : { kind, at, name: text }
    }
    if (this.take('true') || this.take('false'))
      return { kind: 'literal', at, type: 'boolean', value: text === 'true' }
    if (this.take('null')) return { kind: 'literal', at, type: 'null', value: null }
    if (this.take('[')) return this.collection(at)
    if (this.take('new')) return this.creation(at)
    if (!this.take('(')) throw this.unexpected()
    const inner = this.expression()
    this.expect(')')
    return inner
  }

  private collection(at: number): Expression {
    if (this.take(']')) return { kind: 'list', at, items: [] }
    if (this.take(':')) {
      this.expect(']')
      return { kind: 'map', at, entries: [] }
    }
    const first = this.expression()
    if (!this.take(':')) return { kind: 'list', at, items: this.rest(first, () => this.expression()) }
    const entries = this.rest([first, this.expression()] as const, () => {
      const key = this.expression()
      this.expect(':')
      return [key, this.expression()] as const
    })
    return { kind: 'map', at, entries }
  }

  private rest<T>(first: T, item: () => T): T[] {
    const items = [first]
    while (this.take(',')) items.push(item())
    this.expect(']')
    return items
  }

  private creation(at: number): Expression {
    const type = this.type()
    if (type.endsWith('[]')) {
      this.expect('{')
      return { kind: 'filledArray', at, type, items: this.separated('}', () => this.expression()) }
    }
    const sizes: Expression[] = []
    while (this.take('[')) {
      sizes.push(this.expression())
      this.expect(']')
    }
    if (sizes.length === 0) return { kind: 'new', at, type, args: this.args() }
    return { kind: 'sizedArray', at, type: type + '[]'.repeat(sizes.length), sizes }
  }

  /** Lambdas and method references can only be arguments. */
  private args(): Expression[] {
    this.expect('(')
    return this.separated(')', () => {
      if (this.seesLambda()) return this.nested(() => this.lambda())
      const { at } = this.peek()
      if (!this.sees('::', this.sees('this') ? 1 : this.typeLength())) return this.expression()
      const owner = this.take('this') ? 'this' : this.type()
      this.expect('::')
      return { kind: 'reference', at, owner, name: this.take('new') ? 'new' : this.name().text }
    })
  }

  private seesLambda(): boolean {
    if (!this.sees('(')) return this.sees('->', 1) || this.sees('->', this.typeLength() + 1)
    let ahead = 1
    while (this.typeLength(ahead) > 0 || this.sees(',', ahead)) ahead += this.typeLength(ahead) || 1
    return this.sees(')', ahead) && this.sees('->', ahead + 1)
  }

  private lambda(): Expression {
    const { position } = this
    const { at } = this.peek()
    const parameters = this.take('(')
      ? this.separated(')', () => this.looseParameter())
      : [this.looseParameter()]
    this.expect('->')
    const body: Statement = this.sees('{')
      ? this.block()
      : { kind: 'expression', at, expression: this.expression() }
    return { kind: 'lambda', at, parameters, body, cost: this.position - position }
  }
}
