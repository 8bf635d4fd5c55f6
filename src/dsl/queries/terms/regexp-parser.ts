// Lucene's syntax for regular expressions. A pattern always matches a whole term, so there are no anchors.
import { illegalArgument, unsupported } from '../../../common/errors.js'
import { LIMITS } from '../../../common/limits.js'
import type { Expression, Expressions } from './regexp-expressions.js'

/** The optional operators, with Lucene's bit for each. One that is switched off is a plain character. */
export const REGEXP_FLAGS = { intersection: 1, complement: 2, empty: 4, anystring: 8, interval: 32 }
export const ALL_REGEXP_FLAGS = 0xff

/** `<name>` stands for an automaton, though Elasticsearch has none to name. Only `ALL` has its bit. */
const NAMED_AUTOMATON = 16

/** The ends of the ranges in `\d`, `\s` and `\w`. */
const CLASSES = new Map([
  ['d', ['09']],
  ['s', ['  ', '\t\n', '\r\r']],
  ['w', ['09', 'AZ', '__', 'az']],
])

const codeOf = (character: string): number => character.codePointAt(0) as number

export class RegexpParser {
  readonly #characters: readonly string[]
  readonly #flags: number
  readonly #ignoreCase: boolean
  readonly #make: Expressions
  #at = 0
  #depth = 0

  constructor(pattern: string, flags: number, ignoreCase: boolean, expressions: Expressions) {
    this.#characters = [...pattern]
    this.#flags = flags
    this.#ignoreCase = ignoreCase
    this.#make = expressions
  }

