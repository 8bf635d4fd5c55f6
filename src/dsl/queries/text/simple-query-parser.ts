import { unsupported } from '../../../common/errors.js'
import { LIMITS } from '../../../common/limits.js'
import { ALL, type Clause } from '../../resolved/clause.js'
import { booleanClause, joined } from '../clauses/compound.js'
import type { Operator } from './text-options.js'

/** In the order of their bits, for flags that are given as a number. */
export const FEATURES = [
  'and',
  'not',
  'or',
  'prefix',
  'phrase',
  'precedence',
  'escape',
  'whitespace',
  'fuzzy',
  'near',
] as const

/** A part of the syntax. The characters of one that is switched off are plain text. */
export type Feature = (typeof FEATURES)[number]

/** What the pieces of a query mean. A piece without tokens gives `undefined`. */
interface SimpleClauseFactory {
  words(text: string): Clause | undefined
  phrase(text: string, slop: number): Clause | undefined
  prefix(text: string): Clause | undefined
  fuzzy(text: string, edits: number): Clause | undefined
}

/** The characters that end a word. */
const SEPARATORS = new Map<string, Feature>([
  ['+', 'and'],
  ['|', 'or'],
  ['"', 'phrase'],
  ['(', 'precedence'],
  [')', 'precedence'],
  [' ', 'whitespace'],
  ['\t', 'whitespace'],
  ['\n', 'whitespace'],
  ['\r', 'whitespace'],
])

/** Joins operands from left to right: `a | b + c` is `(a | b) + c`. */
class Chain {
  /** The operator written before the next operand. */
  pending: Operator | undefined
  #operands: Clause[] = []
  #operator: Operator | undefined
  #depth = 0

  get clause(): Clause | undefined {
    return this.#operator ? joined(this.#operands, this.#operator) : this.#operands[0]
  }

  get depth(): number {
    return this.#depth
  }

  expect(operator: Operator): void {
    if (this.#operands.length > 0) this.pending ??= operator
  }

  add(operand: Clause, depth: number, fallback: Operator): void {
    const operator = this.pending ?? fallback
    if (this.#operator && this.#operator !== operator) {
      this.#operands = [joined(this.#operands, this.#operator)]
      this.#depth++
    }
    if (this.#operands.length > 0) this.#operator = operator
    this.#operands.push(operand)
    this.#depth = checkDepth(Math.max(this.#depth, depth))
    this.pending = undefined
  }
}

function checkDepth(depth: number): number {
  if (depth <= LIMITS.queryDepth) return depth
  throw unsupported(`more than [${LIMITS.queryDepth}] levels of brackets and operators in a query string`)
}

/** Lucene's simple syntax, in which nothing is a mistake: a stray bracket or quote is skipped. */
export class SimpleQueryParser {
  readonly #text: string
  readonly #features: ReadonlySet<Feature>
  readonly #operator: Operator
  readonly #clauses: SimpleClauseFactory
  /** Where the bracket that opens at each position closes. */
  readonly #closers = new Map<number, number>()
  #at = 0

  constructor(
    text: string,
    features: ReadonlySet<Feature>,
    operator: Operator,
    clauses: SimpleClauseFactory,
  ) {
    this.#text = text
    this.#features = features
    this.#operator = operator
    this.#clauses = clauses
    const open: number[] = []
    for (let at = 0; at < text.length; at = this.#after(at)) {
      if (text[at] === '(') open.push(at)
      if (text[at] === ')') this.#closers.set(open.pop() ?? -1, at)
    }
  }

  parse(): Clause | undefined {
    return this.#text.trim() === '*' ? ALL : this.#chain(this.#text.length, 0).clause
  }

  #chain(end: number, level: number): Chain {
    checkDepth(level)
    const chain = new Chain()
    let negated = false
    const add = (clause: Clause | undefined, depth = 0): void => {
      if (clause)
        chain.add(
          negated ? booleanClause({ should: [ALL], mustNot: [clause] }) : clause,
          depth,
          this.#operator,
        )
    }
    while (this.#at < end) {
      const start = this.#at
      if (this.#text[start] === '-' && this.#features.has('not')) {
        negated = !negated
        this.#at++
        continue
      }
      const separator = this.#separator(start)
      if (separator) this.#at++
      else add(this.#word(end))
      if (separator === 'and' || separator === 'or') chain.expect(separator)

      const close = separator === 'phrase' ? this.#closingQuote(end) : separator && this.#closers.get(start)
      if (close !== undefined) {
        if (close === start + 1) chain.pending = undefined
        if (separator === 'phrase') {
          add(this.#phrase(close, end))
        } else {
          const inner = this.#chain(close, level + 1)
          add(inner.clause, inner.depth + 1)
          this.#at = close + 1
        }
      }
      negated = false
    }
    return chain
  }

  #word(end: number): Clause | undefined {
    const start = this.#at
    const isFuzzy = (at: number): boolean =>
      at > start && this.#text[at] === '~' && this.#features.has('fuzzy')
    let last = start
    for (
      ;
      this.#at < end && !this.#separator(this.#at) && !isFuzzy(this.#at);
      this.#at = this.#after(this.#at)
    )
      last = this.#at
    const written = this.#text.slice(start, Math.min(this.#at, end))
    if (this.#at < end && isFuzzy(this.#at)) {
      const edits = Math.min(this.#distance(end), 2)
      if (edits > 0) return this.#clauses.fuzzy(this.#unescape(written), edits)
    } else if (last > start && this.#text[last] === '*' && this.#features.has('prefix')) {
      return this.#clauses.prefix(this.#unescape(written.slice(0, -1)))
    }
    const text = this.#unescape(written)
    return text === '' ? undefined : this.#clauses.words(text)
  }

  #closingQuote(end: number): number | undefined {
    for (let at = this.#at; at < end; at = this.#after(at)) if (this.#text[at] === '"') return at
    return undefined
  }

  #phrase(close: number, end: number): Clause | undefined {
    const text = this.#unescape(this.#text.slice(this.#at, close))
    this.#at = close + 1
    const hasSlop = this.#at < end && this.#text[this.#at] === '~' && this.#features.has('near')
    const distance = hasSlop ? this.#distance(end) : 0
    // Lucene reads no slop from a tilde that ends the text.
    const slop = close + 2 === end ? 0 : distance
    return text === '' ? undefined : this.#clauses.phrase(text, slop)
  }

  /** Reads `~N`. A bare tilde means 2, and anything but a number 0. */
  #distance(end: number): number {
    const start = ++this.#at
    while (this.#at < end && !this.#separator(this.#at)) this.#at++
    const digits = this.#text.slice(start, this.#at)
    if (digits === '') return 2
    return /^\d{1,9}$/.test(digits) ? Number(digits) : 0
  }

  #separator(at: number): Feature | undefined {
    const feature = SEPARATORS.get(this.#text.charAt(at))
    return feature && this.#features.has(feature) ? feature : undefined
  }

  #after(at: number): number {
    return at + (this.#text[at] === '\\' && this.#features.has('escape') ? 2 : 1)
  }

  #unescape(text: string): string {
    return this.#features.has('escape') ? text.replace(/\\([\s\S]?)/g, '$1') : text
  }
}
