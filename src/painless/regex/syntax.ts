// Reads Java's regular expressions. JavaScript's engine is used only to test one character or one place,
// because a whole match in it could take any time and cannot be stopped.
import { JavaException } from '../runtime/exception.js'

export type RegexNode =
  /** Matches one character, or for an anchor none, at `lastIndex`. */
  | { readonly kind: 'test'; readonly sticky: RegExp }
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

export const badPattern = (problem: string): JavaException =>
  new JavaException('PatternSyntaxException', problem)

const refused = (what: string): JavaException =>
  badPattern(`sortlite does not support ${what} in a regular expression`)

const MAX_DEPTH = 100

/** What goes between brackets for Java's named classes, which are ASCII. */
const CLASSES = new Map(
  Object.entries({
    Lower: 'a-z',
    Upper: 'A-Z',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    XDigit: '0-9a-fA-F',
    Punct: '!-/:-@\\[-`{-~',
    Space: ' \\t-\\r',
    Blank: ' \\t',
    ASCII: '\\0-\\x7f',
    InCombiningDiacriticalMarks: '\\u0300-\\u036f',
  }),
)

const END_OF_INPUT = '(?=(?:\\r\\n|[\\n\\r])?$)'
const ANCHORS = new Map(Object.entries({ b: '\\b', B: '\\B', A: '^', z: '$', Z: END_OF_INPUT }))

const QUANTIFIER = /(?:([*+?])|\{(\d{1,9})(,\d{0,9})?\})([?+]?)/y
const GROUP = /\((?:\?(?:([=!>]|<[=!])|<([A-Za-z][A-Za-z\d]*)>|([a-zA-Z]*)([:)])))?/y
const ESCAPE = /\\(?:[pP](?:\{[\w=]+\}|[A-Z])|u[\da-fA-F]{4}|x[\da-fA-F]{2}|[\s\S])/uy
const CHARACTER = /[\s\S]/uy

const literal = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`

export function parseRegex(pattern: string, flags: string): RegexTree {
  const quoted = pattern.replace(/\\Q([\s\S]*?)(?:\\E|$)|\\[\s\S]/g, (whole, text?: string) =>
    text === undefined ? whole : text.replace(/[^\w\u0080-\uffff]/g, '\\$&'),
  )
  return new RegexParser(quoted, flags).tree()
}

class RegexParser {
  private readonly pattern: string
  private readonly groupNames = new Map<string, number>()
  private flags = ''
  private at = 0
  private groupCount = 0

  constructor(pattern: string, flags: string) {
    this.pattern = pattern
    this.addFlags(flags)
  }

  tree(): RegexTree {
    const root = this.choice(0)
    if (this.at < this.pattern.length) throw badPattern("Unmatched closing ')'")
    return { root, groupCount: this.groupCount, groupNames: this.groupNames }
  }

  private addFlags(flags: string): void {
    const unknown = /[^imsu]/.exec(flags)
    if (unknown) throw refused(`the flag [${unknown[0]}]`)
    this.flags += flags
  }

  private choice(depth: number): RegexNode {
    if (depth > MAX_DEPTH) throw badPattern(`groups are nested deeper than the limit of [${MAX_DEPTH}]`)
    const items: RegexNode[] = []
    do {
      const sequence: RegexNode[] = []
      // At the end this looks for '', which every text includes.
      while (!'|)'.includes(this.pattern.charAt(this.at))) sequence.push(this.repeated(this.atom(depth)))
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
    const multiline = this.flags.includes('m')
    if (this.take('[')) return this.test(this.characterClass())
    if (this.take('.')) return this.test(this.flags.includes('s') ? '[^]' : '.')
    if (this.take('^')) return this.test(multiline ? '(?:^|(?<=\\n))' : '^')
    if (this.take('$')) return this.test(multiline ? '(?=\\r?\\n|$)' : END_OF_INPUT)

    const text = this.character()
    if ('*+?{'.includes(text)) throw badPattern(`Dangling meta character '${text}'`)
    if (/^\\[1-9]$/.test(text))
      return { kind: 'backreference', index: Number(text[1]), ignoresCase: this.flags.includes('i') }
    return this.test(ANCHORS.get(text.slice(1)) ?? classMember(text))
  }

  private group([, special, name, flags, end]: RegExpExecArray, depth: number): RegexNode {
    const outerFlags = this.flags
    this.addFlags(flags ?? '')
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

  /** A class as alternatives, since a member such as `\S` is a class itself. */
  private characterClass(): string {
    const negated = this.take('^')
    const members: string[] = []
    do {
      const text = this.character()
      if (text === '[' || (text === '&' && this.take('&')))
        throw refused('a union or intersection of classes')
      const isRange = !this.pattern.startsWith('-]', this.at) && !/^\\[dswp]/i.test(text) && this.take('-')
      members.push(isRange ? `[${classMember(text)}-${classMember(this.character())}]` : classMember(text))
    } while (!this.take(']'))
    return `(?${negated ? '!' : '='}${members.join('|')})[^]`
  }

  private character(): string {
    const [text = ''] = this.read(ESCAPE) ?? this.read(CHARACTER) ?? []
    if (text === '' || text === '\\') throw badPattern('Unexpected end of the pattern')
    return text
  }

  private test(source: string): RegexNode {
    try {
      return { kind: 'test', sticky: new RegExp(source, this.flags.includes('i') ? 'iuy' : 'uy') }
    } catch {
      throw badPattern(`Illegal range or unknown property near index ${this.at}`)
    }
  }

  private take(text: string): boolean {
    if (!this.pattern.startsWith(text, this.at)) return false
    this.at += text.length
    return true
  }

  private read(sticky: RegExp): RegExpExecArray | null {
    sticky.lastIndex = this.at
    const match = sticky.exec(this.pattern)
    this.at += match?.[0].length ?? 0
    return match
  }
}

/** One character or escape, as JavaScript spells it. */
function classMember(text: string): string {
  if (!text.startsWith('\\')) return literal(text)
  const escaped = text.slice(1)
  if (/^([dDwWtnrf]|u.{4}|x..)$/.test(escaped)) return text
  if (/^[^\da-z]/i.test(escaped)) return literal(escaped)
  const name = /^s$/i.test(escaped) ? 'Space' : /^p\{?(?:Is)?([\w=]+)/i.exec(escaped)?.[1]
  if (!name) throw refused(`the escape [${text}]`)
  const property = name.length > 2 && name !== 'Alphabetic' ? `Script=${name}` : name
  return `[${/^[A-Z]/.test(escaped) ? '^' : ''}${CLASSES.get(name) ?? `\\p{${property}}`}]`
}