  parse(): Expression {
    const expression = this.#hasMore() ? this.#union() : this.#make.empty
    if (this.#hasMore()) throw illegalArgument(`end-of-string expected at position ${this.#at}`)
    return expression
  }

  #union(): Expression {
    const parts = [this.#intersection()]
    while (this.#take('|')) parts.push(this.#intersection())
    return this.#make.or(parts)
  }

  #intersection(): Expression {
    const parts = [this.#sequence()]
    while (this.#take('&', REGEXP_FLAGS.intersection)) parts.push(this.#sequence())
    return this.#make.and(parts)
  }

  #sequence(): Expression {
    const parts = [this.#repeated()]
    while (this.#hasMore() && !this.#sees(')|') && !this.#sees('&', REGEXP_FLAGS.intersection))
      parts.push(this.#repeated())
    return this.#make.sequence(parts)
  }

  #repeated(): Expression {
    let negated = false
    while (this.#take('~', REGEXP_FLAGS.complement)) negated = !negated
    let expression = this.#take('[') ? this.#characterClass() : this.#atom()
    if (negated) expression = this.#make.not(expression)
    for (let count = this.#depth; this.#sees('?*+{'); count++) {
      this.#checkDepth(count)
      expression = this.#make.repeat(expression, ...this.#counts())
    }
    return expression
  }

  #counts(): [number, number] {
    if (this.#take('?')) return [0, 1]
    if (this.#take('*')) return [0, Number.POSITIVE_INFINITY]
    if (this.#take('+')) return [1, Number.POSITIVE_INFINITY]
    this.#next()
    const min = this.#integer()
    if (min === undefined) throw illegalArgument(`integer expected at position ${this.#at}`)
    const max = this.#take(',') ? (this.#integer() ?? Number.POSITIVE_INFINITY) : min
    this.#expect('}')
    if (min > max) throw illegalArgument(`invalid repetition range(out of order): ${min}..${max}`)
    return [min, max]
  }

  #integer(): number | undefined {
    let digits = ''
    while (this.#sees('0123456789')) digits += this.#next()
    if (Number(digits) >= 2 ** 31) throw illegalArgument(`For input string: "${digits}"`)
    return digits === '' ? undefined : Number(digits)
  }

  #characterClass(): Expression {
    const negated = this.#take('^')
    const parts = [this.#classMember()]
    while (this.#hasMore() && !this.#sees(']')) parts.push(this.#classMember())
    this.#expect(']')
    return negated ? this.#otherThan(this.#make.or(parts)) : this.#make.or(parts)
  }

  #classMember(): Expression {
    const predefined = this.#predefinedClass()
    if (predefined) return predefined
    const first = this.#character()
    if (!this.#take('-')) return this.#literal(first)
    const [from, to] = [codeOf(first), codeOf(this.#character())]
    if (from > to) throw illegalArgument(`invalid range: from (${from}) cannot be > to (${to})`)
    // As in Lucene, a range keeps its letter case.
    return this.#make.range(from, to)
  }

  #atom(): Expression {
    const make = this.#make
    if (this.#take('.')) return make.anyCharacter
    if (this.#take('#', REGEXP_FLAGS.empty)) return make.nothing
    if (this.#take('@', REGEXP_FLAGS.anystring)) return make.anyText
    if (this.#take('"')) return make.sequence(Array.from(this.#upTo('"'), (one) => this.#literal(one)))
    if (this.#take('<', REGEXP_FLAGS.interval | NAMED_AUTOMATON)) return this.#interval(this.#upTo('>'))
    if (!this.#take('(')) return this.#predefinedClass() ?? this.#literal(this.#character())
    if (this.#take(')')) return make.empty
    this.#checkDepth(++this.#depth)
    const group = this.#union()
    this.#expect(')')
    this.#depth--
    return group
  }

  #predefinedClass(): Expression | undefined {
    const letter = this.#sees('\\') ? (this.#characters[this.#at + 1] ?? '') : ''
    if (!/^[a-z]$/i.test(letter)) return undefined
    const ranges = CLASSES.get(letter.toLowerCase())
    if (!ranges) throw illegalArgument(`invalid character class \\${codeOf(letter)}`)
    this.#at += 2
    const members = this.#make.or(
      ranges.map((ends) => this.#make.range(ends.charCodeAt(0), ends.charCodeAt(1))),
    )
    return letter === letter.toLowerCase() ? members : this.#otherThan(members)
  }

  /** `<1-100>` takes any leading zeros. Where both ends have as many digits, a number must have that many too. */
  #interval(text: string): Expression {
    const make = this.#make
    if (!text.includes('-') && this.#flags & NAMED_AUTOMATON) throw illegalArgument(`'${text}' not found`)
    const [, first = '', second = ''] = /^(\+?\d{1,10})-(\+?\d{1,10})$/.exec(text) ?? []
    const [min = 0, max = 0] = [Number(first), Number(second)].sort((a, b) => a - b)
    if (first === '' || max >= 2 ** 31 || !(this.#flags & REGEXP_FLAGS.interval))
      throw illegalArgument(`interval syntax error at position ${this.#at - 1}`)
    const withDigits = (width: number, from: number, to: number): Expression =>
      this.#between(String(from).padStart(width, '0'), String(to).padStart(width, '0'))
    if (first.length === second.length) return withDigits(first.length, min, max)
    const widths: Expression[] = []
    for (let width = String(min).length; width <= String(max).length; width++)
      widths.push(withDigits(width, min, Math.min(max, 10 ** width - 1)))
    return make.sequence([make.repeat(this.#literal('0'), 0, Number.POSITIVE_INFINITY), make.or(widths)])
  }

  /** The texts of digits from `low` to `high`, which have one length. */
  #between(low: string, high: string): Expression {
    const make = this.#make
    if (/^0*$/.test(low) && /^9*$/.test(high)) return make.repeat(make.range(48, 57), low.length, low.length)
    const [from, to, rest] = [codeOf(low), codeOf(high), low.length - 1]
    const ways: Expression[] = []
    for (let digit = from; digit <= to; digit++) {
      const lowest = digit === from ? low.slice(1) : '0'.repeat(rest)
      const highest = digit === to ? high.slice(1) : '9'.repeat(rest)
      ways.push(make.sequence([make.range(digit), this.#between(lowest, highest)]))
    }
    return make.or(ways)
  }

  #otherThan(characters: Expression): Expression {
    return this.#make.and([this.#make.anyCharacter, this.#make.not(characters)])
  }

  #literal(character: string): Expression {
    const hasCases = this.#ignoreCase && /^[a-zA-Z]$/.test(character)
    const cases = hasCases ? [character.toLowerCase(), character.toUpperCase()] : [character]
    return this.#make.or(cases.map((one) => this.#make.range(codeOf(one))))
  }

  #character(): string {
    this.#take('\\')
    return this.#next()
  }

  #upTo(end: string): string {
    let text = ''
    while (this.#hasMore() && !this.#sees(end)) text += this.#next()
    this.#expect(end)
    return text
  }

  #checkDepth(depth: number): void {
    if (depth > LIMITS.regexpDepth)
      throw unsupported(
        `more than [${LIMITS.regexpDepth}] levels of brackets and repetitions in a regular expression`,
      )
  }

  #hasMore(): boolean {
    return this.#at < this.#characters.length
  }

  /** Whether one of the characters comes next and, for an optional operator, its flag is set. */
  #sees(characters: string, flag?: number): boolean {
    const next = this.#characters[this.#at]
    return (
      next !== undefined && characters.includes(next) && (flag === undefined || (this.#flags & flag) !== 0)
    )
  }

  #take(character: string, flag?: number): boolean {
    const isThere = this.#sees(character, flag)
    if (isThere) this.#at++
    return isThere
  }

  #expect(character: string): void {
    if (!this.#take(character)) throw illegalArgument(`expected '${character}' at position ${this.#at}`)
  }

  #next(): string {
    const character = this.#characters[this.#at++]
    if (character === undefined) throw illegalArgument('unexpected end-of-string')
    return character
  }
}
