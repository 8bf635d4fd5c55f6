import { unsupported } from '../../../common/errors.js'
import { castToInt } from '../../../common/java-numbers.js'
import { LIMITS } from '../../../common/limits.js'
import type { Clause } from '../../resolved/clause.js'
import { booleanClause, boosted } from '../clauses/compound.js'
import { readBoost } from '../define-query.js'
import { QueryStringLexer, type SyntaxToken, type TokenKind } from './query-string-lexer.js'
import type { Operator } from './text-options.js'

/** The name before a colon; `undefined` where the default fields apply. */
export type FieldPrefix = string | undefined

export interface TextBound {
  readonly value: string
  readonly inclusive: boolean
}

/** What the pieces of a query string mean. A piece without tokens gives `undefined`. */
export interface ClauseFactory {
  words(fieldName: FieldPrefix, text: string): Clause | undefined
  phrase(fieldName: FieldPrefix, text: string, slop: number | undefined): Clause | undefined
  prefix(fieldName: FieldPrefix, text: string): Clause | undefined
  /** The pattern still has its escapes. */
  wildcard(fieldName: FieldPrefix, pattern: string): Clause | undefined
  /** `edits` is what follows the tilde, which may be nothing. */
  fuzzy(fieldName: FieldPrefix, text: string, edits: string): Clause | undefined
  regexp(fieldName: FieldPrefix, pattern: string): Clause | undefined
  range(fieldName: FieldPrefix, from: TextBound | undefined, to: TextBound | undefined): Clause | undefined
}

interface Entry {
  occur: 'must' | 'should' | 'mustNot'
  readonly clause: Clause
}

/** These bind to the word before them, which therefore does not join a run of plain words. */
const BINDING: readonly TokenKind[] = [':', 'slop', 'boost', 'AND', 'OR']

/**
 * Lucene's classic syntax. It has no precedence: `AND` and `OR` only mark their two neighbours as required
 * or optional, so `a AND b OR c` is `+a +b c`.
 */
export class QueryStringParser {
  readonly #tokens: QueryStringLexer
  readonly #operator: Operator
  readonly #clauses: ClauseFactory

  constructor(text: string, operator: Operator, clauses: ClauseFactory) {
    this.#tokens = new QueryStringLexer(text)
    this.#operator = operator
    this.#clauses = clauses
  }

  parse(): Clause | undefined {
    const clause = this.#group(undefined, 0)
    this.#tokens.expect('end')
    return clause
  }

  #group(fieldName: FieldPrefix, depth: number): Clause | undefined {
    if (depth > LIMITS.queryDepth)
      throw unsupported(`more than [${LIMITS.queryDepth}] levels of brackets in a query string`)
    const entries: Entry[] = []
    const first = this.#item(fieldName, depth, entries, undefined)
    while (![')', 'end'].includes(this.#tokens.peek().kind))
      this.#item(fieldName, depth, entries, this.#tokens.take('AND', 'OR')?.kind)
    if (entries.length === 0) return undefined
    if (entries.length === 1 && first) return first
    const those = (occur: Entry['occur']): Clause[] =>
      entries.filter((entry) => entry.occur === occur).map((entry) => entry.clause)
    return booleanClause({ must: those('must'), should: those('should'), mustNot: those('mustNot') })
  }

  /** Adds the next item to `entries`, and returns its clause unless a sign stands before it. */
  #item(
    fieldName: FieldPrefix,
    depth: number,
    entries: Entry[],
    conjunction: TokenKind | undefined,
  ): Clause | undefined {
    const isAnd = this.#operator === 'and'
    if (!conjunction && this.#tokens.peek().kind === 'term' && this.#isPlainWord(1)) {
      const run = this.#wordRun(fieldName)
      const parts = run?.kind === 'bool' ? [...run.must, ...run.should] : [run]
      for (const clause of parts) if (clause) entries.push({ occur: isAnd ? 'must' : 'should', clause })
      return run
    }

    const sign = this.#tokens.take('+', '-', 'NOT')?.kind
    const clause = this.#clause(fieldName, depth)
    const previous = entries.at(-1)
    if (previous && previous.occur !== 'mustNot') {
      if (conjunction === 'AND') previous.occur = 'must'
      if (conjunction === 'OR' && isAnd) previous.occur = 'should'
    }
    const required = isAnd ? conjunction !== 'OR' : sign === '+' || conjunction === 'AND'
    const occur = sign === '-' || sign === 'NOT' ? 'mustNot' : required ? 'must' : 'should'
    if (clause) entries.push({ occur, clause })
    return sign ? undefined : clause
  }

