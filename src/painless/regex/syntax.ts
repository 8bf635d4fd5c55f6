// Reads Java's regular expressions. JavaScript's engine is used only to test one character or one place,
// because a whole match in it could take any time and cannot be stopped.
import { ANY, type CharacterSet, complement, members, range, UNICODE_WORD } from './character-sets.js'
import { badPattern, PatternReader } from './pattern-reader.js'

export type RegexNode =
  | { readonly kind: 'character'; readonly set: CharacterSet }
  /** Tests the place at `lastIndex`, as `^` and `\b` do. */
  | { readonly kind: 'anchor'; readonly sticky: RegExp }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly RegexNode[] }
  | { readonly kind: 'group'; readonly index: number; readonly body: RegexNode }
  | {
      readonly kind: 'repeat'
      readonly body: RegexNode
      readonly min: number
      readonly max: number
      readonly lazy: boolean
    }
  | { readonly kind: 'look'; readonly body: RegexNode; readonly behind: boolean; readonly negated: boolean }
  | { readonly kind: 'atomic'; readonly body: RegexNode }
  | { readonly kind: 'backreference'; readonly index: number; readonly ignoresCase: boolean }

export interface RegexTree {
  readonly root: RegexNode
  readonly groupCount: number
  readonly groupNames: ReadonlyMap<string, number>
}

const MAX_DEPTH = 100

const QUANTIFIER = /(?:([*+?])|\{(\d{1,9})(,\d{0,9})?\})([?+]?)/y
const GROUP = /\((?:\?(?:([=!>]|<[=!])|<([A-Za-z][A-Za-z\d]*)>|([a-zA-Z]*(?:-[a-zA-Z]*)?)([:)])))?/y
const ANCHOR = /[$^]|\\[bBAzZ]/y
const BACKREFERENCE = /\\(?:([1-9])|k<(\w+)>)/y

/** `flags` are Painless's letters, and `d` for `UNIX_LINES`. */
export function parseRegex(pattern: string, flags: string): RegexTree {
  const quote = (text: string): string => text.replace(/[^\w\u0080-\uffff]/g, '\\$&')
  const quoted = flags.includes('l')
    ? quote(pattern)
    : pattern.replace(/\\Q([\s\S]*?)(?:\\E|$)|\\[\s\S]/g, (whole, text?: string) =>
        text === undefined ? whole : quote(text),
      )
  return new RegexParser(quoted, flags.replaceAll('l', '')).tree()
}

class RegexParser extends PatternReader {
  private readonly groupNames = new Map<string, number>()
  private groupCount = 0

  tree(): RegexTree {
    const root = this.choice(0)
    if (this.peek() !== '') throw badPattern("Unmatched closing ')'")
    return { root, groupCount: this.groupCount, groupNames: this.groupNames }
  }

  private choice(depth: number): RegexNode {
    if (depth > MAX_DEPTH) throw badPattern(`groups are nested deeper than the limit of [${MAX_DEPTH}]`)
    const items: RegexNode[] = []
    do {
      const sequence: RegexNode[] = []
      // At the end this looks for '', which every text includes.
      while (!'|)'.includes(this.peek())) sequence.push(this.repeated(this.atom(depth)))
      items.push({ kind: 'sequence', items: sequence })
    } while (this.take('|'))
    return { kind: 'choice', items }
  }

  private repeated(body: RegexNode): RegexNode {
    const match = this.read(QUANTIFIER)
    if (!match) return body
    const [, sign, least, most, mode] = match
    const min = sign ? Number(sign === '+') : Number(least)
    const isOpen = sign ? sign !== '?' : most === ','
    const max = isOpen ? Number.POSITIVE_INFINITY : sign ? 1 : Number(most?.slice(1) ?? min)
    if (max < min) throw badPattern('Illegal repetition range')
    const repeat = { kind: 'repeat', body, min, max, lazy: mode === '?' } as const
    return mode === '+' ? { kind: 'atomic', body: repeat } : repeat
  }

  private atom(depth: number): RegexNode {
    const opening = this.read(GROUP)
    if (opening) return this.group(opening, depth)
    const anchor = this.read(ANCHOR)
    if (anchor) return { kind: 'anchor', sticky: new RegExp(anchorSource(anchor[0], this.flags), 'uy') }
    const reference = this.read(BACKREFERENCE)
    if (reference) return this.backreference(reference)
    if (this.take('\\R')) return parseRegex('\\r\\n|\\v', '').root
    if (this.take('[')) return { kind: 'character', set: this.characterClass() }
    if (this.take('.')) {
      const set = this.flags.includes('s') ? ANY : complement(members(lineEnds(this.flags)))
      return { kind: 'character', set }
    }
    if ('*+?{'.includes(this.peek())) throw badPattern(`Dangling meta character '${this.peek()}'`)
    const member = this.member()
    return { kind: 'character', set: typeof member === 'number' ? range(member, member, this.flags) : member }
  }

  private backreference([, digit, name]: RegExpExecArray): RegexNode {
    const index = name === undefined ? Number(digit) : this.groupNames.get(name)
    if (index === undefined) throw badPattern(`named capturing group <${name}> does not exist`)
    return { kind: 'backreference', index, ignoresCase: this.flags.includes('i') }
  }

  private group([, special, name, flags, end]: RegExpExecArray, depth: number): RegexNode {
    const outerFlags = this.flags
    this.changeFlags(flags ?? '')
    if (end === ')') return { kind: 'sequence', items: [] }
    const index = special || end ? 0 : ++this.groupCount
    if (name) this.groupNames.set(name, index)
    const body = this.choice(depth + 1)
    if (!this.take(')')) throw badPattern('Unclosed group')
    this.flags = outerFlags
    if (special === '>') return { kind: 'atomic', body }
    if (special)
      return { kind: 'look', body, behind: special.startsWith('<'), negated: special.endsWith('!') }
    return index > 0 ? { kind: 'group', index, body } : body
  }
}

const lineEnds = (flags: string): string => (flags.includes('d') ? '\\n' : '\\n\\r\\x85\\u2028\\u2029')

/** An anchor as JavaScript spells it. */
function anchorSource(anchor: string, flags: string): string {
  const lineEnd = `[${lineEnds(flags)}]`
  const outsideLineEnd = flags.includes('d') ? '' : '(?!(?<=\\r)\\n)'
  const endOfInput = `${outsideLineEnd}(?=(?:${flags.includes('d') ? '' : '\\r\\n|'}${lineEnd})?$)`
  const word = `[${flags.includes('U') ? UNICODE_WORD : '\\w'}]`
  const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`
  if (anchor === '^' && flags.includes('m')) return `(?:^|(?<=${lineEnd}))${outsideLineEnd}(?!$)`
  if (anchor === '$' && flags.includes('m')) return `${outsideLineEnd}(?=${lineEnd}|$)`
  if (anchor === '^' || anchor === '\\A') return '^'
  if (anchor === '$' || anchor === '\\Z') return endOfInput
  if (anchor === '\\z') return '$'
  return anchor === '\\b' ? boundary : `(?!${boundary})`
}
