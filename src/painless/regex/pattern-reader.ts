// Reads the smallest parts of a Java regular expression: characters, escapes, classes and flags.
import { JavaException } from '../runtime/exception.js'
import { type CharacterSet, complement, namedSet, range } from './character-sets.js'

export const badPattern = (problem: string): JavaException =>
  new JavaException('PatternSyntaxException', problem)

const refused = (what: string): JavaException =>
  badPattern(`sortlite does not support ${what} in a regular expression`)

const MAX_CLASS_DEPTH = 20
/** Testing a character against a class visits each member, and counts as one step. */
const MAX_CLASS_MEMBERS = 1000

const CHARACTER = /[\s\S]/uy
const NAMED_SET = /\\(?:([dswhv])|p(?:\{([\w=]+)\}|([a-z])))/iy
const CODE =
  /\\(?:u([\da-fA-F]{4})(?:\\u([dD][c-fC-F][\da-fA-F]{2}))?|x([\da-fA-F]{2})|x\{([\da-fA-F]{1,6})\}|0([0-3]?[0-7]{1,2})|c([\s\S]))/y
const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }
const COMMENTS = /(?:[ \t-\r]|#.*)*/y

export class PatternReader {
  protected flags = ''
  private readonly pattern: string
  private at = 0
  private classMembers = 0

  constructor(pattern: string, flags: string) {
    this.pattern = pattern
    this.changeFlags(flags)
  }

  /** Takes the letters of `(?i-m)`: those to set, and after a hyphen those to clear. */
  protected changeFlags(change: string): void {
    const unknown = /[^dimsuxU-]/.exec(change)
    if (unknown) throw refused(`the flag [${unknown[0]}]`)
    const [set = '', cleared = ''] = change.split('-')
    this.flags = [...new Set(this.flags + set)].filter((flag) => !cleared.includes(flag)).join('')
  }

  /** Reads on from the opening bracket: `[a-z&&[^aeiou]]` is the consonants. */
  protected characterClass(depth = 0): CharacterSet {
    if (depth > MAX_CLASS_DEPTH)
      throw badPattern(`classes are nested deeper than the limit of [${MAX_CLASS_DEPTH}]`)
    if (depth === 0) this.classMembers = 0
    const negated = this.take('^')
    const unions: CharacterSet[][] = [[]]
    do {
      if (++this.classMembers > MAX_CLASS_MEMBERS)
        throw badPattern(`a class has more than the limit of [${MAX_CLASS_MEMBERS}] members`)
      if (this.take('&&')) unions.push([])
      else unions.at(-1)?.push(this.take('[') ? this.characterClass(depth + 1) : this.memberOrRange())
    } while (!this.take(']'))
    const operands = unions.filter((union) => union.length > 0)
    const set: CharacterSet = (codePoint) =>
      operands.every((union) => union.some((member) => member(codePoint)))
    return negated ? complement(set) : set
  }

  private memberOrRange(): CharacterSet {
    const first = this.member()
    if (typeof first !== 'number') return first
    const last = this.read(/-(?![[\]])/y) ? this.member() : first
    if (typeof last !== 'number' || last < first)
      throw badPattern(`Illegal character range near index ${this.at}`)
    return range(first, last, this.flags)
  }

  /** One character, as its code point, or a named set of them. */
  protected member(): number | CharacterSet {
    const named = this.read(NAMED_SET)
    if (named) {
      const set = namedSet(named[1]?.toLowerCase() ?? named[2] ?? named[3] ?? '', this.flags)
      if (!set && /^(In|java|blk=|block=)/.test(named[2] ?? '')) throw refused(`the property [${named[2]}]`)
      if (!set) throw badPattern(`Unknown character property name near index ${this.at}`)
      return /^\\[A-Z]/.test(named[0]) ? complement(set) : set
    }
    const code = this.read(CODE)
    if (code) return codePointOf(code)
    const isEscaped = this.take('\\')
    const [character] = this.readHere(CHARACTER) ?? []
    if (character === undefined) throw badPattern('Unexpected end of the pattern')
    if (!isEscaped || !/[\da-z]/i.test(character)) return character.codePointAt(0) ?? 0
    const control = CONTROLS[character]
    if (control === undefined) throw refused(`the escape [\\${character}]`)
    return control
  }

  /** The next character, or '' at the end. With the flag `x`, spaces and comments are passed over. */
  protected peek(): string {
    if (this.flags.includes('x')) this.readHere(COMMENTS)
    return this.pattern.charAt(this.at)
  }

  protected take(text: string): boolean {
    this.peek()
    if (!this.pattern.startsWith(text, this.at)) return false
    this.at += text.length
    return true
  }

  protected read(sticky: RegExp): RegExpExecArray | null {
    this.peek()
    return this.readHere(sticky)
  }

  private readHere(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at
    const match = sticky.exec(this.pattern)
    this.at += match?.[0].length ?? 0
    return match
  }
}

function codePointOf([, unit, lowSurrogate, byte, braced, octal, control]: RegExpExecArray): number {
  if (control) return control.charCodeAt(0) ^ 0x40
  if (octal) return Number.parseInt(octal, 8)
  const code = Number.parseInt(unit ?? byte ?? braced ?? '', 16)
  if (code > 0x10ffff) throw badPattern('Hexadecimal codepoint is too big')
  return lowSurrogate
    ? (String.fromCharCode(code, Number.parseInt(lowSurrogate, 16)).codePointAt(0) ?? 0)
    : code
}
