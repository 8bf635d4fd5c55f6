import { SCRIPT_LIMITS } from '../runtime/budget.js'
import { badArgument, type JavaException } from '../runtime/exception.js'
import { type Token, tokenize } from './lexer.js'
import type { Type } from './tree.js'

/** A place in a script's tokens. */
export class TokenReader {
  protected position = 0
  private readonly tokens: readonly Token[]
  private readonly end: Token
  private depth = 0

  constructor(source: string) {
    this.tokens = tokenize(source)
    this.end = { kind: 'end', text: '<EOF>', at: source.length }
  }

  protected peek(ahead = 0): Token {
    return this.tokens[this.position + ahead] ?? this.end
  }

  protected next(): Token {
    return this.tokens[this.position++] ?? this.end
  }

  protected sees(symbol: string, ahead = 0): boolean {
    const token = this.peek(ahead)
    return token.kind === 'symbol' && token.text === symbol
  }

  protected take(symbol: string): boolean {
    if (!this.sees(symbol)) return false
    this.position++
    return true
  }

  protected expect(symbol: string): void {
    if (!this.take(symbol)) throw this.unexpected(`'${symbol}'`)
  }

  protected name(): Token {
    if (this.peek().kind !== 'name') throw this.unexpected('ID')
    return this.next()
  }

  protected unexpected(wanted?: string): JavaException {
    const { kind, text, at } = this.peek()
    if (wanted) return badArgument(`unexpected token ['${text}'] was expecting one of [${wanted}].`, at)
    return badArgument(
      kind === 'end' ? 'unexpected end of script.' : `invalid sequence of tokens near ['${text}'].`,
      at,
    )
  }

  /** Items between commas, up to and including the closing symbol. */
  protected separated<T>(closer: string, item: () => T): T[] {
    const items: T[] = []
    if (this.take(closer)) return items
    do items.push(item())
    while (this.take(','))
    this.expect(closer)
    return items
  }

  protected nested<T>(parse: () => T): T {
    if (++this.depth > SCRIPT_LIMITS.nesting) throw tooDeep(this.peek().at)
    const node = parse()
    this.depth--
    return node
  }

  /** How many tokens from `ahead` on could spell a type; 0 if none do. */
  protected typeLength(ahead = 0): number {
    if (this.peek(ahead).kind !== 'name') return 0
    let end = ahead + 1
    while (this.sees('.', end) && this.peek(end + 1).kind === 'name') end += 2
    while (this.sees('[', end) && this.sees(']', end + 1)) end += 2
    return end - ahead
  }

  protected seesTypeAndName(): boolean {
    const length = this.typeLength()
    return length > 0 && this.peek(length).kind === 'name'
  }

  protected type(): Type {
    const length = this.typeLength()
    if (length === 0) throw this.unexpected('TYPE')
    return Array.from({ length }, () => this.next().text).join('')
  }
}

export function tooDeep(at: number): JavaException {
  return badArgument(`The script is nested deeper than the limit of [${SCRIPT_LIMITS.nesting}] levels.`, at)
}
