import { LRUCache } from 'lru-cache'
import { illegalArgument } from '../../common/errors.js'
import { SCRIPT_LIMITS } from '../runtime/budget.js'
import { ExpressionParser } from './expression-parser.js'
import type { Declarator, Expression, FunctionDeclaration, Program, Statement, StatementOf } from './tree.js'

const programs = new LRUCache<string, Program>({
  max: 200,
  maxSize: 16 * SCRIPT_LIMITS.sourceBytes,
  sizeCalculation: (_, source) => source.length + 1,
})

/** The syntax tree of a source. A mistake in it is thrown as a `JavaException` that has its place. */
export function parseProgram(source: string): Program {
  const cached = programs.get(source)
  if (cached) return cached
  const bytes = Buffer.byteLength(source)
  if (bytes > SCRIPT_LIMITS.sourceBytes) {
    throw illegalArgument(
      `exceeded max allowed inline script size in bytes [${SCRIPT_LIMITS.sourceBytes}] with size [${bytes}]`,
    )
  }
  const program = new Parser(source).program()
  programs.set(source, program)
  return program
}

class Parser extends ExpressionParser {
  private readonly statementStarts: number[] = []

  program(): Program {
    const functions: FunctionDeclaration[] = []
    while (this.seesTypeAndName() && this.sees('(', this.typeLength() + 1)) functions.push(this.function())
    const body: Statement[] = []
    while (this.peek().kind !== 'end') body.push(this.statement())
    const { reassigned, statementStarts } = this
    return { functions, body: { kind: 'block', at: 0, body }, reassigned, statementStarts }
  }

  protected block(): Statement {
    const { at } = this.peek()
    this.expect('{')
    const body: Statement[] = []
    while (!this.take('}')) body.push(this.statement())
    return { kind: 'block', at, body }
  }

  private function(): FunctionDeclaration {
    const { position } = this
    const head = this.parameter()
    this.expect('(')
    const parameters = this.separated(')', () => this.parameter())
    return { ...head, parameters, body: this.block(), cost: this.position - position }
  }

  private statement(): Statement {
    const { at } = this.peek()
    this.statementStarts.push(at)
    return this.nested(() => {
      if (this.take('if')) return this.if(at)
      if (this.take('while')) return this.while(at)
      if (this.take('for')) return this.for(at)
      if (this.take('try')) return this.try(at)
      const statement = this.simpleStatement(at)
      if (!this.take(';') && !this.seesEnd()) throw this.unexpected("{<EOF>, ';'}")
      return statement
    })
  }

  /** The last statement of a block or script needs no semicolon. */
  private seesEnd(): boolean {
    return this.sees('}') || this.peek().kind === 'end'
  }

  private simpleStatement(at: number): Statement {
    if (this.take('do')) return this.do(at)
    if (this.take('break')) return { kind: 'break', at }
    if (this.take('continue')) return { kind: 'continue', at }
    if (this.take('throw')) return { kind: 'throw', at, value: this.expression() }
    if (!this.take('return')) return this.declarationOrExpression(at)
    return { kind: 'return', at, value: this.sees(';') || this.seesEnd() ? undefined : this.expression() }
  }

  private declarationOrExpression(at: number): Statement {
    if (!this.seesTypeAndName()) return { kind: 'expression', at, expression: this.expression() }
    const type = this.type()
    const variables: Declarator[] = []
    do {
      const name = this.name()
      variables.push({ name: name.text, at: name.at, value: this.take('=') ? this.expression() : undefined })
    } while (this.take(','))
    return { kind: 'declare', at, type, variables }
  }

  private body(): Statement {
    return this.sees('{') ? this.block() : this.statement()
  }

  private loopBody(): Statement {
    const { at } = this.peek()
    return this.take(';') ? { kind: 'block', at, body: [] } : this.body()
  }

  private condition(): Expression {
    this.expect('(')
    const test = this.expression()
    this.expect(')')
    return test
  }

  private if(at: number): Statement {
    return {
      kind: 'if',
      at,
      test: this.condition(),
      yes: this.body(),
      no: this.take('else') ? this.body() : undefined,
    }
  }

  private while(at: number): Statement {
    const { position } = this
    const test = this.condition()
    return { kind: 'loop', at, test, body: this.loopBody(), testsFirst: true, cost: this.position - position }
  }

  private do(at: number): Statement {
    const { position } = this
    const body = this.block()
    this.expect('while')
    return {
      kind: 'loop',
      at,
      body,
      test: this.condition(),
      testsFirst: false,
      cost: this.position - position,
    }
  }

  private for(at: number): Statement {
    const { position } = this
    this.expect('(')
    if (this.sees('in', 1) || (this.seesTypeAndName() && this.sees(':', this.typeLength() + 1))) {
      const variable = this.looseParameter()
      this.next()
      const source = this.expression()
      this.expect(')')
      return { kind: 'each', at, variable, source, body: this.loopBody(), cost: this.position - position }
    }
    const start = this.sees(';') ? undefined : this.declarationOrExpression(this.peek().at)
    this.expect(';')
    const test = this.sees(';') ? undefined : this.expression()
    this.expect(';')
    const step = this.sees(')') ? undefined : this.expression()
    this.expect(')')
    const body = this.loopBody()
    return { kind: 'loop', at, start, test, step, body, testsFirst: true, cost: this.position - position }
  }

  private try(at: number): Statement {
    const body = this.block()
    const handlers: StatementOf<'try'>['handlers'][number][] = []
    do {
      this.expect('catch')
      this.expect('(')
      const variable = this.parameter()
      this.expect(')')
      handlers.push({ variable, body: this.block() })
    } while (this.sees('catch'))
    return { kind: 'try', at, body, handlers }
  }
}
