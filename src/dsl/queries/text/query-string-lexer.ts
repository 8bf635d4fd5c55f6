// The tokens of Lucene's classic query syntax.
import { SortliteError } from '../../../common/errors.js'

export type TokenKind =
  | 'AND'
  | 'OR'
  | 'NOT'
  | '+'
  | '-'
  | '('
  | ')'
  | ':'
  /** `[` or `{` */
  | 'open'
  /** `]` or `}` */
  | 'close'
  | 'bound'
  | 'boost'
  | 'slop'
  /** A `+`, `-` or `!` before a space, which is searched for as text. */
  | 'sign'
  | 'term'
  | 'prefix'
  | 'wildcard'
  | 'quoted'
  | 'regexp'
  | 'end'

export interface SyntaxToken {
  readonly kind: TokenKind
  /** As written, with its escapes. */
  readonly text: string
  readonly offset: number
}

/** A mistake in the syntax, as opposed to a value that does not fit its field. */
export class QuerySyntaxError extends SortliteError {
  constructor(reason: string) {
    super('parse_exception', reason)
  }
}

type Rule = readonly [TokenKind, RegExp]

const WORD_PART = String.raw`[^ \t\n\r\u3000!():^[\]"{}~*?\\/]|\\[^]`
const WORD = `(?![+-])(?:${WORD_PART})+`
const SPACE = /[ \t\n\r\u3000]*/y

/** The longest match wins, and of equal ones the first. */
const RULES: readonly Rule[] = [
  ['AND', /AND|&&/y],
  ['OR', /OR|\|\|/y],
  ['NOT', /NOT|!/y],
  ['+', /\+/y],
  ['-', /-/y],
  ['(', /\(/y],
  [')', /\)/y],
  [':', /:/y],
  ['open', /[[{]/y],
  ['boost', /\^\d+(\.\d+)?/y],
  ['slop', new RegExp(`~(?:${WORD_PART})*`, 'y')],
  ['sign', /[+\-!][ \t\n\r\u3000]/y],
  ['term', new RegExp(WORD, 'y')],
  ['prefix', new RegExp(`${WORD}\\*`, 'y')],
  ['wildcard', new RegExp(`(?![+-])(?:${WORD_PART}|[*?])+`, 'y')],
  ['quoted', /"(?:[^"\\]|\\[\s\S])*"/y],
  ['regexp', /\/(?:\\\/|[^/])*\//y],
]

const RANGE_RULES: readonly Rule[] = [
  ['close', /[\]}]/y],
  ['bound', /"(?:\\"|[^"])+"/y],
  ['bound', /[^ \]}]+/y],
]

/** Reads tokens as they are asked for, so that a text past a limit is not read to its end. */
export class QueryStringLexer {
  readonly #text: string
  readonly #ahead: SyntaxToken[] = []
  #offset = 0
  #rules = RULES

  constructor(text: string) {
    this.#text = text
  }

  peek(distance = 0): SyntaxToken {
    for (;;) {
      const token = this.#ahead[distance]
      if (token) return token
      this.#ahead.push(this.#read())
    }
  }

  next(): SyntaxToken {
    return this.#ahead.shift() ?? this.#read()
  }

  /** The next token, if it is of one of these kinds. */
  take(...kinds: TokenKind[]): SyntaxToken | undefined {
    return kinds.includes(this.peek().kind) ? this.next() : undefined
  }

  expect(kind: TokenKind): SyntaxToken {
    return this.take(kind) ?? this.reject(this.peek())
  }

  reject({ kind, text, offset }: SyntaxToken): never {
    return this.fail(`Encountered "${kind === 'end' ? '<EOF>' : text}" at column ${offset}.`)
  }

  fail(problem: string): never {
    throw new QuerySyntaxError(`Cannot parse '${this.#text}': ${problem}`)
  }

  unescape(text: string): string {
    return text.replace(/\\(u[0-9a-fA-F]{4}|[\s\S]?)/g, (_, escaped: string) => {
      if (escaped === '') this.fail('Term can not end with escape character.')
      if (escaped === 'u') this.fail('Truncated Unicode escape sequence.')
      return escaped.length > 1 ? String.fromCharCode(Number.parseInt(escaped.slice(1), 16)) : escaped
    })
  }

  #read(): SyntaxToken {
    const offset = this.#offset + this.#match(SPACE, this.#offset).length
    let token: SyntaxToken = { kind: 'end', text: '', offset }
    for (const [kind, pattern] of this.#rules) {
      const text = this.#match(pattern, offset)
      if (text.length > token.text.length) token = { kind, text, offset }
    }
    if (token.kind === 'end' && offset < this.#text.length) this.fail(`Lexical error at column ${offset}.`)
    if (token.kind === 'open') this.#rules = RANGE_RULES
    if (token.kind === 'close') this.#rules = RULES
    this.#offset = offset + token.text.length
    return token
  }

  #match(pattern: RegExp, offset: number): string {
    pattern.lastIndex = offset
    return pattern.exec(this.#text)?.[0] ?? ''
  }
}