  #isPlainWord(distance: number): boolean {
    if (this.#tokens.peek(distance).kind !== 'term') return false
    const following = this.#tokens.peek(distance + 1)
    return !BINDING.includes(following.kind) && following.text !== '*'
  }

  /** Plain words in a row are analysed as one text, so a keyword field can match `New York`. */
  #wordRun(fieldName: FieldPrefix): Clause | undefined {
    const words = [this.#tokens.next().text]
    while (this.#isPlainWord(0)) words.push(this.#tokens.next().text)
    return this.#clauses.words(fieldName, this.#tokens.unescape(words.join(' ')))
  }

  #clause(outer: FieldPrefix, depth: number): Clause | undefined {
    let fieldName = outer
    let token = this.#tokens.next()
    if ((token.kind === 'term' || token.text === '*') && this.#tokens.take(':')) {
      fieldName = this.#tokens.unescape(token.text)
      token = this.#tokens.next()
    }
    if (token.kind === 'open') return this.#boosted(this.#range(fieldName, token))
    if (token.kind === '(') {
      const group = this.#group(fieldName, depth + 1)
      this.#tokens.expect(')')
      return this.#boosted(group)
    }
    // A slop may stand on either side of a boost.
    const boost = this.#tokens.take('boost')
    return this.#boosted(this.#value(fieldName, token, this.#tokens.take('slop')), boost)
  }

  #boosted(clause: Clause | undefined, boost = this.#tokens.take('boost')): Clause | undefined {
    return clause && boost ? boosted(clause, readBoost(boost.text.slice(1), 'query_string')) : clause
  }

  #value(fieldName: FieldPrefix, token: SyntaxToken, slop: SyntaxToken | undefined): Clause | undefined {
    const { kind, text } = token
    switch (kind) {
      case 'term':
      case 'sign': {
        const word = kind === 'sign' ? text.charAt(0) : this.#tokens.unescape(text)
        return slop
          ? this.#clauses.fuzzy(fieldName, word, slop.text.slice(1))
          : this.#clauses.words(fieldName, word)
      }
      case 'quoted': {
        const distance =
          slop && /^~\d+(\.\d*)?$/.test(slop.text) ? castToInt(Number(slop.text.slice(1))) : undefined
        return this.#clauses.phrase(fieldName, this.#tokens.unescape(text.slice(1, -1)), distance)
      }
      case 'prefix':
        return this.#clauses.prefix(fieldName, this.#tokens.unescape(text.slice(0, -1)))
      case 'wildcard':
        return this.#clauses.wildcard(fieldName, text)
      case 'regexp':
        return this.#clauses.regexp(fieldName, text.slice(1, -1))
      default:
        return this.#tokens.reject(token)
    }
  }

  #range(fieldName: FieldPrefix, open: SyntaxToken): Clause | undefined {
    const from = this.#tokens.expect('bound')
    const between = this.#tokens.next()
    if (between.text !== 'TO') this.#tokens.reject(between)
    const to = this.#tokens.expect('bound')
    const close = this.#tokens.expect('close')
    return this.#clauses.range(
      fieldName,
      this.#bound(from, open.text === '['),
      this.#bound(to, close.text === ']'),
    )
  }

  #bound({ text }: SyntaxToken, inclusive: boolean): TextBound | undefined {
    const isQuoted = text.length > 2 && text.startsWith('"') && text.endsWith('"')
    const value = this.#tokens.unescape(isQuoted ? text.slice(1, -1) : text)
    return value === '*' ? undefined : { value, inclusive }
  }
}
